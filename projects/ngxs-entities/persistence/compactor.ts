import { Replica } from './replica';
import { compact } from './storage/compact';

/**
 * Waste is worth clearing once it exceeds the state by so many rows, and so doubles a load. A compaction
 * may rewrite every row, so to start sooner would make each edit pay for several.
 */
const WASTE_ROWS = 500;
/** How long to wait for the page to be idle, and how long removed rows may stay on the disk. */
const IDLE_TIMEOUT = 1000;
const RESIDUE_TIMEOUT = 60_000;
/** While writes keep coming, a compaction is put off so many times. */
const POSTPONEMENTS = 10;
/** Waste past both of these is felt in a load, so its compaction waits only for idle time. */
const URGENT_WASTE_ROWS = 15_000;
const URGENT_WASTE_SHARE = 1 / 8;

/** Decides when one state's blocks are compacted. It runs beside the writes, and holds up none. */
export class Compactor {
  private timer?: { readonly delay: number; readonly id: ReturnType<typeof setTimeout> };
  private running = false;

  constructor(
    private readonly replica: Replica,
    private readonly connected: () => IDBDatabase | undefined,
  ) {}

  /** Call it when the state has been read or written. With `now`, it does not wait for any reason. */
  schedule(now = false): void {
    const { waste, residue, state, unsaved } = this.replica;
    if (this.running) return;
    if (now || (residue === 'reset' && unsaved.isEmpty)) return void this.run();
    const { size } = state.baseTable;
    if (waste > Math.max(URGENT_WASTE_ROWS, size * URGENT_WASTE_SHARE)) this.waitAtMost(0);
    else if (waste > size + WASTE_ROWS) this.waitAtMost(IDLE_TIMEOUT, POSTPONEMENTS);
    else if (residue !== 'none') this.waitAtMost(RESIDUE_TIMEOUT);
  }

  cancel(): void {
    clearTimeout(this.timer?.id);
    this.timer = undefined;
  }

  private waitAtMost(delay: number, postponements = 0): void {
    if (this.timer && this.timer.delay <= delay) return;
    const { waste } = this.replica;
    const whenIdle = globalThis.requestIdleCallback ?? ((run: () => void) => run());
    this.cancel();
    const id = setTimeout(() => {
      if (postponements && this.replica.waste > waste) {
        this.cancel();
        this.waitAtMost(delay, postponements - 1);
      } else whenIdle(() => this.timer?.id === id && this.run(), { timeout: IDLE_TIMEOUT });
    }, delay);
    this.timer = { delay, id };
  }

  private async run(): Promise<void> {
    const { replica } = this;
    const { unsaved, waste, residue } = replica;
    const db = this.connected();
    this.cancel();
    if (!db || replica.revision === undefined) return;
    // What is removed from here on may be written too late for this compaction.
    const removals = replica.removals;
    const isSaved = unsaved.isEmpty;
    this.running = true;
    const lost = await compact(db, replica.stores, replica.check).catch(() => undefined);
    this.running = false;
    if (replica.unsaved !== unsaved) return;

    // After a failure the data is whole, only larger. It is tried again once as much has been added.
    const wasClosed = !lost && db !== this.connected();
    if (!wasClosed) replica.waste -= waste;
    if (!wasClosed && residue !== 'none' && isSaved && removals === replica.removals)
      replica.residue = lost ? 'none' : 'removed';
    if (lost) replica.recover(lost);
    replica.host?.changed();
    if (replica.host && !wasClosed) this.schedule();
  }
}
