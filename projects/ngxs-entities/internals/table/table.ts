import { RankIndex } from './rank-index';
import { buildTree, findIndex, findItem, mapRange, Probe, Tree } from './tree';

/** The id of an entity. `1` and `'1'` name the same entity. */
export type EntityId = string | number;

export interface Row<T> {
  readonly id: EntityId;
  readonly entity: T;
  /** Orders the rows of one table. It says nothing of the row's position. */
  readonly rank: number;
}

export function atRank(rank: number): Probe<Row<unknown>> {
  return (row) => row.rank - rank;
}

export function entityOf<T>(row: Row<T>): T {
  return row.entity;
}

/**
 * An immutable, ordered collection: an index leads from id to rank, and a tree holds the rows by rank.
 * Changing an entity leaves `index` alone, so tables with one `index` have the same ids in one order.
 * What only some features need is a free function, which a bundler can leave out.
 */
export class Table<T> {
  constructor(
    public index: RankIndex = new RankIndex(),
    protected root: Tree<Row<T>> = buildTree<Row<T>>([]),
  ) {}

  get tree(): Tree<Row<T>> {
    return this.root;
  }

  get size(): number {
    return this.tree.size;
  }

  has(id: EntityId): boolean {
    return this.index.get(id) !== undefined;
  }

  row(id: EntityId): Row<T> | undefined {
    const rank = this.index.get(id);
    return rank === undefined ? undefined : findItem<Row<T>>(this.tree, atRank(rank));
  }

  at(position: number): Row<T> | undefined {
    return Number.isSafeInteger(position) ? this.rows(position, position + 1)[0] : undefined;
  }

  rows(start?: number, end?: number): Row<T>[] {
    return this.map((row) => row, start, end);
  }

  map<R>(pick: (row: Row<T>) => R, start = 0, end = Infinity): R[] {
    return mapRange(this.tree, start, end, pick);
  }
}

/** The position of a row, or -1. */
export function indexOfRow<T>({ index, tree }: Table<T>, id: EntityId): number {
  const rank = index.get(id);
  return rank === undefined ? -1 : findIndex<Row<T>>(tree, atRank(rank));
}
