import { buildTree, Row, Tree } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { exchangeRow, RowOrder, sortRows } from './row-order';
import { Change, forEachRow, Rows } from './rows';

/** Each key once: the items of a list, or a value alone. */
function distinctKeys(keys: unknown): readonly unknown[] {
  return Array.isArray(keys) ? [...new Set(keys)] : [keys];
}

/** The rows of a table under one key each, or under each key of a list. */
export class GroupedRows<T> implements Derived<T> {
  /** A group's tree is replaced when the group changes. No group is empty. */
  readonly groups = new Map<unknown, Tree<Row<T>>>();
  /** The key or keys of each row, so that `keysOf` is asked once for each change. */
  private readonly keysByRank = new Map<number, unknown>();
  /** Replaced whenever the size of a group changes. */
  sizesVersion = {};

  constructor(
    rows: Rows<T>,
    private readonly keysOf: (row: Row<T>) => unknown,
    private readonly order: RowOrder<T>,
  ) {
    const lists = new Map<unknown, Row<T>[]>();
    forEachRow(rows.tree, (row) => {
      for (const key of this.note(row)) {
        const list = lists.get(key);
        if (list) list.push(row);
        else lists.set(key, [row]);
      }
    });
    lists.forEach((list, key) => this.groups.set(key, buildTree<Row<T>>(sortRows(order, list))));
  }

  /** Returns the keys of the groups that changed. */
  apply([changes]: Change<T>[][]): Iterable<unknown> {
    const { groups, keysByRank, order } = this;
    const owner = {};
    const sizesBefore = new Map<unknown, number>();
    const exchange = (key: unknown, leaving?: Row<T>, coming?: Row<T>): void => {
      const tree = groups.get(key) ?? buildTree<Row<T>>([]);
      if (!sizesBefore.has(key)) sizesBefore.set(key, tree.size);
      groups.set(key, exchangeRow(tree, order, leaving, coming, owner));
    };

    for (const { rank, before, after } of changes) {
      const left = before ? distinctKeys(keysByRank.get(rank)) : [];
      const joined = after ? this.note(after) : [];
      if (!after) keysByRank.delete(rank);
      if (left.length === 1 && joined.length === 1 && left[0] === joined[0]) {
        exchange(left[0], before, after);
      } else {
        for (const key of left) exchange(key, before);
        for (const key of joined) exchange(key, undefined, after);
      }
    }
    for (const [key, sizeBefore] of sizesBefore) {
      const size = groups.get(key)?.size;
      if (size !== sizeBefore) this.sizesVersion = {};
      if (!size) groups.delete(key);
    }
    return sizesBefore.keys();
  }

  private note(row: Row<T>): readonly unknown[] {
    const keys = this.keysOf(row);
    this.keysByRank.set(row.rank, keys);
    return distinctKeys(keys);
  }
}
