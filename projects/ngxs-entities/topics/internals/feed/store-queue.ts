import { inject } from '@angular/core';
import { Actions, ActionStatus, Store } from '@ngxs/store';
import { CLOCK, type Stamp, targetOf, withOrigin } from 'ngxs-entities/internals';
import type { Cause, Trail } from '../service/cause';

/** Every action in NGXS's own queue slows each of the others down, so the rest wait here. */
const MAX_UNHANDLED = 32;

/** An action on its way to the store. */
export interface Routed {
  readonly action: object;
  readonly cause: Cause & { trail: Trail };
  /** When its event came. */
  readonly stamp: Stamp;
  readonly report: (error: unknown) => void;
}

/** Dispatches the actions of all routes of a store, in order. */
export class StoreQueue {
  private readonly store = inject(Store);
  private readonly clock = inject(CLOCK);
  private waiting: Routed[] = [];
  private taken = 0;
  /** Dispatched, but their handlers have not returned. Oldest first. */
  private unhandled: Routed[] = [];
  /** While a dispatch of ours is on the stack, the action that was handled last. */
  private handled: Routed | undefined;
  private sweeping = false;
  private closed = false;

  constructor() {
    inject(Actions).subscribe(({ action, status }) => {
      const index = this.unhandled.findIndex((routed) => routed.action === action);
      if (status === ActionStatus.Dispatched && index >= 0) {
        const [routed] = this.unhandled.splice(index, 1);
        this.handled &&= routed;
        this.drain();
      }
    });
  }

  /** The trail of the routed action that the store is most likely busy with. */
  underWay(): Trail | undefined {
    return (this.unhandled[0] ?? this.handled)?.cause.trail;
  }

  /** False once its route was stopped, or its user has signed out. */
  isDue({ action, cause, stamp }: Routed): boolean {
    return !cause.trail.feedback?.stopped && !this.clock.isWiped(stamp, targetOf(action));
  }

  push(routed: Routed): void {
    this.waiting.push(routed);
    this.drain();
  }

  /** Drops all actions from now on. */
  close(): void {
    this.closed = true;
  }

  private drain(): void {
    while (this.taken < this.waiting.length && this.unhandled.length < MAX_UNHANDLED) {
      const routed = this.waiting[this.taken++];
      if (this.taken === this.waiting.length) {
        this.waiting = [];
        this.taken = 0;
      }
      if (!this.closed && this.isDue(routed)) {
        this.dispatch(routed);
      }
    }
    if (this.unhandled.length && !this.sweeping) {
      // A plugin may hold an action back or drop it, which must not block the others.
      this.sweeping = true;
      queueMicrotask(() => {
        this.sweeping = false;
        this.unhandled = [];
        this.drain();
      });
    }
  }

  private dispatch(routed: Routed): void {
    const { action, cause, stamp, report } = routed;
    const outermost = !this.handled;
    this.handled ??= routed;
    this.unhandled.push(routed);
    try {
      this.store
        .dispatch(withOrigin(action, { kind: 'topic', stamp, detail: cause }))
        .subscribe({ error: report });
    } catch (error) {
      report(error);
    }
    if (outermost) {
      this.handled = undefined;
    }
  }
}
