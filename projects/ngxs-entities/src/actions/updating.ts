import {
  Context,
  EntityAction,
  EntityActionType,
  EntityId,
  EntitySelector,
  EntityStateClass,
  moveRow,
  Payload,
  setupOf,
  Updater,
} from 'ngxs-entities/internals';
import { EntityUpdate } from '../state/operators';

/** What the `update` and `updateAll` handlers receive. */
export type EntityUpdateAction<T, Id extends EntityId = string> = Payload<EntityUpdate<T, Id>>;

/**
 * Updates the selected entities through the state's `onUpdate`. Unknown ids are skipped.
 *
 * @example store.dispatch(new Update(TodoState, id, (todo) => ({ done: !todo.done })));
 */
export class Update<T, Id extends EntityId = string> extends EntityAction<EntityUpdate<T, Id>> {
  constructor(
    target: EntityStateClass<T, Id>,
    selector: NoInfer<EntitySelector<T, Id>>,
    data: NoInfer<Updater<T>>,
  ) {
    super(target, EntityActionType.Update, { selector, data });
  }
}

/** Updates every entity. */
export class UpdateAll<T> extends EntityAction<{ data: Updater<T> }> {
  constructor(target: EntityStateClass<T>, data: NoInfer<Updater<T>>) {
    super(target, EntityActionType.UpdateAll, { data });
  }
}

/** Moves an entity so that it ends at `toIndex`, or last if that is past the end. */
export class Move<Id extends EntityId = string> extends EntityAction<{ id: Id; toIndex: number }> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id>, toIndex: number) {
    super(target, EntityActionType.Move, { id, toIndex });
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): void {
    const { id, toIndex } = this.payload;
    context.setState((model) => moveRow(model, id, toIndex, setupOf(instance).state));
  }
}
