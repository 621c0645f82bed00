import { EntityAction, EntityStateClass, Reset } from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';

/**
 * For sign-out: deletes what a state has stored, and resets it to its defaults in every tab.
 * The dispatch completes when the data is gone.
 *
 * @example store.dispatch(new WipeStorage(TodoState));
 */
export class WipeStorage extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'wipeStorage', undefined, 'withEntityPersistence');
  }
}

/** An action, not a plain write, so that `sync` drops the last user's requests and pending edits. */
export function resetForWipe(state: EntityStateClass): Reset {
  return withOrigin(new Reset(state), { kind: 'storage', detail: 'wipe' });
}
