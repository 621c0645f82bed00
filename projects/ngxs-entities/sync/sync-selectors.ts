import {
  EntityAction,
  EntityId,
  EntityStateClass,
  EntityStateError,
  StateSelector,
} from 'ngxs-entities';
import { FeatureStatus, oneFor, sameItems, Table, tableOf } from 'ngxs-entities/internals';
import { Progress } from './sync-context';

/** Whether an entity has writes under way, or else whether one of its last writes failed. */
export type SyncStatus = 'synced' | 'pending' | 'failed';

/** The selectors of a state that has `withEntitySync`. */
export interface SyncSelectors<T, Id extends EntityId = string> {
  status(id: Id): StateSelector<SyncStatus>;
  /** Why a write to the entity failed. The next write to it clears this. */
  errorOf(id: Id): StateSelector<EntityStateError | undefined>;
  /** The id of the row that a dispatched `Create` made: the temporary one, then the server's. */
  createdId(create: EntityAction): StateSelector<Id | undefined>;
  /** The ids that have writes under way, those being destroyed too. */
  readonly pendingIds: StateSelector<Id[]>;
  /** The entities of the last `FetchPage`, in the server's order, with pending edits on top. */
  readonly page: StateSelector<T[]>;
  /** The number of entities on all pages, as the server last told it. */
  readonly total: StateSelector<number | undefined>;
}

export const progressOf = /* @__PURE__ */ new FeatureStatus<Progress<unknown> | undefined>(
  undefined,
);

type Reader<R> = (progress: Progress<unknown> | undefined, table: Table<unknown>) => R;

function createSelectors(state: EntityStateClass): SyncSelectors<unknown, EntityId> {
  const plain = <R>(read: (progress: Progress<unknown> | undefined) => R): StateSelector<R> =>
    progressOf.selector(state, () => read);
  const list = <V>(read: Reader<V[]>): StateSelector<V[]> =>
    progressOf.selector(state, () => {
      let items: V[] = [];
      let seen: unknown;
      return (progress, model) => {
        if (model === seen && progress) return items;
        seen = progress && model;
        const next = read(progress, tableOf(model));
        return sameItems(items, next) ? items : (items = next);
      };
    });
  const keyIn = (progress: Progress<unknown> | undefined, id: EntityId): string =>
    `${progress?.resolve(id)}`;

  return {
    status: (id) =>
      plain((progress) => {
        const key = keyIn(progress, id);
        if (progress?.queues.has(key)) return 'pending';
        return progress?.failures.errors.has(key) ? 'failed' : 'synced';
      }),
    errorOf: (id) => plain((progress) => progress?.failures.errors.get(keyIn(progress, id))),
    createdId: (create) => plain((progress) => progress?.queued.get(create)?.id),
    pendingIds: list((progress) => Array.from(progress?.queues.values() ?? [], ([{ id }]) => id)),
    page: list((progress, table) =>
      (progress?.page?.ids ?? []).flatMap((id) => table.row(id) ?? []).map((row) => row.entity),
    ),
    total: plain((progress) => progress?.page?.total),
  };
}

const selectorsOf = /* @__PURE__ */ oneFor(createSelectors);

/**
 * The sync selectors of an entity state.
 *
 * @example const status = select(syncSelectors(TodoState).status('42'));
 */
export function syncSelectors<T, Id extends EntityId>(
  state: EntityStateClass<T, Id>,
): SyncSelectors<T, Id> {
  return selectorsOf(state) as SyncSelectors<T, Id>;
}
