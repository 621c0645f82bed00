import { InjectionToken } from '@angular/core';
import { compareStamps, Stamp } from './rows/stamp';

/**
 * How long tombstones are kept, five minutes in milliseconds, for the requests of other tabs. A read that takes
 * longer is made again.
 */
export const HORIZON = 300_000;

/** Gives the stamps of one store, and knows which of them may still arrive. */
export class Clock {
  readonly tab = crypto.getRandomValues(new Uint32Array(1))[0] + 1;
  private time = 0;
  private readonly held = new Set<Stamp>();
  private readonly delays = new Set<() => void>();
  /** By state class. The clock itself stands for all states. */
  private readonly wipes = new WeakMap<object, Stamp>();

  next(): Stamp {
    this.time = Math.max(Date.now() * 1000, this.time + 1);
    return { time: this.time, tab: this.tab };
  }

  /** Keeps later stamps above one from elsewhere, even if the system's clock has been set back. */
  observe({ time }: Stamp): void {
    this.time = Math.max(this.time, time);
  }

  /** A stamp for knowledge that is on its way. Until `release`, all that is newer is remembered. */
  hold(): Stamp {
    const stamp = this.next();
    this.held.add(stamp);
    return stamp;
  }

  release(stamp: Stamp | undefined): void {
    if (stamp) this.held.delete(stamp);
  }

  /** Whether something older than this stamp is still on its way. */
  awaitsOlderThan(stamp: Stamp): boolean {
    const [oldest] = this.held;
    return !!oldest && compareStamps(oldest, stamp) < 0;
  }

  /** Notes events that have arrived but are being held back. Returns the function that ends that. */
  delay(deliver: () => void): () => void {
    const stamp = this.hold();
    this.delays.add(deliver);
    return () => {
      this.delays.delete(deliver);
      this.release(stamp);
    };
  }

  /** Delivers the events that are held back, for a reply that must be weighed against them. */
  deliverDelayed(): void {
    for (const deliver of [...this.delays]) deliver();
  }

  /** Begins a new epoch for one state, or for all. */
  wipe(state: object = this): void {
    this.wipes.set(state, this.next());
  }

  /** Whether what has this stamp began before a wipe of all states, or of this one. */
  isWiped(stamp: Stamp, state: object = this): boolean {
    return [this, state].some((key) => compareStamps(stamp, this.wipes.get(key)) < 0);
  }
}

export const CLOCK = /* @__PURE__ */ new InjectionToken('entity clock', {
  factory: () => new Clock(),
});
