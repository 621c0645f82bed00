export { deepMerge } from './model/deep-merge';
export type { DeepReadonly, DeepReadonlyArray, DeepReadonlyObject } from './model/deep-readonly';
export { entityChanges } from './model/entity-changes';
export type { EntityChanges } from './model/entity-changes';
export type { EntitySelector } from './model/entity-selector';
export type { EntityStateClass, NewEntity } from './model/entity-state-class';
export { defaultEntityState } from './model/entity-state-model';
export type { EntityStateModel } from './model/entity-state-model';
export {
  EntityStateError,
  EntityValidationError,
  InvalidEntitySelectorError,
  InvalidIdError,
  InvalidIdOfError,
  NoActiveEntityError,
  NoSuchEntityError,
  UnableToGenerateIdError,
  UpdateFailedError,
} from './model/errors';
export { IdStrategy } from './model/id-strategy';
export { patchEntityState } from './model/model-table';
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
} from './model/operators';
export type { EntityUpdate, IdProvider } from './model/operators';
export type { GoToPagePayload } from './model/paging';
export type { Updater } from './model/update-rows';
export type { EntityStateOptions, OnUpdate } from './model/write-rules';
export type { EntityId } from './table/table';

export { ClearActive, RemoveActive, SetActive, UpdateActive } from './actions/active';
export type { EntitySetActiveAction, EntityUpdateActiveAction } from './actions/active';
export { Add, CreateOrReplace, SetAll, Upsert } from './actions/adding';
export type { EntityAddAction, EntityCreateOrReplaceAction } from './actions/adding';
export { Batch } from './actions/batch';
export { EntityAction } from './actions/entity-action';
export type { Payload } from './actions/entity-action';
export { EntityActionType } from './actions/entity-action-type';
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

export { entityGroups } from './selectors/entity-groups';
export type { EntityGroups } from './selectors/entity-groups';
export { entitySelectors } from './selectors/entity-selectors';
export type { EntitySelectors } from './selectors/entity-selectors';
export { entityView } from './selectors/entity-view';
export type { EntityView, EntityViewOptions } from './selectors/entity-view';
export { injectEntities } from './selectors/inject-entities';
export type { EntityFacade } from './selectors/inject-entities';
export { injectEntityView } from './selectors/inject-entity-view';
export type { EntityViewSignals } from './selectors/inject-entity-view';
export type { StateSelector } from './selectors/model-selector';

export { EntityState } from './entity-state';
export { entityOperator } from './state/entity-operator';

// For the other entry points. These names are not public, and may change in any release.
export { lenientBatch as ɵlenientBatch, membersOf as ɵmembersOf } from './actions/batch';
export { batchTarget as ɵbatchTarget } from './actions/entity-action';
export type { EntityLink as ɵEntityLink } from './features/entity-link';
export { FeatureStatus as ɵFeatureStatus } from './features/feature-status';
export { withOrigin as ɵwithOrigin } from './features/origin';
export type { Origin as ɵOrigin } from './features/origin';
export { provideEntityFeature as ɵprovideEntityFeature } from './features/provide-entity-feature';
export type {
  Cause as ɵCause,
  ModelChange as ɵModelChange,
  PendingLayer as ɵPendingLayer,
} from './features/state-feed';
export { oneFor as ɵoneFor } from './model/cache';
export { rowChanges as ɵrowChanges } from './model/entity-changes';
export type { Model as ɵModel } from './model/entity-state-model';
export {
  asEntityError as ɵasEntityError,
  checkInteger as ɵcheckInteger,
  describe as ɵdescribe,
  failure as ɵfailure,
  located as ɵlocated,
} from './model/errors';
export {
  checkId as ɵcheckId,
  isId as ɵisId,
  pathIn as ɵpathIn,
  withId as ɵwithId,
} from './model/id-key';
export { ModelEdit as ɵModelEdit } from './model/model-edit';
export { tableOf as ɵtableOf, withTable as ɵwithTable } from './model/model-table';
export { lastPage as ɵlastPage } from './model/paging';
export {
  isPlainObject as ɵisPlainObject,
  keepIfEqual as ɵkeepIfEqual,
  sameItems as ɵsameItems,
  setField as ɵsetField,
} from './model/plain-object';
export { Replacement as ɵReplacement } from './model/replacement';
export type { StateSetup as ɵStateSetup } from './model/state-setup';
export { duplicateId as ɵduplicateId, updateRows as ɵupdateRows } from './model/update-rows';
export { checkObject as ɵcheckObject, parseEntity as ɵparseEntity } from './model/write-rules';
export { childNames as ɵchildNames } from './ngxs-internals';
export { declaredDefaults as ɵdeclaredDefaults } from './state/declared-defaults';
export { diffRows as ɵdiffRows } from './table/diff';
export { moveInDraft as ɵmoveInDraft } from './table/move';
export { indexOfRow as ɵindexOfRow } from './table/table';
export type { Row as ɵRow, Table as ɵTable } from './table/table';
export { setRow as ɵsetRow, TableDraft as ɵTableDraft } from './table/table-draft';
