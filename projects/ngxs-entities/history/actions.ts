import { EntityAction, EntityStateClass } from 'ngxs-entities';

const FEATURE = 'withEntityHistory';

/**
 * Takes back the last local change of the entities. With nothing to undo, it does nothing.
 *
 * @example store.dispatch(new Undo(TodoState));
 */
export class Undo extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'undo', undefined, FEATURE);
  }
}

/** Takes back the last `Undo`. With nothing to redo, it does nothing. */
export class Redo extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'redo', undefined, FEATURE);
  }
}

/** Forgets every undo and redo step. The entities stay as they are. */
export class ClearHistory extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, 'clearHistory', undefined, FEATURE);
  }
}
