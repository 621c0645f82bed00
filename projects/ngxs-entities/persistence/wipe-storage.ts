import { EntityStateClass } from 'ngxs-entities';
import { FeatureAction } from 'ngxs-entities/internals';

/**
 * For sign-out: deletes what a state has stored, and resets it to its defaults in every tab.
 * The dispatch completes when the data is gone.
 *
 * @example store.dispatch(new WipeStorage(TodoState));
 */
export class WipeStorage extends FeatureAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'wipeStorage', undefined, 'withEntityPersistence');
  }
}
