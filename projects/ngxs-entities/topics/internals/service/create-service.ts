import {
  DestroyRef,
  ErrorHandler,
  inject,
  Injector,
  NgZone,
  signal,
  type Signal,
  untracked,
} from '@angular/core';
import {
  createHub,
  type Dispatcher,
  dispatcherOf,
  type DispatcherOptions,
  type Hub,
  type ListenOptions,
  patternList,
  type SubscribeOptions,
  type TopicMessage,
} from 'ngxs-entities/dispatcher/internals';
import { Observable } from 'rxjs';
import { callerContext, endWith } from './caller-context';
import type { Cause } from './cause';

/** The service before a catalog types it. */
export interface ServiceParts extends Dispatcher {
  readonly ɵhub: Hub<Cause>;
  observe(patterns: string | string[], options?: SubscribeOptions): Observable<TopicMessage>;
  signal(patterns: string | string[], initial?: unknown): Signal<unknown>;
}

export function createService(options?: DispatcherOptions): ServiceParts {
  const injector = inject(Injector);
  const zone = inject(NgZone);
  const lifetime = inject(DestroyRef);
  const hub = createHub<Cause>({
    ...options,
    // Looked up late, because an ErrorHandler may itself use this service.
    onError:
      options?.onError ??
      ((error) =>
        lifetime.destroyed
          ? console.error(error)
          : injector.get(ErrorHandler, new ErrorHandler()).handleError(error)),
  });
  lifetime.onDestroy(hub.controls.destroy);

  // An effect that publishes must not come to depend on the signals that handlers read.
  const wrap: ListenOptions['wrap'] =
    (fn) =>
    (...args) =>
      zone.run(() => untracked(() => fn(...args)));

  const listenWithin =
    (context: DestroyRef | undefined): Hub['listen'] =>
    (patterns, handler, listenOptions) => {
      let over = false;
      let release: (() => void) | undefined;
      const subscription = hub.listen(context?.destroyed ? [] : patterns, handler, {
        wrap,
        ...listenOptions,
        ended() {
          over = true;
          release?.();
          listenOptions?.ended?.();
        },
      });
      if (!over) {
        release = endWith(context, subscription.off);
      }
      return subscription;
    };

  return {
    ...dispatcherOf({
      ...hub,
      listen: (...parameters) => listenWithin(callerContext())(...parameters),
    }),
    use(middleware) {
      const remove = hub.controls.use(middleware);
      const release = endWith(callerContext(), remove);
      return () => {
        remove();
        release();
      };
    },
    ɵhub: hub,
    observe(given, observeOptions) {
      const patterns = patternList(given);
      const listen = listenWithin(callerContext());
      return new Observable<TopicMessage>(
        (subscriber) =>
          listen(patterns, (event, topic) => subscriber.next({ topic, event }), {
            ...observeOptions,
            ended: () => subscriber.complete(),
          }).off,
      );
    },
    signal(patterns, initial) {
      const latest = signal(initial);
      // A signal schedules change detection by itself, so it need not enter the zone.
      listenWithin(callerContext())(patterns, (event) => untracked(() => latest.set(event)), {
        replay: true,
        wrap: undefined,
      });
      return latest.asReadonly();
    },
  };
}
