import {
  asArray,
  atRank,
  buildTree,
  describe,
  editTree,
  entityOf,
  EntityStateClass,
  failure,
  mapRange,
  memoize,
  memoizeList,
  pathOf,
  Row,
  RowDiff,
  StateSelector,
  Table,
  Tree,
} from 'ngxs-entities/internals';
import { Derived, derivedSelectors } from './derived-selectors';

/** The selectors of entities in groups. Each emits only when its own value changes. */
export interface EntityGroups<T, Key> {
  /** The entities of one group, in collection order. */
  get(key: Key): StateSelector<T[]>;
  /** The size of each group that has an entity. */
  readonly counts: StateSelector<ReadonlyMap<Key, number>>;
}

type KeyIn<Value> = Value extends readonly (infer Key)[] ? Key : Value;

class GroupedRows<T> implements Derived<T> {
  readonly groups = new Map<unknown, Tree<Row<T>>>();
  /** Replaced whenever the size of a group changes. */
  sizesVersion = {};
  /** The group or groups of each row, so that `keyOf` is not asked again about its old value. */
  private readonly keysByRank = new Map<number, unknown>();

  constructor(
    table: Table<T>,
    private readonly keyOf: (entity: T) => unknown,
  ) {
    this.apply({ gone: [], came: table.rows() });
  }

  apply({ gone, came }: RowDiff<T>): boolean {
    const { groups, keysByRank, keyOf } = this;
    const owner = {};
    const sizesBefore = new Map<unknown, number>();
    const put = (keys: unknown, rank: number, row?: Row<T>): void => {
      for (const key of asArray(keys)) {
        const tree = groups.get(key) ?? buildTree<Row<T>>([]);
        if (!sizesBefore.has(key)) sizesBefore.set(key, tree.size);
        groups.set(key, editTree<Row<T>>(tree, atRank(rank), row, owner));
      }
    };

    for (const { rank } of gone) {
      put(keysByRank.get(rank), rank);
      keysByRank.delete(rank);
    }
    for (const row of came) {
      const keys = keyOf(row.entity);
      keysByRank.set(row.rank, keys);
      put(keys, row.rank, row);
    }
    for (const [key, sizeBefore] of sizesBefore) {
      const size = groups.get(key)?.size;
      if (size !== sizeBefore) this.sizesVersion = {};
      if (!size) groups.delete(key);
    }
    return true;
  }
}

function countsReader<T>(): (rows: GroupedRows<T>) => ReadonlyMap<unknown, number> {
  let counts = new Map<unknown, number>();
  return memoize(
    (rows) => rows.sizesVersion,
    ({ groups }) => {
      const next = new Map<unknown, number>();
      let same = groups.size === counts.size;
      groups.forEach(({ size }, key) => {
        next.set(key, size);
        same &&= counts.get(key) === size;
      });
      return same ? counts : (counts = next);
    },
  );
}

/**
 * Groups entities by a field or a function, and follows each change in O(log n). An array of keys
 * puts an entity in several groups. Keys are compared as in a `Map`. Make it once and keep it.
 *
 * @example const todosOfProject = select(entityGroups(TodoState, 'projectId').get('p1'));
 */
export function entityGroups<T, Field extends keyof T>(
  state: EntityStateClass<T>,
  by: Field,
): EntityGroups<T, KeyIn<T[Field]>>;
export function entityGroups<T, Value>(
  state: EntityStateClass<T>,
  by: (entity: NoInfer<T>) => Value,
): EntityGroups<T, KeyIn<Value>>;
export function entityGroups<T>(
  state: EntityStateClass<T>,
  by: keyof T | ((entity: T) => unknown),
): EntityGroups<T, unknown> {
  if (by === undefined || typeof by === 'object') {
    throw failure(
      'INVALID_ARGUMENT',
      `Cannot group by ${describe(by)}. Give a field or a function`,
      pathOf(state),
    );
  }
  const keyOf = typeof by === 'function' ? by : (entity: T) => entity[by];
  const select = derivedSelectors(state, (table: Table<T>) => new GroupedRows(table, keyOf));

  return {
    get: (key) =>
      select(() =>
        memoizeList(
          ({ groups }) => groups.get(key),
          ({ groups }) =>
            mapRange<Row<T>, T>(groups.get(key) ?? buildTree<Row<T>>([]), 0, Infinity, entityOf),
        ),
      ),
    counts: select(countsReader<T>),
  };
}
