import { atRank, editTree, Row } from 'ngxs-entities/internals';
import { Derived } from './follow';
import { Change, forEachRow, rowAt, Rows, rowsOver } from './rows';
import { TreeBuilder } from './tree-builder';

/** The rows of a table that pass a test. */
export class FilteredRows<T> implements Derived<T> {
  rows: Rows<T>;

  constructor(
    source: Rows<T>,
    private readonly where: (entity: T) => boolean,
  ) {
    const passed = new TreeBuilder<T>();
    forEachRow(source.tree, (row) => where(row.entity) && passed.add(row));
    this.rows = rowsOver(source, passed.finish());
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
