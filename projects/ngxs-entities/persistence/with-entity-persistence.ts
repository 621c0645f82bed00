import { isPlatformServer } from '@angular/common';
import { EnvironmentProviders, inject, PLATFORM_ID } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityStateClass } from 'ngxs-entities';
import { provideEntityFeature } from 'ngxs-entities/internals';
import { checkOptions, EntityPersistenceOptions } from './options';
import { Persistence } from './persistence';
import { resetForWipe } from './wipe-storage';

/**
 * Keeps a state in IndexedDB, one record for each entity, and its entities the same in every tab.
 *
 * @example provideStore([TodoState], withEntityPersistence(TodoState))
 */
export function withEntityPersistence<T>(
  state: EntityStateClass<T>,
  options: EntityPersistenceOptions = {},
): EnvironmentProviders {
  checkOptions(options, state?.name);

  return provideEntityFeature(state, (link) => {
    if (isPlatformServer(inject(PLATFORM_ID))) {
      const store = inject(Store);
      link.handle('wipeStorage', () => store.dispatch(resetForWipe(state)));
    } else {
      const persistence = new Persistence(state, link, options);
      link.handle('wipeStorage', () => persistence.wipe());
    }
  });
}
