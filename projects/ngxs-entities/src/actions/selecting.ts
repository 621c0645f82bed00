import {
  AnySelector,
  Context,
  EntityAction,
  EntityActionType,
  EntityId,
  EntitySelector,
  EntityStateClass,
  setSelected,
  setupOf,
  toggleSelected,
} from 'ngxs-entities/internals';

/** Replaces the selection. Unknown ids are skipped. */
export class SetSelected<T, Id extends EntityId = string> extends EntityAction<
  EntitySelector<T, Id>
> {
  constructor(target: EntityStateClass<T, Id>, selector: NoInfer<EntitySelector<T, Id>>) {
    super(target, EntityActionType.SetSelected, selector);
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): void {
    const selector = this.payload as AnySelector<unknown>;
    context.setState((model) => setSelected(model, selector, setupOf(instance).state));
  }
}

/** Adds an entity to the selection, or takes it out. */
export class ToggleSelected<Id extends EntityId = string> extends EntityAction<Id> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id>) {
    super(target, EntityActionType.ToggleSelected, id);
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): void {
    context.setState((model) => toggleSelected(model, this.payload, setupOf(instance).state));
  }
}

/** Empties the selection. */
export class ClearSelected extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.ClearSelected, undefined);
  }

  /** @internal */
  ɵhandle(context: Context): void {
    context.setState((model) => setSelected(model, []));
  }
}
