import { DestroyRef, inject, InjectionToken, Injector, NgZone } from '@angular/core';
import { getActionTypeFromInstance } from '@ngxs/store';
import { isPromise, kindOf, TopicError } from 'ngxs-entities/dispatcher/internals';
import { CLOCK } from 'ngxs-entities/internals';
import type { Cause } from '../service/cause';
import { injectHub } from '../service/topic-dispatch-service';
import { onServer } from '../start-up';
import { inBatches } from './batches';
import { FeedbackGuard } from './feedback-guard';
import { type Routed, StoreQueue } from './store-queue';

/** How long to wait for a frame. A hidden tab draws none. */
const FRAME_TIMEOUT = 100;

/** What all routes of a store share. */
const GATE = /* @__PURE__ */ new InjectionToken('topic routes', {
  factory() {
    const queue = new StoreQueue();
    // Angular calls `ngOnDestroy` ahead of the destroy callbacks, in which the feeds flush.
    return { queue, guard: new FeedbackGuard(queue), ngOnDestroy: () => queue.close() };
  },
});

/** An action, several, or nothing. */
export type RouteResult = object | readonly object[] | null | undefined | false | void;

/** Takes the actions of routes to the store. It holds them until `start`. */
export class ActionFeed {
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly clock = inject(CLOCK);
  private readonly report = injectHub().report;
  private readonly coalesce: 'frame' | number | undefined;
  private gate: { queue: StoreQueue; guard: FeedbackGuard } | undefined;
  private held: Routed[] = [];
  private cancelFlush: (() => void) | undefined;

  constructor(coalesce?: 'frame' | number) {
    // A server would render before the timer fires.
    this.coalesce = onServer() ? undefined : coalesce;
    inject(DestroyRef).onDestroy(() => this.flush());
  }

  /** Called once the store and the states of this injector are ready. */
  start(): void {
    this.gate = this.injector.get(GATE);
    this.flush();
  }

  /** Throws, and takes none of the actions, if one is no action or the route is in a loop. */
  add(route: object, topic: string, result: RouteResult, cause: Cause | undefined): void {
    const actions: unknown[] = (Array.isArray(result) ? result : [result]).filter(Boolean);
    if (!actions.length) {
      return;
    }
    const checked = actions.map((action) => checkAction(action, topic));
    const trail = this.gate
      ? this.gate.guard.admit(route, topic, cause?.trail)
      : { route, previous: undefined, length: 1, feedback: undefined };
    if (!trail) {
      return;
    }
    if (this.coalesce !== undefined) {
      this.cancelFlush ??= this.zone.runOutsideAngular(() => this.schedule());
    }
    for (const action of checked) {
      const stamp = this.clock.next();
      this.held.push({
        action,
        cause: { shared: cause?.shared, trail },
        stamp,
        report: this.report,
      });
    }
    if (this.coalesce === undefined) {
      this.flush();
    }
  }

  private schedule(): () => void {
    const flush = (): void => this.flush();
    const delay = typeof this.coalesce === 'number' ? this.coalesce : FRAME_TIMEOUT;
    const timer = setTimeout(flush, delay);
    const frame = this.coalesce === 'frame' && globalThis.requestAnimationFrame?.(flush);
    const endDelay = this.clock.delay(flush);
    return () => {
      endDelay();
      clearTimeout(timer);
      if (frame) {
        cancelAnimationFrame(frame);
      }
    };
  }

  private flush(): void {
    const cancel = this.cancelFlush;
    this.cancelFlush = undefined;
    const { gate, held } = this;
    if (gate) {
      this.held = [];
      const burst = held.filter((routed) => gate.queue.isDue(routed));
      for (const routed of this.coalesce === undefined ? burst : inBatches(burst)) {
        gate.queue.push(routed);
      }
    }
    // Last, so that the log remembers what is newer than these events until they are applied.
    cancel?.();
  }
}

function checkAction(action: unknown, topic: string): object {
  if (Object(action) !== action || !getActionTypeFromInstance(action)) {
    const kind = isPromise(action) ? 'a promise' : kindOf(action);
    throw new TopicError(
      'INVALID_ACTION',
      `The route for '${topic}' returned ${kind} with no action type. Return actions, or nothing.`,
    );
  }
  return action as object;
}
