export { Create, Destroy, FetchAll, FetchOne, FetchPage, Invalidate, Save } from './actions';
export type { EntitySyncFacade } from './facade';
export type { SyncFailure } from './failures';
export { injectEntitySync } from './inject-entity-sync';
export { injectOutbox } from './inject-outbox';
export type { SyncOutbox, SyncWaiting } from './inject-outbox';
export type {
  SyncInfiniteList,
  SyncList,
  SyncListOptions,
  SyncListRequest,
  SyncResource,
  SyncResourceOptions,
} from './lists/list-types';
export type { EntitySyncOptions } from './options';
export { EntitySyncError } from './sync-error';
export type { SyncError } from './sync-error';
export { syncSelectors } from './sync-selectors';
export type { SyncSelectors, SyncStatus } from './sync-selectors';
export type {
  SyncBackend,
  SyncPage,
  SyncParams,
  SyncQuery,
  SyncRequest,
} from './transport/backend';
export { withEntitySync } from './with-entity-sync';
