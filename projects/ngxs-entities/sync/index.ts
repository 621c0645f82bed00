export { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from './actions';
export type { EntitySyncOptions } from './options';
export { EntitySyncError } from './sync-error';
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
