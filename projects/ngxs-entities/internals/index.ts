// What the other entry points share. None of it is public here: any release may change it.
export { Batch, lenientBatch } from './actions/batch';
export {
  batchTarget,
  EntityAction,
  type Payload,
  FeatureAction,
  targetOf,
} from './actions/entity-action';
export { EntityActionType } from './actions/entity-action-type';
export { type Context, handlerContext, redirect } from './actions/handler-context';
export { runAction, type SelfHandled } from './actions/run-action';
export { handleStoreActions } from './actions/store-action';
export { EntityLink } from './features/entity-link';
export { FeatureStatus } from './features/feature-status';
export { provideEntityFeature } from './features/provide-entity-feature';
export { CLOCK, HORIZON } from './log/clock';
export { Commit } from './log/commit';
export { LOG, type Log } from './log/log';
export { type LogEdit } from './log/log-edit';
export { patchedPaths } from './log/operations-of';
export { isLocal, type Origin, withOrigin } from './log/origin';
export { patched, type PendingOperation } from './log/pending-row';
export { postpone } from './log/postpone';
export { RecentMap } from './log/recent-map';
export { MAX_RETAINED } from './log/retention';
export { type RowChange } from './log/row-changes';
export { Arrangement, firstWhere } from './log/rows/arrange';
export { Base } from './log/rows/base';
export { mapStamps, stampAt } from './log/rows/path-stamps';
export { changedPaths, copyPaths, namedPaths, type Path, valueAt } from './log/rows/paths';
export { comparePositions, compareRows, type Position } from './log/rows/position';
export { isRestamped, type LiveRow, newestStamp, type RowVersion } from './log/rows/row-version';
export { keepIfSame, looksSame } from './log/rows/same-value';
export { compareStamps, earliest, justAfter, later, type Stamp } from './log/rows/stamp';
export { type ServerPort, type ServerRequest, type ServerWrite } from './log/server-port';
export { projectTables } from './log/show';
export { type LoggedFeed, type ModelChange, type StateFeed } from './log/state-feed';
export { type RowWatcher, type StateLog } from './log/state-log';
export { type StorageListener, type StoragePort, type StoredRecords } from './log/storage-port';
export { allowTemporaryIds, isTemporaryId, newTemporaryId, takesIdLike } from './log/temporary-ids';
export { Transaction } from './log/transaction';
export { VersionField } from './log/version-field';
export {
  DATABASE_PREFIX,
  deleteDatabase,
  hasIndexedDb,
  listenForWipes,
  openChannel,
  retriable,
  tellOtherTabs,
  type Wipe,
  WipeEntities,
} from './log/wipe';
export { cached, oneFor } from './model/cache';
export { type Contents } from './model/contents';
export { entityChanges, type EntityChanges, rowChanges } from './model/entity-changes';
export { type AnySelector, type EntitySelector } from './model/entity-selector';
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
export { removedBy } from './model/intent';
export { ModelEdit } from './model/model-edit';
export {
  asWritten,
  contentsOf,
  patchEntityState,
  patchFields,
  tableOf,
  withFields,
} from './model/model-table';
export { moveRow } from './model/move-row';
export { goToPage, type GoToPagePayload, lastPage, pagingOf, setPageSize } from './model/paging';
export { dictionaryOf, idsOf } from './model/plain-forms';
export {
  asArray,
  copyWith,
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
export { randomUuid } from './model/uuid';
export {
  checkObject,
  type EntityStateOptions,
  type OnUpdate,
  parseEntity,
  plainRules,
} from './model/write-rules';
export {
  actionType,
  awaitOutcomesByKey,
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
export { diffRows } from './table/diff';
export { highestId } from './table/highest-id';
export { setRow, TableDraft } from './table/table-draft';
export { atRank, type EntityId, entityOf, indexOfRow, type Row, Table } from './table/table';
export { buildTree, editTree, findItem, mapRange, type Probe, type Tree } from './table/tree';
