import { atRank, editTree, Probe, Row, Tree } from 'ngxs-entities/internals';

/** A total order of rows: by a key, and where keys tie, by another order. */
export interface RowOrder<T, Key = unknown> {
  keyOf(row: Row<T>): Key;
  compare(a: Key, b: Key): number;
  readonly next?: RowOrder<T>;
}

/** Collection order, in which every chain of orders ends. */
export const BY_RANK: RowOrder<unknown> = {
  keyOf: (row) => row.rank,
  compare: (a: number, b: number) => a - b,
};

function compareRows<T>(first: RowOrder<T> | undefined, a: Row<T>, b: Row<T>): number {
  for (let order = first; order; order = order.next) {
    const result = order.compare(order.keyOf(a), order.keyOf(b));
    if (result) return result;
  }
  return 0;
}

/** Tells on which side of `row` another one is. */
export function placeOf<T>(order: RowOrder<T>, row: Row<T>): Probe<Row<T>> {
  if (order === BY_RANK) return atRank(row.rank);
  const key = order.keyOf(row);
  return (other) =>
    other.rank === row.rank && other.entity === row.entity
      ? 0
      : order.compare(order.keyOf(other), key) || compareRows(order.next, other, row);
}

/** Sorts rows that are in collection order. */
export function sortRows<T>(order: RowOrder<T>, rows: Row<T>[]): Row<T>[] {
  if (order === BY_RANK) return rows;
  return rows
    .map((row) => ({ row, key: order.keyOf(row) }))
    .sort((a, b) => order.compare(a.key, b.key) || compareRows(order.next, a.row, b.row))
    .map(({ row }) => row);
}

/** Takes one row out of a tree that is in this order, and puts one in. Either may be left out. */
export function exchangeRow<T>(
  tree: Tree<Row<T>>,
  order: RowOrder<T>,
  leaving: Row<T> | undefined,
  coming: Row<T> | undefined,
  owner: object,
): Tree<Row<T>> {
  const expectedSize = tree.size - (leaving ? 1 : 0) + (coming ? 1 : 0);
  const inPlace = order === BY_RANK && leaving?.rank === coming?.rank;
  if (leaving && !inPlace) tree = editTree<Row<T>>(tree, placeOf(order, leaving), undefined, owner);
  if (coming) tree = editTree<Row<T>>(tree, placeOf(order, coming), coming, owner);
  // As when a comparator has changed its mind. `follow` answers by building anew.
  if (tree.size !== expectedSize) throw new Error('A row is not where its order had put it');
  return tree;
}
