import {
  assertInInjectionContext,
  computed,
  inject,
  Injector,
  runInInjectionContext,
  Signal,
  untracked,
} from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityId, EntityStateClass, NewEntity } from 'ngxs-entities';
import {
  cached,
  checkId,
  isTemporaryId,
  Model,
  modelSelector,
  pathOf,
  sameItems,
  tableOf,
} from 'ngxs-entities/internals';
import { Addressed, Create, Destroy, Save } from './actions';
import { dispatchWrite } from './facade-writes';
import { SyncFailure } from './failures';
import { ListCache } from './lists/list-cache';
import { ListRequest } from './lists/list-entry';
import { listSignals, ListSignals, ListSource } from './lists/list-signals';
import {
  ListOptions,
  ResourceOptions,
  SyncInfiniteList,
  SyncList,
  SyncListRequest,
  SyncResource,
} from './lists/list-types';
import { SyncError } from './sync-error';
import { SyncStatus } from './sync-selectors';
import { SESSIONS } from './sync-session';
import { SyncParams } from './transport/backend';

type MaybeSignal<V> = V | (() => V);
type MaybeId<Id> = MaybeSignal<Id | null | undefined>;

/** The lists and the writes of a state that has `withEntitySync`. */
export interface EntitySyncFacade<
  T,
  Id extends EntityId = string,
  Generated extends PropertyKey = never,
> {
  /** A list, or one page of it. It follows the signals that `request` reads, and is idle for `undefined`. */
  list(
    request?: () =>
      | (SyncListRequest & { readonly page?: { readonly index: number; readonly size: number } })
      | undefined,
    options?: ListOptions<T>,
  ): SyncList<T, Id>;
  /** A list that grows by `size` rows with each `loadMore()`. */
  infinite(
    request: () => (SyncListRequest & { readonly size: number }) | undefined,
    options?: ListOptions<T>,
  ): SyncInfiniteList<T, Id>;
  /** One row. If the state holds it, it shows at once. A 404 or 410 removes it. */
  one(
    id: MaybeId<Id>,
    options?: ResourceOptions & { readonly params?: MaybeSignal<SyncParams> },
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
  /** The refused writes, oldest first. Each stays until it is retried, dismissed or entered anew. */
  readonly failures: Signal<SyncFailure<T, Id>[]>;
  retry(failure: SyncFailure<T, Id>): Promise<void>;
  dismiss(failure: SyncFailure<T, Id>): void;
}

const caches = new WeakMap<object, unknown>();

function valueOf<V>(value: MaybeSignal<V>): V {
  return typeof value === 'function' ? (value as () => V)() : value;
}

function resourceOf<T, V>(
  { status, error, reload }: ListSignals<T>,
  value: Signal<V>,
): SyncResource<V> {
  return {
    value,
    status,
    error,
    reload,
    isLoading: computed(() => status() === 'loading' || status() === 'reloading'),
  };
}

function listOf<T>(list: ListSignals<T>): SyncList<T, EntityId> {
  const value = computed(() => list.rows().map(({ entity }) => entity), { equal: sameItems });
  const ids = computed(() => list.rows().map(({ id }) => id), { equal: sameItems });
  return { ...resourceOf(list, value), ids, total: list.total };
}

/**
 * A synced state's lists and writes, as signals and methods. Its lists end with this injection context.
 *
 * @example
 * readonly orders = injectEntitySync(OrderState);
 * readonly open = this.orders.list(() => ({ query: { status: 'open' }, page: { index: this.page(), size: 20 } }));
 */
export function injectEntitySync<T, Id extends EntityId, Generated extends PropertyKey>(
  state: EntityStateClass<T, Id, Generated>,
): EntitySyncFacade<T, Id, Generated> {
  assertInInjectionContext(injectEntitySync);
  const [store, sessions] = [inject(Store), inject(SESSIONS)];
  const name = pathOf(state);
  const session = computed(() => sessions.of<T>(state));
  // Each change to what the session knows comes with a new model object.
  const model = store.selectSignal(
    modelSelector<T, Model<T> | undefined>(state, () => (held) => held),
  );
  const progress = computed(() => (model(), session()?.context.progress), { equal: () => false });
  const source: ListSource<T> = {
    state: name,
    injector: inject(Injector),
    table: computed(() => tableOf(model())),
    cache: computed(() => {
      const current = session();
      const create = (): ListCache<T> =>
        runInInjectionContext(current!.context.injector, () => new ListCache(current!));
      return current && (untracked(() => cached(caches, current, create)) as ListCache<T>);
    }),
  };
  const realId = (id: MaybeId<EntityId>): Signal<EntityId | undefined> =>
    computed(() => {
      const given = valueOf(id);
      return given == null ? undefined : (progress()?.resolve(checkId(given, name)) ?? given);
    });
  const write = (action: object): Promise<void> =>
    dispatchWrite(
      store,
      action,
      name,
      () => !!untracked(session)?.context.progress.queued.has(action),
    );

  const facade: EntitySyncFacade<T, EntityId, Generated> = {
    list(request = () => ({}), options) {
      const requestOf = (): ListRequest | undefined => {
        const wanted = request();
        if (!wanted) return undefined;
        const { url, params, query, page } = wanted;
        const paged = page && { index: page.index, size: page.size };
        return {
          kind: 'list',
          call: { operation: page ? 'fetchPage' : 'fetchAll', url, params, query, page: paged },
        };
      };
      return listOf(listSignals(source, requestOf, options));
    },
    infinite(request, options) {
      const requestOf = (): ListRequest | undefined => {
        const wanted = request();
        if (!wanted) return undefined;
        const { url, params, query, size } = wanted;
        return {
          kind: 'infinite',
          call: { operation: 'fetchPage', url, params, query, page: { index: 0, size } },
        };
      };
      const list = listSignals(source, requestOf, options);
      return { ...listOf(list), hasMore: list.hasMore, loadMore: list.loadMore };
    },
    one(given, { params, ...options } = {}) {
      const id = realId(given);
      const requestOf = (): ListRequest | undefined =>
        id() === undefined || isTemporaryId(id())
          ? undefined
          : { kind: 'one', call: { operation: 'fetchOne', id: id(), params: valueOf(params) } };
      const list = listSignals(source, requestOf, options);
      const held = computed(() =>
        id() === undefined ? undefined : source.table().row(id()!)?.entity,
      );
      const status = computed(() => {
        const own = list.status();
        if (own === 'loading' && held()) return 'reloading';
        return own === 'idle' && held() ? 'local' : own;
      });
      return resourceOf(
        { ...list, status },
        computed(() => held() ?? list.rows()[0]?.entity),
      );
    },

    create(entity, options) {
      const action = new Create<T, Generated>(state, entity, options);
      const current = untracked(session);
      const id = untracked(() => current?.writes.reserveId(action)) as EntityId;
      const written = write(action);
      const done = written.then(() => current?.context.progress.queued.get(action)?.id ?? id);
      written.catch(() => {
        if (current?.context.progress.queued.has(action)) done.catch(() => undefined);
      });
      return { id, done };
    },
    save: (id, changes, options) => write(new Save<T, EntityId>(state, id, changes, options)),
    destroy: (id, options) => write(new Destroy<EntityId>(state, id, options)),

    status(given) {
      const id = realId(given);
      return computed(() => {
        if (progress()?.queues.has(`${id()}`)) return 'pending';
        return progress()?.failures.errors.has(`${id()}`) ? 'failed' : 'synced';
      });
    },
    errorOf<Body>(given: MaybeId<EntityId>) {
      const id = realId(given);
      return computed(
        () => progress()?.failures.errors.get(`${id()}`) as SyncError<Body> | undefined,
      );
    },
    pendingIds: computed(() => Array.from(progress()?.queues.values() ?? [], ([{ id }]) => id), {
      equal: sameItems,
    }),
    failures: computed(() => [...(progress()?.failures.all ?? [])], { equal: sameItems }),
    retry(failure) {
      const { operation, id, changes = {}, params } = failure;
      facade.dismiss(failure);
      if (operation === 'save') return facade.save(id, changes, { params });
      if (operation === 'destroy') return facade.destroy(id, { params });
      return write(new Create<T, Generated>(state, changes as never, { params }));
    },
    dismiss: (failure) => untracked(() => session()?.writes.dismiss(failure)),
  };
  return facade as unknown as EntitySyncFacade<T, Id, Generated>;
}
