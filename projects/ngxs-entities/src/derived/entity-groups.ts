import { memoize, memoizeList, StateSelector } from 'ngxs-entities/internals';
import { fieldReader, KeyIn, PathOf, ValueOf } from './field';
import { follow } from './follow';
import { GroupedRows } from './grouped-rows';
import { EntitySource, selectFrom, sourceOf } from './source';

/** The selectors of entities in groups. Each emits only when its own value changes. */
export interface EntityGroups<T, Key> {
  /** The entities of one group, in the order of the source. */
  get(key: Key): StateSelector<T[]>;
  /** The size of each group that has an entity. */
  readonly counts: StateSelector<ReadonlyMap<Key, number>>;
}

function countsReader<T>(): (rows: GroupedRows<T>) => ReadonlyMap<unknown, number> {
  let counts = new Map<unknown, number>();
  return memoize(
    (rows) => rows.sizesVersion,
    (rows) => {
      const next = rows.sizes();
      let same = next.size === counts.size;
      next.forEach((size, key) => (same &&= counts.get(key) === size));
      return same ? counts : (counts = next);
    },
  );
}

/**
 * Groups entities by a field, a dotted path or a function, and follows each change in O(log n). An
 * array of keys puts an entity in several groups. Keys are compared as in a `Map`. Make it once.
 *
 * @example const todosOfProject = select(entityGroups(TodoState, 'projectId').get('p1'));
 */
export function entityGroups<T, Field extends keyof T>(
  source: EntitySource<T>,
  by: Field,
): EntityGroups<T, KeyIn<T[Field]>>;
export function entityGroups<T, Path extends string>(
  source: EntitySource<T>,
  by: PathOf<NoInfer<T>, Path>,
): EntityGroups<T, KeyIn<ValueOf<T, Path>>>;
export function entityGroups<T, Value>(
  source: EntitySource<T>,
  by: (entity: NoInfer<T>) => Value,
): EntityGroups<T, KeyIn<Value>>;
export function entityGroups<T>(source: EntitySource<T>, by: unknown): EntityGroups<T, unknown> {
  const input = sourceOf(source);
  const keysOf = fieldReader<T>(by, 'group by', input.state);
  const grouped = follow(
    [input.rows],
    ([rows]) => new GroupedRows(rows, (row) => keysOf(row.entity), input.order),
  );

  return {
    get: (key) =>
      selectFrom(input, grouped, () =>
        memoizeList(
          (rows) => rows.entities(key),
          (rows) => rows.entities(key) ?? [],
        ),
      ),
    counts: selectFrom(input, grouped, countsReader<T>),
  };
}
