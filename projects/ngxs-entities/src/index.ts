export {
  Batch,
  defaultEntityState,
  EntityAction,
  EntityActionType,
  entityChanges,
  EntityStateError,
  EntityValidationError,
  InvalidEntitySelectorError,
  InvalidIdError,
  InvalidIdOfError,
  NoActiveEntityError,
  NoSuchEntityError,
  patchEntityState,
  Transaction,
  UnableToGenerateIdError,
  UpdateFailedError,
  WipeEntities,
} from 'ngxs-entities/internals';
export type {
  Dictionary,
  EntityChanges,
  EntityId,
  EntitySelector,
  EntityStateClass,
  EntityStateModel,
  EntityStateOptions,
  GoToPagePayload,
  NewEntity,
  OnUpdate,
  Payload,
  StateSelector,
  Updater,
} from 'ngxs-entities/internals';

export { deepMerge } from './state/deep-merge';
export type { DeepReadonly, DeepReadonlyArray, DeepReadonlyObject } from './state/deep-readonly';
export { IdStrategy } from './state/id-strategy';
export {
  addOrReplace,
  alsoUpdateTimestamp,
  clearActiveIfRemoved,
  removeAllEntities,
  removeEntities,
  removeEntitiesFromArray,
  removeEntitiesFromDictionary,
  update,
  updateActive,
  updateDictionary,
  updateTimestamp,
} from './state/operators';
export type { EntityUpdate, IdProvider } from './state/operators';

export { ClearActive, RemoveActive, SetActive, UpdateActive } from './actions/active';
export type { EntitySetActiveAction, EntityUpdateActiveAction } from './actions/active';
export { Add, CreateOrReplace, SetAll, Upsert } from './actions/adding';
export type { EntityAddAction, EntityCreateOrReplaceAction } from './actions/adding';
export {
  ofEntityAction,
  ofEntityActionCompleted,
  ofEntityActionDispatched,
  ofEntityActionErrored,
  ofEntityActionSuccessful,
} from './actions/of-entity-action';
export { GoToPage, SetPageSize } from './actions/paging';
export type { EntityGoToPageAction, EntitySetPageSizeAction } from './actions/paging';
export { Remove, RemoveAll, Reset } from './actions/removing';
export type { EntityRemoveAction } from './actions/removing';
export { ClearSelected, SetSelected, ToggleSelected } from './actions/selecting';
export { SetError, SetLoading } from './actions/status';
export type { EntitySetErrorAction, EntitySetLoadingAction } from './actions/status';
export { Move, Update, UpdateAll } from './actions/updating';
export type { EntityUpdateAction } from './actions/updating';

export { entitySelectors } from './selectors/entity-selectors';
export type { EntitySelectors } from './selectors/entity-selectors';
export { injectEntities } from './selectors/inject-entities';
export type { EntityFacade } from './selectors/inject-entities';

export { entityGroups } from './derived/entity-groups';
export type { EntityGroups } from './derived/entity-groups';
export { entityJoin } from './derived/entity-join';
export { entityTotals } from './derived/entity-totals';
export { entityView } from './derived/entity-view';
export type { EntityViewOptions } from './derived/entity-view';
export { injectEntityView } from './derived/inject-entity-view';
export type { EntityViewSignals, KeyedEntityViewSignals } from './derived/inject-entity-view';
export type { EntitySource } from './derived/source';
export type { EntityView, KeyedEntityView } from './derived/view-of';

export { withEntityRelation } from './relations/with-entity-relation';
export type { EntityRelationOptions } from './relations/with-entity-relation';

export { EntityState } from './entity-state';
export { entityOperator } from './state/entity-operator';
