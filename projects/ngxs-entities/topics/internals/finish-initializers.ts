import {
  createEnvironmentInjector,
  ENVIRONMENT_INITIALIZER,
  EnvironmentInjector,
  inject,
} from '@angular/core';
import { provideStates } from '@ngxs/store';

/**
 * Does the work of the initializers behind `current`, if that is safe, and tells whether it did.
 *
 * `provideStates` puts its initializer behind its features, and NGXS gives no sign once
 * `ngxsOnInit` has run. But that initializer does nothing the second time, so it can be run ahead.
 * Any other must wait for its turn, and may have to precede the states.
 */
export function finishInitializers(current: () => void): boolean {
  const all = inject(ENVIRONMENT_INITIALIZER);
  const behind = all.slice(all.lastIndexOf(current) + 1);
  const repeatable = behind.length ? initializersOfProvideStates() : [];
  if (!behind.every((initializer) => repeatable.includes(initializer))) {
    return false;
  }
  behind.forEach((initializer) => initializer());
  return true;
}

function initializersOfProvideStates(): readonly (() => void)[] {
  try {
    // With no states, this leaves the store as it is.
    const sample = createEnvironmentInjector([provideStates([])], inject(EnvironmentInjector));
    const initializers = sample.get(ENVIRONMENT_INITIALIZER);
    sample.destroy();
    return initializers;
  } catch {
    // A source or a broker link also works in an application that has no store.
    return [];
  }
}
