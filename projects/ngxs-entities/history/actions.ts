import { EntityStateClass } from 'ngxs-entities';
import { FeatureAction } from 'ngxs-entities/internals';

const FEATURE = 'withEntityHistory';

/**
 * Takes back the last local change of the entities. With nothing to undo, it does nothing.
 *
 * @example store.dispatch(new Undo(TodoState));
 */
export class Undo extends FeatureAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'undo', undefined, FEATURE);
  }
}

/** Takes back the last `Undo`. With nothing to redo, it does nothing. */
export class Redo extends FeatureAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'redo', undefined, FEATURE);
  }
}

/** Forgets every undo and redo step. The entities stay as they are. */
export class ClearHistory extends FeatureAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'clearHistory', undefined, FEATURE);
  }
}
