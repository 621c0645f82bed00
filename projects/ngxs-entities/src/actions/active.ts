import {
  EntityAction,
  EntityActionType,
  EntityId,
  EntityStateClass,
  Payload,
  Updater,
} from 'ngxs-entities/internals';

/** What the `setActive` handler receives. */
export type EntitySetActiveAction<Id extends EntityId = string> = Payload<Id>;

/** What the `updateActive` handler receives. */
export type EntityUpdateActiveAction<T> = Payload<Updater<T>>;

/** Sets the active id. Its entity need not have loaded yet. Null or undefined clears it. */
export class SetActive<Id extends EntityId = string> extends EntityAction<Id> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id> | null | undefined) {
    super(target, EntityActionType.SetActive, id as Id);
  }
}

/** Clears the active id, and leaves its entity in the state. */
export class ClearActive extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.ClearActive, undefined);
  }
}

/** Updates the active entity. Fails with a `NoActiveEntityError` if there is none. */
export class UpdateActive<T> extends EntityAction<Updater<T>> {
  constructor(target: EntityStateClass<T>, data: NoInfer<Updater<T>>) {
    super(target, EntityActionType.UpdateActive, data);
  }
}

/** Removes the active entity, if there is one. */
export class RemoveActive extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.RemoveActive, undefined);
  }
}
