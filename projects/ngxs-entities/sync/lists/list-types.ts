import { ResourceStatus, Signal } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { SyncError } from '../sync-error';
import { SyncParams, SyncQuery } from '../transport/backend';

/** Which rows to ask the server for. */
export interface SyncListRequest {
  /** Replaces the state's `url` for this read alone. */
  readonly url?: string;
  /** Fills each `{name}` of the URL. */
  readonly params?: SyncParams;
  readonly query?: SyncQuery;
}

export interface SyncResourceOptions {
  /** For how many milliseconds an answer is fresh, and so is not fetched again. The default is 0. */
  readonly staleTime?: number;
  /** Whether the last value stays while another request loads. The default is false. */
  readonly keepPrevious?: boolean;
}

export interface SyncListOptions<T> extends SyncResourceOptions {
  /** The server's filter, by which a row that is created or edited joins or leaves at once. */
  readonly where?: (entity: T) => boolean;
}

/** What the server has, as signals. The names and the status values are those of Angular's `resource`. */
export interface SyncResource<V> {
  /** It keeps its rows while they are fetched again, and after an error. */
  readonly value: Signal<V>;
  readonly status: Signal<ResourceStatus>;
  readonly error: Signal<SyncError | undefined>;
  readonly isLoading: Signal<boolean>;
  /** Fetches it again. Says whether a request is now under way. */
  reload(): boolean;
}

/** A list from the server. Its rows are those of the state, so an edit shows in every list. */
export interface SyncList<T, Id extends EntityId = string> extends SyncResource<T[]> {
  readonly ids: Signal<Id[]>;
  /** The number of rows on all pages, if the server has told it. */
  readonly total: Signal<number | undefined>;
}

/** A list that grows by a page at a time. */
export interface SyncInfiniteList<T, Id extends EntityId = string> extends SyncList<T, Id> {
  readonly hasMore: Signal<boolean>;
  /** Fetches the next page, if there is one. Says whether a request is now under way. */
  loadMore(): boolean;
}
