import { DestroyRef, inject, Injector, NgZone } from '@angular/core';
import { getActionTypeFromInstance } from '@ngxs/store';
import { kindOf } from '../dispatcher/checks';
import { isPromise } from '../dispatcher/listener';
import { TopicError } from '../dispatcher/topic-error';
import type { Cause } from '../service/cause';
import { injectHub } from '../service/topic-dispatch-service';
import { inBatches } from './batches';
import { FEEDBACK_GUARD, type FeedbackGuard } from './feedback-guard';
import { onServer } from './start-up';
import type { Routed } from './store-queue';

/** How long to wait for a frame. A hidden tab draws none. */
const FRAME_TIMEOUT = 100;

/** An action, several, or nothing. */
export type RouteResult = object | readonly object[] | null | undefined | false | void;

/** Takes the actions of routes to the store. It holds them until `start`. */
export class ActionFeed {
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly report = injectHub().report;
  private readonly coalesce: 'frame' | number | undefined;
  private guard: FeedbackGuard | undefined;
  private queue: Routed[] = [];
  private cancelFlush: (() => void) | undefined;

  constructor(coalesce?: 'frame' | number) {
    // A server would render before the timer fires.
    this.coalesce = onServer() ? undefined : coalesce;
    inject(DestroyRef).onDestroy(() => this.flush());
  }

  /** Called once the store and the states of this injector are ready. */
  start(): void {
    this.guard = this.injector.get(FEEDBACK_GUARD);
    this.flush();
  }

  /** Throws, and takes none of the actions, if one is no action or the route is in a loop. */
  add(route: object, topic: string, result: RouteResult, cause: Cause | undefined): void {
    const actions: unknown[] = (Array.isArray(result) ? result : [result]).filter(Boolean);
    if (!actions.length) {
      return;
    }
    const checked = actions.map((action) => checkAction(action, topic));
    const trail = this.guard
      ? this.guard.admit(route, topic, cause?.trail)
      : { route, previous: undefined, length: 1, feedback: undefined };
    if (!trail) {
      return;
    }
    for (const action of checked) {
      this.queue.push({ action, cause: { shared: cause?.shared, trail }, report: this.report });
    }
    if (this.coalesce === undefined) {
      this.flush();
    } else {
      this.cancelFlush ??= this.zone.runOutsideAngular(() => this.schedule());
    }
  }

  private schedule(): () => void {
    const flush = (): void => this.flush();
    const delay = typeof this.coalesce === 'number' ? this.coalesce : FRAME_TIMEOUT;
    const timer = setTimeout(flush, delay);
    const frame = this.coalesce === 'frame' && globalThis.requestAnimationFrame?.(flush);
    return () => {
      clearTimeout(timer);
      if (frame) {
        cancelAnimationFrame(frame);
      }
    };
  }

  private flush(): void {
    this.cancelFlush?.();
    this.cancelFlush = undefined;
    if (!this.guard) {
      return;
    }
    const burst = this.queue.filter(({ cause }) => !cause.trail.feedback?.stopped);
    this.queue = [];
    for (const routed of this.coalesce === undefined ? burst : inBatches(burst)) {
      this.guard.queue.push(routed);
    }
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
