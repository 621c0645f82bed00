import {
  DestroyRef,
  EnvironmentInjector,
  EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  provideEnvironmentInitializer,
  runInInjectionContext,
} from '@angular/core';
import { Store, withNgxsPreboot } from '@ngxs/store';
import { filter, take } from 'rxjs';
import { EntityStateClass } from '../model/entity-state-class';
import { describe, failure } from '../model/errors';
import { injectInstances, isState } from '../ngxs-internals';
import { modelSelector } from '../store/model-selector';
import { EntityLink } from './entity-link';

/**
 * Calls `start` in the injection context as soon as the state is in the store: before its
 * `ngxsOnInit`, and so perhaps before the store handles actions. `start` must not dispatch.
 */
export function provideEntityFeature<T>(
  state: EntityStateClass<T>,
  start: (link: EntityLink<T>) => void,
): EnvironmentProviders {
  if (typeof state !== 'function' || !isState(state)) {
    throw failure(
      'NOT_REGISTERED',
      'A feature needs a class with @State that extends EntityState',
      state?.name ?? describe(state),
    );
  }
  const once = new InjectionToken<void>('entity feature');
  const begin = (): void => inject(once);

  const waitForState = (): null => {
    const injector = inject(EnvironmentInjector);
    const waiting = inject(Store)
      .select(modelSelector(state, () => (model) => model))
      .pipe(filter(Boolean), take(1))
      .subscribe(() =>
        runInInjectionContext(injector, () =>
          start(new EntityLink(injectInstances().get(state) ?? state)),
        ),
      );
    inject(DestroyRef).onDestroy(() => waiting.unsubscribe());
    return null;
  };

  return makeEnvironmentProviders([
    { provide: once, useFactory: waitForState },
    // `provideStore` starts its states before its features, and only the preboot hook comes sooner.
    withNgxsPreboot(begin),
    provideEnvironmentInitializer(begin),
  ]);
}
