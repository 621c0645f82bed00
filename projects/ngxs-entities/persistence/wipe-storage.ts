import { EntityAction, EntityStateClass, Reset, ɵwithOrigin } from 'ngxs-entities';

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
  return ɵwithOrigin(new Reset(state), { kind: 'storage', detail: 'wipe' });
}
