import type { HttpHeaders } from '@angular/common/http';
import { EntityId } from 'ngxs-entities';
import { checkInteger, failure } from 'ngxs-entities/internals';
import { Operation, SyncBackend, SyncQuery } from './transport/backend';

export interface RetryPolicy {
  /** How often to try again. The default is 3. */
  readonly count: number;
  /** The longest first wait in milliseconds, which doubles each time. The default is 500. */
  readonly delay: number;
  /** The longest wait. A `Retry-After` past it ends the read. The default is 30,000. */
  readonly maxDelay: number;
}

interface SharedOptions<T> {
  /** Whether a write is shown before the server confirms it. The default is true. */
  readonly optimistic?: boolean;
  /** A field with a number, Date or ISO time that only rises. A lower one never overwrites a higher. */
  readonly version?: keyof T & string;
  /** How reads retry after a network error, 429 or 5xx. Writes never do. */
  readonly retry?: false | Partial<RetryPolicy>;
}

export interface HttpOptions {
  /** The collection's URL, as `/api/projects/{projectId}/todos`. */
  readonly url: string;
  /** Unwraps a reply that has a body. For a page it may return `{ entities, total }`. */
  read?(body: unknown, reply: { operation: Operation; headers: HttpHeaders }): unknown;
  /** The query for a page. The default is `{ _page: index + 1, _limit: size }`. */
  readonly pageQuery?: (index: number, size: number) => SyncQuery;
  /** The header that holds a page's total. The default is `X-Total-Count`. */
  readonly totalHeader?: string;
  readonly backend?: undefined;
}

interface BackendOptions<T, Id extends EntityId> {
  /** Replaces HTTP. A function is called once, in an injection context. */
  readonly backend: SyncBackend<T, Id> | (() => SyncBackend<T, Id>);
  readonly url?: string;
}

/** Where a state's entities live, at a `url` or behind a `backend`, and how they are synced. */
export type EntitySyncOptions<T, Id extends EntityId = string> = SharedOptions<T> &
  (HttpOptions | BackendOptions<T, Id>);

/** Refuses options that cannot work, and fills in the retry policy. */
export function checkOptions<T>(
  options: EntitySyncOptions<T, EntityId>,
  state: string,
): RetryPolicy {
  if (!options?.backend && !(typeof options?.url === 'string' && options.url))
    throw failure('INVALID_ARGUMENT', 'withEntitySync needs a url or a backend', state);
  const { retry = {}, version } = options;
  if (version !== undefined && (typeof version !== 'string' || !version))
    throw failure('INVALID_ARGUMENT', 'version must be the name of a field', state);
  if (retry !== false && (typeof retry !== 'object' || !retry))
    throw failure('INVALID_ARGUMENT', 'retry must be false or { count, delay, maxDelay }', state);

  const { count = 3, delay = 500, maxDelay = 30_000 } = retry || { count: 0 };
  return {
    count: checkInteger(count, 0, 'retry.count', state),
    delay: checkInteger(delay, 0, 'retry.delay', state),
    maxDelay: checkInteger(maxDelay, 0, 'retry.maxDelay', state),
  };
}
