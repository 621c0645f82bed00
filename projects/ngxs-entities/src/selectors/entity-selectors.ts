import {
  checkInteger,
  Contents,
  contentsOf,
  EntityId,
  entityOf,
  EntityStateClass,
  Fields,
  idsOf,
  oneFor,
  pagingOf,
  pathOf,
  StateSelector,
  tableOf,
} from 'ngxs-entities/internals';
import { selectorMakers } from './selector-makers';
import { staticSelectors, StaticSelectors } from './static-selectors';

/** Every selector of an entity state, typed. Each emits only when its own value changes. */
export interface EntitySelectors<T, Id extends EntityId = string> extends StaticSelectors<T, Id> {
  /** The ids in collection order, each with the type it was given. */
  readonly ids: StateSelector<Id[]>;
  /** The entity with this id. A missing id, as of an optional relation, gives `undefined`. */
  byId(id: Id | null | undefined): StateSelector<T | undefined>;
  /** The entities with these ids, in the order given. Unknown ids are skipped. */
  byIds(ids: readonly Id[]): StateSelector<T[]>;
  has(id: Id | null | undefined): StateSelector<boolean>;
  /** One field of one entity. */
  field<Key extends keyof T>(
    id: Id | null | undefined,
    key: Key,
  ): StateSelector<T[Key] | undefined>;
  /** Up to `count` entities from position `start`. */
  range(start: number, count: number): StateSelector<T[]>;
  readonly pageIndex: StateSelector<number>;
  readonly pageSize: StateSelector<number>;
  /** The number of pages, which is 0 for an empty state. */
  readonly pageCount: StateSelector<number>;
  /** The selected ids, in the order in which they were selected. */
  readonly selectedIds: StateSelector<Id[]>;
  readonly selected: StateSelector<T[]>;
}

function entitiesIn<T>(contents: Contents<T>, ids: readonly EntityId[]): T[] {
  return ids.flatMap((id) => contents.row(id) ?? []).map(entityOf);
}

export function checkRange(state: EntityStateClass, start: number, count: number): void {
  checkInteger(start, 0, 'The start of a range', pathOf(state));
  checkInteger(count, 0, 'The length of a range', pathOf(state));
}

const selectorsOf = /* @__PURE__ */ oneFor(
  (state: EntityStateClass): EntitySelectors<Fields, EntityId> => {
    const { plain, list } = selectorMakers<Fields>(state);
    const lookUp = <R>(
      id: EntityId | null | undefined,
      pick: (entity: Fields | undefined) => R,
    ): StateSelector<R> =>
      plain((model) => pick(id == null ? undefined : contentsOf(model).row(id)?.entity));
    const statics = staticSelectors(state) as StaticSelectors<Fields, EntityId>;

    return {
      ...statics,
      get age() {
        return statics.age;
      },
      ids: list(
        (model) => tableOf(model).index,
        (model) => idsOf(tableOf(model)),
      ),
      byId: (id) => lookUp(id, (entity) => entity),
      byIds: ([...ids]) => list(contentsOf, (model) => entitiesIn(contentsOf(model), ids)),
      has: (id) => lookUp(id, (entity) => entity !== undefined),
      field: (id, key) => lookUp(id, (entity) => entity?.[key]),
      range(start, count) {
        checkRange(state, start, count);
        return list(contentsOf, (model) => contentsOf(model).entities(start, start + count));
      },
      pageIndex: plain((model) => pagingOf(model).pageIndex),
      pageSize: plain((model) => pagingOf(model).pageSize),
      pageCount: plain((model) => Math.ceil(contentsOf(model).places / pagingOf(model).pageSize)),
      selectedIds: list(
        (model) => model?.entitySelection,
        (model) => model?.entitySelection ?? [],
      ),
      selected: list(
        (model) => model,
        (model) => entitiesIn(contentsOf(model), model?.entitySelection ?? []),
      ),
    };
  },
);

/**
 * The selectors of an entity state, typed from its class.
 *
 * @example const todo = select(entitySelectors(TodoState).byId('42'));
 */
export function entitySelectors<T, Id extends EntityId>(
  state: EntityStateClass<T, Id>,
): EntitySelectors<T, Id> {
  return selectorsOf(state) as unknown as EntitySelectors<T, Id>;
}
