import { EntityId } from 'ngxs-entities';
import { failure } from 'ngxs-entities/internals';
import { defer, from, isObservable, Observable, take, tap } from 'rxjs';

type Scalar = string | number | boolean;

/** Values for the `{name}` parts of a URL. */
export type SyncParams = Readonly<Record<string, Scalar | null | undefined>>;

/** A query string. A list repeats its name; null and undefined are left out. */
export type SyncQuery = Readonly<Record<string, Scalar | readonly Scalar[] | null | undefined>>;

/** One page of entities, and how many there are on all pages. */
export interface SyncPage<T> {
  readonly entities: readonly T[];
  readonly total?: number;
  /** The cursor of the next page, or null after the last. */
  readonly next?: string | number | null;
}

/** What a backend is told of each request. */
export interface SyncRequest {
  readonly params: SyncParams;
  readonly query: SyncQuery;
  /** The `url` of a list that has its own. */
  readonly url?: string;
  /** What the page before gave as `next`. */
  readonly cursor?: string | number;
  /** With `offline`: names the write, and is the same in each attempt at it. */
  readonly idempotencyKey?: string;
  /** Aborts when the request is canceled. */
  readonly signal: AbortSignal;
}

type Reply<V> = Observable<V> | PromiseLike<V>;

/** A source of entities other than REST. Implement the methods whose actions you dispatch. */
export interface SyncBackend<T, Id extends EntityId = string> {
  fetchAll?(request: SyncRequest): Reply<readonly T[] | SyncPage<T>>;
  fetchOne?(id: Id, request: SyncRequest): Reply<T>;
  fetchPage?(
    request: SyncRequest & { readonly index: number; readonly size: number },
  ): Reply<SyncPage<T> | readonly T[]>;
  create?(entity: Partial<T>, request: SyncRequest): Reply<T | void>;
  save?(id: Id, changes: Partial<T>, request: SyncRequest): Reply<T | void>;
  destroy?(id: Id, request: SyncRequest): Reply<unknown>;
}

export type Operation = keyof SyncBackend<unknown>;

export interface Call {
  readonly operation: Operation;
  readonly id?: EntityId;
  readonly body?: object;
  /** The entity that the call concerns, for URL parameters. */
  readonly entity?: unknown;
  readonly url?: string;
  readonly params?: SyncParams;
  readonly query?: SyncQuery;
  /** What the page before gave to lead to this one. */
  readonly next?: unknown;
  readonly page?: { readonly index: number; readonly size: number };
  readonly idempotencyKey?: string;
}

/** The reply to a create that says where the new entity is. */
export class Created {
  constructor(
    readonly location: string,
    readonly body: unknown,
  ) {}
}

/** Throws if a call cannot be made. Otherwise each subscription makes it, and gets its reply. */
export type Transport = (call: Call) => Observable<unknown>;

export function backendTransport<T>(backend: SyncBackend<T, EntityId>, state: string): Transport {
  return ({ operation, id, body, params = {}, query = {}, page, url, next, idempotencyKey }) => {
    const method = backend?.[operation] as ((...args: unknown[]) => unknown) | undefined;
    if (typeof method !== 'function')
      throw failure('INVALID_ARGUMENT', `The backend has no "${operation}" method`, state, id);
    const leading = [id, body].filter((argument) => argument !== undefined);

    return defer(() => {
      const controller = new AbortController();
      const request = {
        params,
        query,
        ...page,
        ...(url && { url }),
        ...(next != null && { cursor: next }),
        ...(idempotencyKey && { idempotencyKey }),
        signal: controller.signal,
      };
      const reply = method.call(backend, ...leading, request);
      return (isObservable(reply) ? reply : from(Promise.resolve(reply))).pipe(
        take(1),
        tap({ unsubscribe: () => controller.abort() }),
      );
    });
  };
}
