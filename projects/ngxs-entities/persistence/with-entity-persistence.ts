import { isPlatformServer } from '@angular/common';
import { EnvironmentProviders, inject, PLATFORM_ID } from '@angular/core';
import { EntityStateClass, ɵdeclaredDefaults, ɵprovideEntityFeature } from 'ngxs-entities';
import { checkOptions, EntityPersistenceOptions } from './options';
import { Persistence } from './persistence';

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

  return ɵprovideEntityFeature(state, (link) => {
    if (isPlatformServer(inject(PLATFORM_ID))) {
      link.handle('wipeStorage', () =>
        link.writeBeneath({ kind: 'storage', detail: 'wipe' }, (model) =>
          ɵdeclaredDefaults(link.setup.stateClass, model),
        ),
      );
    } else {
      const persistence = new Persistence(state, link, options);
      link.handle('wipeStorage', () => persistence.wipe());
    }
  });
}
