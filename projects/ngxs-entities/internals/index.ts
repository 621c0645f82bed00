// What the other entry points share. None of it is public here: any release may change it.
export { Batch, lenientBatch, membersOf } from './actions/batch';
export { batchTarget, EntityAction, type Payload } from './actions/entity-action';
export { EntityActionType } from './actions/entity-action-type';
export { type Context, handlerContext, redirect } from './actions/handler-context';
export { runAction, type SelfHandled } from './actions/run-action';
export { EntityLink } from './features/entity-link';
export { FeatureStatus } from './features/feature-status';
export { type Origin, withOrigin } from './features/origin';
export { provideEntityFeature } from './features/provide-entity-feature';
export { type Cause, type ModelChange, type PendingLayer } from './features/state-feed';
export { oneFor } from './model/cache';
export { type Contents } from './model/contents';
export { entityChanges, type EntityChanges, rowChanges } from './model/entity-changes';
export { type AnySelector, type EntitySelector, selectRows } from './model/entity-selector';
export {
  type EntityStateClass,
  type EntityTypes,
  type NewEntity,
  type TYPES,
} from './model/entity-state-class';
export {
  defaultEntityState,
  type Dictionary,
  type EntityStateModel,
  type Model,
} from './model/entity-state-model';
export {
  asEntityError,
  checkInteger,
  describe,
  EntityStateError,
  EntityValidationError,
  failure,
  InvalidEntitySelectorError,
  InvalidIdError,
  InvalidIdOfError,
  located,
  NoActiveEntityError,
  NoSuchEntityError,
  UnableToGenerateIdError,
  UpdateFailedError,
} from './model/errors';
export { checkId, type IdKey, isId, pathIn, readId, sameId, withId } from './model/id-key';
export { ModelEdit } from './model/model-edit';
export {
  asWritten,
  contentsOf,
  patchEntityState,
  patchFields,
  tableOf,
  withTable,
} from './model/model-table';
export { moveRow } from './model/move-row';
export { goToPage, type GoToPagePayload, lastPage, pagingOf, setPageSize } from './model/paging';
export { dictionaryOf, idsOf } from './model/plain-forms';
export {
  asArray,
  type Fields,
  isObject,
  isPlainObject,
  isPromise,
  keepIfEqual,
  sameItems,
  setField,
} from './model/plain-object';
export { putRows } from './model/put-rows';
export { removeAllRows, removeRows } from './model/remove-rows';
export { Replacement } from './model/replacement';
export { setSelected, toggleSelected } from './model/selection';
export { checkedSetupOf, setupOf, setups, type StateSetup } from './model/state-setup';
export {
  activeRow,
  duplicateId,
  updateActiveRow,
  type Updater,
  updateRows,
  updateSelected,
} from './model/update-rows';
export {
  checkObject,
  type EntityStateOptions,
  type OnUpdate,
  parseEntity,
  plainRules,
} from './model/write-rules';
export {
  actionType,
  bindCombinedSelector,
  childNames,
  declareHandlers,
  inDevelopmentMode,
  isState,
  pathOf,
  trackInstance,
  wrapLifecycleHooks,
} from './ngxs-internals';
export { declaredDefaults, resetModel } from './store/declared-defaults';
export { entityLister } from './store/entity-list';
export {
  memoize,
  memoizeList,
  modelSelector,
  type Reader,
  type StateSelector,
} from './store/model-selector';
export { diffRows, type RowDiff } from './table/diff';
export { highestId } from './table/highest-id';
export { moveInDraft } from './table/move';
export { setRow, TableDraft } from './table/table-draft';
export { atRank, type EntityId, entityOf, indexOfRow, type Row, Table } from './table/table';
export { buildTree, editTree, findItem, mapRange, type Probe, type Tree } from './table/tree';
