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
}

/** What a backend is told of each request. */
export interface SyncRequest {
  readonly params: SyncParams;
  readonly query: SyncQuery;
  /** Aborts when the request is canceled. */
  readonly signal: AbortSignal;
}

type Reply<V> = Observable<V> | PromiseLike<V>;

/** A source of entities other than REST. Implement the methods whose actions you dispatch. */
export interface SyncBackend<T, Id extends EntityId = string> {
  fetchAll?(request: SyncRequest): Reply<readonly T[]>;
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
  readonly params?: SyncParams;
  readonly query?: SyncQuery;
  readonly page?: { readonly index: number; readonly size: number };
}

/** Throws if a call cannot be made. Otherwise each subscription makes it, and gets its reply. */
export type Transport = (call: Call) => Observable<unknown>;

export function backendTransport<T>(backend: SyncBackend<T, EntityId>, state: string): Transport {
  return ({ operation, id, body, params = {}, query = {}, page }) => {
    const method = backend?.[operation] as ((...args: unknown[]) => unknown) | undefined;
    if (typeof method !== 'function')
      throw failure('INVALID_ARGUMENT', `The backend has no "${operation}" method`, state, id);
    const leading = [id, body].filter((argument) => argument !== undefined);

    return defer(() => {
      const controller = new AbortController();
      const request = { params, query, ...page, signal: controller.signal };
      const reply = method.call(backend, ...leading, request);
      return (isObservable(reply) ? reply : from(Promise.resolve(reply))).pipe(
        take(1),
        tap({ unsubscribe: () => controller.abort() }),
      );
    });
  };
}
