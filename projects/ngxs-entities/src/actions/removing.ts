import {
  EntityAction,
  EntityActionType,
  EntityId,
  EntitySelector,
  EntityStateClass,
  Payload,
} from 'ngxs-entities/internals';

/** What the `remove` handler receives. */
export type EntityRemoveAction<T, Id extends EntityId = string> = Payload<EntitySelector<T, Id>>;

/**
 * Removes the selected entities. Unknown ids are skipped.
 *
 * @example store.dispatch(new Remove(TodoState, (todo) => todo.done));
 */
export class Remove<T, Id extends EntityId = string> extends EntityAction<EntitySelector<T, Id>> {
  constructor(target: EntityStateClass<T, Id>, selector: NoInfer<EntitySelector<T, Id>>) {
    super(target, EntityActionType.Remove, selector);
  }
}

/** Removes every entity, and clears the active id and the selection. */
export class RemoveAll extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.RemoveAll, undefined);
  }
}

/** Restores the `defaults` that the state declares. */
export class Reset extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.Reset, undefined);
  }
}
