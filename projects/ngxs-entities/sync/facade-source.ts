import { computed, inject, Injector, Signal } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityId, EntityStateClass } from 'ngxs-entities';
import { checkId, Model, modelSelector, pathOf, Table, tableOf } from 'ngxs-entities/internals';
import { MaybeId, MaybeSignal } from './facade';
import { Progress } from './sync-context';
import { Sessions, SESSIONS, SyncSession } from './sync-session';

/** What the lists and the writes of one facade read. */
export interface FacadeSource<T> {
  readonly state: EntityStateClass<T, EntityId>;
  readonly name: string;
  readonly store: Store;
  readonly injector: Injector;
  readonly sessions: Sessions;
  /** Missing while the state has no `withEntitySync`. */
  readonly session: Signal<SyncSession<T> | undefined>;
  readonly progress: Signal<Progress<T> | undefined>;
  readonly table: Signal<Table<T>>;
  /** Follows a temporary id to the server's. */
  realId(id: MaybeId<EntityId>): Signal<EntityId | undefined>;
}

export function valueOf<V>(value: MaybeSignal<V>): V {
  return typeof value === 'function' ? (value as () => V)() : value;
}

export function injectFacadeSource<T>(state: EntityStateClass<T>): FacadeSource<T> {
  const [store, sessions] = [inject(Store), inject(SESSIONS)];
  const name = pathOf(state);
  const session = computed(() => sessions.of<T>(state));
  const model = store.selectSignal(
    modelSelector<T, Model<T> | undefined>(state, () => (held) => held),
  );
  // Each change to what the session knows comes with a new model object.
  const progress = computed(() => (model(), session()?.context.progress), { equal: () => false });
  return {
    state: state as EntityStateClass<T, EntityId>,
    name,
    store,
    injector: inject(Injector),
    sessions,
    session,
    progress,
    table: computed(() => tableOf(model())),
    realId: (id) =>
      computed(() => {
        const given = valueOf(id);
        // `numberAttribute` makes NaN of a route that a user has mistyped. It names no row.
        if (given == null || Number.isNaN(given)) return given ?? undefined;
        return progress()?.resolve(checkId(given, name)) ?? given;
      }),
  };
}
