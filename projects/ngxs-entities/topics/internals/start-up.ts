import {
  DestroyRef,
  ENVIRONMENT_INITIALIZER,
  EnvironmentInjector,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  PLATFORM_ID,
  provideAppInitializer,
  runInInjectionContext,
} from '@angular/core';
import { injectHub } from './service/topic-dispatch-service';

/**
 * Runs `prepare` before any state of this injector starts, and what it returns once all have: with
 * the application's initializers, or in a microtask, since a lazy injector has no such hook.
 * `prepare` gets a function that starts at once, for when it can tell that the wait is over.
 */
export function provideStartUp(
  prepare: (startNow: () => void) => () => void,
): EnvironmentProviders {
  const START = new InjectionToken<() => void>('start of a topic feature');

  const prepareStart = (): (() => void) => {
    const injector = inject(EnvironmentInjector);
    let waiting = true;
    const startNow = (): void => {
      if (waiting) {
        waiting = false;
        runInInjectionContext(injector, start);
      }
    };
    inject(DestroyRef).onDestroy(() => (waiting = false));
    const start = prepare(startNow);
    Promise.resolve().then(startNow).catch(injectHub().report);
    return startNow;
  };

  return makeEnvironmentProviders([
    { provide: START, useFactory: prepareStart },
    // A lazy module's states start ahead of all initializers in its providers. Only a factory runs
    // sooner, and `provideEnvironmentInitializer` takes none.
    {
      provide: ENVIRONMENT_INITIALIZER,
      multi: true,
      useFactory: () => () => undefined,
      deps: [START],
    },
    provideAppInitializer(() => inject(START)()),
  ]);
}

/** Whether this injection context renders on a server. */
export function onServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}
