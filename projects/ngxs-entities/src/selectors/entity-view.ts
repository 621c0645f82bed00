import {
  buildTree,
  checkInteger,
  describe,
  editTree,
  entityOf,
  EntityStateClass,
  failure,
  mapRange,
  memoizeList,
  pathOf,
  Row,
  RowDiff,
  StateSelector,
  Table,
  Tree,
} from 'ngxs-entities/internals';
import { Derived, derivedSelectors } from './derived-selectors';
import { checkRange } from './entity-selectors';
import { OrderBy, rowOrder, RowOrder } from './row-order';

/** Which entities a view holds, and in what order. Both must depend on the entities alone. */
export interface EntityViewOptions<T> {
  where?: (entity: T) => boolean;
  orderBy?: OrderBy<T>;
}

/** The selectors of a filtered, sorted view. Each emits only when its own value changes. */
export interface EntityView<T> {
  /** Every entity in the view. Each change to the view costs O(n); a window does not. */
  readonly entities: StateSelector<T[]>;
  readonly size: StateSelector<number>;
  /** Up to `count` entities from position `start`. */
  range(start: number, count: number): StateSelector<T[]>;
  /** A page of `size` entities, from page 0. */
  page(index: number, size: number): StateSelector<T[]>;
}

class SortedRows<T> implements Derived<T> {
  tree: Tree<Row<T>>;
  /** Whether a row is in the view, so that `where` is not asked again about its old value. */
  private readonly ranks = new Set<number>();

  constructor(
    table: Table<T>,
    private readonly where: (entity: T) => boolean,
    private readonly order: RowOrder<T>,
  ) {
    const rows = table.rows().filter((row) => where(row.entity));
    for (const { rank } of rows) this.ranks.add(rank);
    this.tree = buildTree<Row<T>>(rows.sort(order));
  }

  apply({ gone, came }: RowDiff<T>): boolean {
    const { where, order, ranks } = this;
    const owner = {};
    for (const row of gone) {
      if (!ranks.delete(row.rank)) continue;
      this.tree = editTree<Row<T>>(this.tree, (other) => order(other, row), undefined, owner);
      // A row is not found where it was put if the comparator has changed its mind since.
      if (this.tree.size !== ranks.size) return false;
    }
    for (const row of came) {
      if (!where(row.entity)) continue;
      ranks.add(row.rank);
      this.tree = editTree<Row<T>>(this.tree, (other) => order(other, row), row, owner);
    }
    return true;
  }
}

/**
 * A filtered, sorted view that follows each change in O(log n). Make it once and keep it.
 *
 * @example
 * const open = entityView(TodoState, { where: (todo) => !todo.done, orderBy: 'title' });
 * const firstTen = select(open.range(0, 10));
 */
export function entityView<T>(
  state: EntityStateClass<T>,
  options: NoInfer<EntityViewOptions<T>> = {},
): EntityView<T> {
  const where = options.where ?? (() => true);
  if (typeof where !== 'function') {
    throw failure(
      'INVALID_ARGUMENT',
      `where must be a function, not ${describe(where)}`,
      pathOf(state),
    );
  }
  const order = rowOrder<T>(options.orderBy, pathOf(state));
  const select = derivedSelectors(state, (table: Table<T>) => new SortedRows(table, where, order));
  const window = (start: number, end: number): StateSelector<T[]> =>
    select(() =>
      memoizeList(
        ({ tree }) => tree,
        ({ tree }) => mapRange<Row<T>, T>(tree, start, end, entityOf),
      ),
    );

  return {
    entities: window(0, Infinity),
    size: select(
      () =>
        ({ tree }) =>
          tree.size,
    ),
    range(start, count) {
      checkRange(state, start, count);
      return window(start, start + count);
    },
    page(index, size) {
      checkInteger(index, 0, 'The page', pathOf(state));
      checkInteger(size, 1, 'The page size', pathOf(state));
      return window(index * size, (index + 1) * size);
    },
  };
}
