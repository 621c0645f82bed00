import { EntitySelector } from '../model/entity-selector';
import { EntityStateClass } from '../model/entity-state-class';
import { EntityId } from '../table/table';
import { EntityAction } from './entity-action';
import { EntityActionType } from './entity-action-type';

/** Replaces the selection. Unknown ids are skipped. */
export class SetSelected<T, Id extends EntityId = string> extends EntityAction<
  EntitySelector<T, Id>
> {
  constructor(target: EntityStateClass<T, Id>, selector: NoInfer<EntitySelector<T, Id>>) {
    super(target, EntityActionType.SetSelected, selector);
  }
}

/** Adds an entity to the selection, or takes it out. */
export class ToggleSelected<Id extends EntityId = string> extends EntityAction<Id> {
  constructor(target: EntityStateClass<unknown, Id>, id: NoInfer<Id>) {
    super(target, EntityActionType.ToggleSelected, id);
  }
}

/** Empties the selection. */
export class ClearSelected extends EntityAction<undefined> {
  constructor(target: EntityStateClass) {
    super(target, EntityActionType.ClearSelected, undefined);
  }
}
