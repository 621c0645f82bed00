import { atRank, diffRows, EntityId, findItem, Row, Table, Tree } from 'ngxs-entities/internals';

/**
 * One immutable version of a state's table or of a derived one. The tree is by rank whatever order
 * the rows are shown in, so that any two versions can be compared.
 */
export interface Rows<T> {
  readonly tree: Tree<Row<T>>;
  row(id: EntityId): Row<T> | undefined;
}

/** What became of one rank. A moved row is two changes. */
export interface Change<T> {
  readonly rank: number;
  readonly before: Row<T> | undefined;
  readonly after: Row<T> | undefined;
}

export function rowAt<T>(tree: Tree<Row<T>>, rank: number): Row<T> | undefined {
  if (!tree.size || tree.last.rank < rank) return undefined;
  const row = findItem<Row<T>>(tree, atRank(rank));
  return row.rank === rank ? row : undefined;
}

/** Rows that keep the ids and ranks of their source, and so need no index of their own. */
export function rowsOver<T>(source: Rows<unknown>, tree: Tree<Row<T>>): Rows<T> {
  return {
    tree,
    row(id) {
      const row = source.row(id);
      return row && rowAt(tree, row.rank);
    },
  };
}

export function forEachRow<T>({ slots, height }: Tree<Row<T>>, visit: (row: Row<T>) => void): void {
  if (height) for (const child of slots) forEachRow(child as Tree<Row<T>>, visit);
  else for (const row of slots) visit(row as Row<T>);
}

export function changesBetween<T>(from: Rows<T>, to: Rows<T>): Change<T>[] {
  const changes: Change<T>[] = [];
  if (from.tree === to.tree) return changes;
  const { gone, came } = diffRows(new Table(undefined, from.tree), new Table(undefined, to.tree));
  for (let g = 0, c = 0; g < gone.length || c < came.length;) {
    const rank = Math.min(gone[g]?.rank ?? Infinity, came[c]?.rank ?? Infinity);
    const before = gone[g]?.rank === rank ? gone[g++] : undefined;
    const after = came[c]?.rank === rank ? came[c++] : undefined;
    changes.push({ rank, before, after });
  }
  return changes;
}
