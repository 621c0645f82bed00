import {
  ENVIRONMENT_INITIALIZER,
  type EnvironmentProviders,
  inject,
  makeEnvironmentProviders,
  PLATFORM_ID,
} from '@angular/core';

/**
 * Runs `prepare` before any state of this injector starts, and what it returns once all have.
 *
 * NGXS runs features after the states in `provideStore` and before them in `provideStates`, and
 * modules go by import order. But all of those are environment initializers, and Angular makes the
 * whole list before it walks it: so a factory comes first, and what is appended comes last.
 */
export function provideStartUp(prepare: () => () => void): EnvironmentProviders {
  const useFactory = (): (() => void) => {
    const start = prepare();
    return () => (inject(ENVIRONMENT_INITIALIZER) as (() => void)[]).push(start);
  };
  return makeEnvironmentProviders([{ provide: ENVIRONMENT_INITIALIZER, multi: true, useFactory }]);
}

/** Whether this injection context renders on a server. */
export function onServer(): boolean {
  return inject(PLATFORM_ID, { optional: true }) === 'server';
}
