import { EntityStateError } from 'ngxs-entities';
import { failure, hasIndexedDb } from 'ngxs-entities/internals';
import { interrupt } from './storage/interruptible';
import { Target } from './storage/migrate';
import { moveInto } from './storage/move';
import { Opened, openStorage } from './storage/open';

/** A request that waits behind another tab's gets no `blocked` event, so we go by the clock. */
const BLOCKED_AFTER = 5000;

export interface ConnectionEvents {
  /** Opening takes long. It may still succeed. */
  blocked(): void;
  /** The last moment to start a transaction, before another tab upgrades. */
  closing(): void;
  lost(): void;
  /** The database was deleted, by any tab or by the user. */
  deleted(): void;
}

/** The hold on a database. It gives way to other tabs, and can be opened again. */
export class Connection {
  db: IDBDatabase | undefined;
  /** Awaited before the next attempt to open: the deletions that a wipe has begun. */
  readonly gates = new Set<() => Promise<unknown>>();
  /** Counts the closings, so that an attempt which one has overtaken is dropped. */
  private closings = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The states that have no data left in a database of their own. */
  private readonly moved = new WeakSet<Target>();

  constructor(
    private readonly name: string,
    private readonly events: ConnectionEvents,
  ) {}

  /** Sets `db`, unless the connection is closed first. */
  async open(targets: readonly Target[]): Promise<Opened | undefined> {
    if (!hasIndexedDb())
      throw failure('STORAGE_MISSING', 'There is no IndexedDB, so nothing is saved', undefined);
    this.close();
    const { closings } = this;
    const timer = (this.timer = setTimeout(() => this.events.blocked(), BLOCKED_AFTER));
    try {
      for (const gate of this.gates) {
        await gate();
        this.gates.delete(gate);
      }
      if (closings !== this.closings) return undefined;
      const opened = await openStorage(this.name, targets, () => clearTimeout(timer));
      if (closings !== this.closings) return void opened.db.close();
      this.hold(opened.db);
      await this.moveOwnData(opened, targets);
      return this.db === opened.db ? opened : undefined;
    } catch (error) {
      // Whatever failed for want of the connection is tried again with the next.
      if (closings === this.closings) throw error;
      return undefined;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Transactions that have started still commit. */
  close(): void {
    clearTimeout(this.timer);
    this.closings++;
    this.db?.close();
    this.db = undefined;
  }

  /** Closes it, and gives up the transactions that cannot end without this page. */
  interrupt(): void {
    if (this.db) interrupt(this.db);
    this.close();
  }

  private async moveOwnData({ db, refused }: Opened, targets: readonly Target[]): Promise<void> {
    for (const target of targets) {
      if (refused.has(target) || this.moved.has(target)) continue;
      try {
        await moveInto(db, target);
        this.moved.add(target);
      } catch (error) {
        if (!(error instanceof EntityStateError)) throw error;
        refused.set(target, error);
      }
    }
  }

  private hold(db: IDBDatabase): void {
    this.db = db;
    const lose = (): void => {
      if (this.db !== db) return;
      this.close();
      this.events.lost();
    };
    db.onclose = lose;
    db.onversionchange = ({ newVersion }) => {
      if (newVersion === null) this.events.deleted();
      else this.events.closing();
      lose();
    };
  }
}
