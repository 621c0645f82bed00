import { buildTree, entityOf, mapRange, Row, Tree } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { exchangeRow, RowOrder, sortRows } from './row-order';
import { Change, forEachRow, Rows } from './rows';

interface Group<T> {
  /** Nothing else holds it, so it is edited in place. Copies would keep the collector busy. */
  tree: Tree<Row<T>>;
  /** Built when it is read, and dropped when the group changes. */
  entities: T[] | undefined;
}

/** Each key once: the items of a list, or a value alone. */
function distinctKeys(keys: unknown): readonly unknown[] {
  if (!Array.isArray(keys)) return [keys];
  return keys.length > 1 ? [...new Set(keys)] : keys;
}

/** The rows of a table under one key each, or under each key of a list. */
export class GroupedRows<T> implements Derived<T> {
  /** Replaced whenever the size of a group changes. */
  sizesVersion = {};
  /** No group is empty. */
  private readonly groups = new Map<unknown, Group<T>>();
  /** The key or keys of each row that has any, so that `keysOf` is asked once for each change. */
  private readonly keysByRank = new Map<number, unknown>();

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
    lists.forEach((list, key) => this.create(key, sortRows(order, list)));
  }

  /** The same list until the group changes, or nothing if it has no rows. */
  entities(key: unknown): T[] | undefined {
    const group = this.groups.get(key);
    return group && (group.entities ??= mapRange<Row<T>, T>(group.tree, 0, Infinity, entityOf));
  }

  sizes(): Map<unknown, number> {
    const sizes = new Map<unknown, number>();
    this.groups.forEach(({ tree }, key) => sizes.set(key, tree.size));
    return sizes;
  }

  /** Returns the keys of the groups that changed. */
  apply([changes]: Change<T>[][]): Iterable<unknown> {
    const { groups, keysByRank, order } = this;
    const changed = new Set<unknown>();
    const exchange = (key: unknown, leaving?: Row<T>, coming?: Row<T>): void => {
      const group = groups.get(key) ?? this.create(key, []);
      group.tree = exchangeRow(group.tree, order, leaving, coming, this);
      group.entities = undefined;
      if (!group.tree.size) groups.delete(key);
      changed.add(key);
    };

    for (const { rank, before, after } of changes) {
      const left = keysByRank.has(rank) ? distinctKeys(keysByRank.get(rank)) : [];
      const joined = after ? this.note(after) : [];
      if (!joined.length) keysByRank.delete(rank);
      if (left.length === joined.length && left.every((key, at) => key === joined[at])) {
        for (const key of left) exchange(key, before, after);
      } else {
        for (const key of left) exchange(key, before);
        for (const key of joined) exchange(key, undefined, after);
        this.sizesVersion = {};
      }
    }
    return changed;
  }

  private create(key: unknown, rows: Row<T>[]): Group<T> {
    const group = { tree: buildTree<Row<T>>(rows, 0, this), entities: undefined };
    this.groups.set(key, group);
    return group;
  }

  private note(row: Row<T>): readonly unknown[] {
    const given = this.keysOf(row);
    const keys = distinctKeys(given);
    if (keys.length) this.keysByRank.set(row.rank, given);
    return keys;
  }
}
