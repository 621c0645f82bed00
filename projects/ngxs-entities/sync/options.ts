import type { HttpHeaders, HttpRequest } from '@angular/common/http';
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
  /** The type of temporary ids. By default the rows or the schema tell it, and without either it is `string`. */
  readonly idType?: 'number' | 'string';
  /** Whether a write is shown before the server confirms it. The default is true. */
  readonly optimistic?: boolean;
  /** A field with a number, Date or ISO time that only rises. A lower one never overwrites a higher. */
  readonly version?: keyof T & string;
  /** The milliseconds after which a request fails with `TIMEOUT`. By default there is no limit. */
  readonly timeout?: number;
  /** Has a list that is not paged fetch every page: at most this many, or 100 for `true`. */
  readonly allPages?: boolean | number;
  /** Stores each write, and sends it until the server answers. It needs `withEntityPersistence`. */
  readonly offline?: boolean;
  /** How reads retry after a network error, 429 or 5xx. With `offline`, writes take its delays. */
  readonly retry?: false | Partial<RetryPolicy>;
}

export interface HttpOptions<T> {
  /** The collection's URL, as `/api/projects/{projectId}/todos`. */
  readonly url: string;
  /** Unwraps a reply. For a list it may return `{ entities, total, next }`, with a cursor or a link. */
  read?(body: unknown, reply: { operation: Operation; headers: HttpHeaders }): unknown;
  /** Changes a request before it is sent. `entity` is the row as the server last confirmed it. */
  request?(
    request: HttpRequest<Partial<T>>,
    about: { operation: Operation; id: EntityId | undefined; entity: Partial<T> | undefined },
  ): HttpRequest<unknown>;
  /** The query for a page. The default is `{ _page: index + 1, _limit: size }`. */
  readonly pageQuery?: (index: number, size: number, cursor?: string | number) => SyncQuery;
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
  (HttpOptions<T> | BackendOptions<T, Id>);

export interface Policies {
  readonly retry: RetryPolicy;
  readonly maxPages: number | undefined;
}

/** Refuses options that cannot work, and fills in the defaults. */
export function checkOptions<T>(options: EntitySyncOptions<T, EntityId>, state: string): Policies {
  if (!options?.backend && !(typeof options?.url === 'string' && options.url))
    throw failure('INVALID_ARGUMENT', 'withEntitySync needs a url or a backend', state);
  const { retry = {}, version, timeout, allPages = false } = options;
  if (options.offline !== undefined && typeof options.offline !== 'boolean')
    throw failure('INVALID_ARGUMENT', 'offline must be true or false', state);
  if (![undefined, 'number', 'string'].includes(options.idType))
    throw failure('INVALID_ARGUMENT', `idType must be 'number' or 'string'`, state);
  if (timeout !== undefined) checkInteger(timeout, 1, 'timeout', state);
  if (typeof allPages !== 'boolean') checkInteger(allPages, 1, 'allPages', state);
  for (const name of ['read', 'request', 'pageQuery'] as const) {
    const hook = (options as HttpOptions<T>)[name];
    if (hook && typeof hook !== 'function')
      throw failure('INVALID_ARGUMENT', `${name} must be a function`, state);
  }
  if (version !== undefined && (typeof version !== 'string' || !version))
    throw failure('INVALID_ARGUMENT', 'version must be the name of a field', state);
  if (retry !== false && (typeof retry !== 'object' || !retry))
    throw failure('INVALID_ARGUMENT', 'retry must be false or { count, delay, maxDelay }', state);

  const { count = 3, delay = 500, maxDelay = 30_000 } = retry || { count: 0 };
  const policy = {
    count: checkInteger(count, 0, 'retry.count', state),
    delay: checkInteger(delay, 0, 'retry.delay', state),
    maxDelay: checkInteger(maxDelay, 0, 'retry.maxDelay', state),
  };
  return { retry: policy, maxPages: allPages === true ? 100 : allPages || undefined };
}
