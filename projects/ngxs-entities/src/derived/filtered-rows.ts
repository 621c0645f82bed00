import { atRank, buildTree, editTree, Row } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { Change, forEachRow, rowAt, Rows, rowsOver } from './rows';

/** The rows of a table that pass a test. */
export class FilteredRows<T> implements Derived<T> {
  rows: Rows<T>;

  constructor(
    source: Rows<T>,
    private readonly where: (entity: T) => boolean,
  ) {
    const passed: Row<T>[] = [];
    forEachRow(source.tree, (row) => where(row.entity) && passed.push(row));
    const all = passed.length === source.tree.size;
    this.rows = rowsOver(source, all ? source.tree : buildTree<Row<T>>(passed));
  }

  apply([changes]: Change<T>[][], [source]: Rows<T>[]): void {
    const { where } = this;
    const owner = {};
    let { tree } = this.rows;
    for (const { rank, before, after } of changes) {
      const row = after && where(after.entity) ? after : undefined;
      if (row || (before && rowAt(tree, rank)))
        tree = editTree<Row<T>>(tree, atRank(rank), row, owner);
    }
    this.rows = rowsOver(source, tree);
  }
}
