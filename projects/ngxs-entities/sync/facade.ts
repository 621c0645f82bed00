import { Signal } from '@angular/core';
import { EntityId, NewEntity } from 'ngxs-entities';
import { Addressed } from './actions';
import { SyncOutbox } from './inject-outbox';
import {
  SyncListOptions,
  SyncResourceOptions,
  SyncInfiniteList,
  SyncList,
  SyncListRequest,
  SyncResource,
} from './lists/list-types';
import { SyncError } from './sync-error';
import { SyncStatus } from './sync-selectors';
import { SyncParams } from './transport/backend';

export type MaybeSignal<V> = V | (() => V);
export type MaybeId<Id> = MaybeSignal<Id | null | undefined>;

/** The lists and the writes of a state that has `withEntitySync`. */
export interface EntitySyncFacade<
  T,
  Id extends EntityId = string,
  Generated extends PropertyKey = never,
> extends SyncOutbox<T, Id> {
  /** A list, or one page of it. It follows the signals that `request` reads, and is idle for `undefined`. */
  list(
    request?: () =>
      | (SyncListRequest & { readonly page?: { readonly index: number; readonly size: number } })
      | undefined,
    options?: SyncListOptions<T>,
  ): SyncList<T, Id>;
  /** A list that grows by `size` rows with each `loadMore()`. */
  infinite(
    request: () => (SyncListRequest & { readonly size: number }) | undefined,
    options?: SyncListOptions<T>,
  ): SyncInfiniteList<T, Id>;
  /** One row. If the state holds it, it shows at once. A 404 or 410 removes it. */
  one(
    id: MaybeId<Id>,
    options?: SyncResourceOptions & { readonly params?: MaybeSignal<SyncParams> },
  ): SyncResource<T | undefined>;

  /** `id` is the one that the row is shown under at once, and `done` gives the server's. */
  create(
    entity: NewEntity<T, Generated | ('id' & keyof T)>,
    options?: Addressed,
  ): { id: Id; done: Promise<Id> };
  save(id: Id, changes: Partial<T>, options?: Addressed): Promise<void>;
  destroy(id: Id, options?: Addressed): Promise<void>;

  status(id: MaybeId<Id>): Signal<SyncStatus>;
  /** Why the last write to a row failed. `Body` is the type of your server's error replies. */
  errorOf<Body = unknown>(id: MaybeId<Id>): Signal<SyncError<Body> | undefined>;
  readonly pendingIds: Signal<Id[]>;
}
