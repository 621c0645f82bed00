import { catchError, EMPTY, Subscription } from 'rxjs';
import { Attempts } from './attempts';
import { HoldUp } from './hold-ups';
import { Obstacles } from './obstacles';
import { Entry, Outbox } from './outbox';
import { Pause } from './pause';
import { Timers } from './timers';

/** How many writes of one state a tab sends at a time. It leaves a browser's six connections room for reads. */
const AT_A_TIME = 4;
/** How often a write is looked at that another tab is sending, in milliseconds. */
const POLL = 2000;

export interface CourierParts<T> {
  readonly outbox: Outbox<T>;
  readonly obstacles: Obstacles<T>;
  readonly attempts: Attempts<T>;
  readonly pause: Pause;
  readonly timers: Timers;
  /** Whether a row's version is being read, which its next write needs. */
  awaitsVersion(key: string): boolean;
  reasonChanged(): void;
}

/** Decides which stored writes to try next. Each that has been offered is in one of its collections. */
export class Courier<T> {
  readonly active = new Map<Entry<T>, Subscription>();
  /** Those that wait for an earlier write. */
  readonly blocked = new Map<Entry<T>, Subscription>();
  /** Those that the network has failed, which keep their place ahead of the rest. */
  private readonly interrupted = new Set<Entry<T>>();
  private readonly ready = new Set<Entry<T>>();
  /** Those that wait for another tab, a read or a lazy state. */
  private readonly parked = new Set<Entry<T>>();
  private poll?: Subscription;

  constructor(private readonly parts: CourierParts<T>) {}

  /** It is this write's turn in its row. */
  offer(entry: Entry<T>): void {
    if (this.active.has(entry) || this.blocked.has(entry) || this.interrupted.has(entry)) return;
    const { pause } = this.parts;
    this.parked.delete(entry);
    // One write that the server keeps failing must not hold up what the user does now.
    const passes = entry.isOwn && !entry.request && pause.reason === 'retrying' && !pause.isStrict;
    if (passes && pause.isOn && this.active.size < AT_A_TIME) {
      this.ready.delete(entry);
      return this.start(entry);
    }
    this.ready.add(entry);
    this.pump();
  }

  /** Looks at the parked writes again, and goes on. */
  wake(): void {
    this.poll?.unsubscribe();
    this.poll = undefined;
    for (const entry of this.parked) this.interrupted.add(entry);
    this.parked.clear();
    this.pump();
  }

  pump(): void {
    const { active, interrupted, ready, parts } = this;
    while (active.size < AT_A_TIME && !parts.pause.isOn) {
      const from = interrupted.size ? interrupted : ready;
      const [entry] = from;
      if (!entry) return;
      from.delete(entry);
      this.start(entry);
    }
  }

  /** The write has ended. The caller sees to `pump`. */
  forget(entry: Entry<T>): void {
    for (const map of [this.active, this.blocked]) {
      map.get(entry)?.unsubscribe();
      map.delete(entry);
    }
    for (const set of [this.interrupted, this.ready, this.parked]) set.delete(entry);
  }

  clear(): void {
    for (const entry of [...this.active.keys(), ...this.blocked.keys()]) this.forget(entry);
    for (const set of [this.interrupted, this.ready, this.parked]) set.clear();
    this.wake();
  }

  private start(entry: Entry<T>): void {
    if (this.setAside(entry)) return;
    const { attempts, obstacles, pause } = this.parts;
    const { resumptions } = pause;
    const attempt = new Subscription();
    this.active.set(entry, attempt);
    void attempts.make(entry, attempt, {
      isDue: () => this.isFirst(entry) && !obstacles.earlierThan(entry) && !this.mustPark(entry),
      error: () => obstacles.errorFor(entry),
      declined: () => {
        this.forget(entry);
        if (!this.setAside(entry)) this.park(entry);
        this.pump();
      },
      // A request that left before the app said to go on tells nothing of how things are now.
      heldUp: (reason, cause) =>
        this.holdUp(entry, resumptions === pause.resumptions ? reason : undefined, cause),
    });
  }

  private holdUp(entry: Entry<T>, reason: HoldUp | undefined, cause: unknown): void {
    const { pause } = this.parts;
    const before = pause.reason;
    this.forget(entry);
    // The server may fail this write alone, so the others go first.
    (reason === 'retrying' ? this.ready : this.interrupted).add(entry);
    if (reason) pause.begin(reason, cause);
    this.pump();
    if (pause.reason !== before) this.parts.reasonChanged();
  }

  /** Says whether the write cannot go now, and has it offered again when it may. */
  private setAside(entry: Entry<T>): boolean {
    // Its queue offers it again.
    if (!this.isFirst(entry)) return true;
    const earlier = this.parts.obstacles.earlierThan(entry);
    if (earlier) {
      const complete = (): void => {
        this.blocked.delete(entry);
        this.offer(entry);
      };
      const answered$ = earlier.outcome.result$.pipe(catchError(() => EMPTY));
      this.blocked.set(entry, answered$.subscribe({ complete }));
      return true;
    }
    const mustPark = this.mustPark(entry);
    if (mustPark) this.park(entry);
    return mustPark;
  }

  private park(entry: Entry<T>): void {
    this.parked.add(entry);
    this.poll ??= this.parts.timers.after(POLL, () => this.wake());
  }

  private isFirst({ write }: Entry<T>): boolean {
    return this.parts.outbox.firstOf(write.id) === write;
  }

  private mustPark(entry: Entry<T>): boolean {
    const { obstacles } = this.parts;
    return this.parts.awaitsVersion(`${entry.write.id}`) || obstacles.awaitsState(entry);
  }
}
