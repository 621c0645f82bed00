import { setRank } from './rank-index';
import { atRank, EntityId, Row, Table } from './table';
import { editTree } from './tree';

/**
 * The next version of a table. It copies a node the first time it changes it, and changes it in
 * place from then on, so a bulk write does not pay for a copied path with every row.
 */
export class TableDraft<T> extends Table<T> {
  private owner = {};

  constructor(private base = new Table<T>()) {
    super(base.index, base.tree);
  }

  /** Replaces the row with this id, or adds one at the end. */
  set(id: EntityId, entity: T): void {
    const row = this.row(id);
    if (row) this.replace(row, id, entity);
    else this.append(id, entity);
  }

  /** Adds a row whose id the table does not hold. */
  append(id: EntityId, entity: T): void {
    this.insert({ id, entity, rank: this.size ? this.tree.last.rank + 1 : 0 });
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    const next = { id, entity, rank: row.rank };
    if (id !== row.id) {
      this.index = setRank(this.index, `${row.id}`, undefined, this.owner);
      this.insert(next);
    } else if (entity !== row.entity) {
      this.tree = editTree<Row<T>>(this.tree, atRank(row.rank), next, this.owner);
    }
  }

  remove(id: EntityId): Row<T> | undefined {
    const row = this.row(id);
    if (row) {
      this.index = setRank(this.index, `${id}`, undefined, this.owner);
      this.tree = editTree<Row<T>>(this.tree, atRank(row.rank), undefined, this.owner);
    }
    return row;
  }

  /** Moves a row so that it ends at `position`, or last if that is past the end. */
  move(id: EntityId, position: number): void {
    const target = Math.min(position, this.size - 1);
    const row = this.indexOf(id) !== target && this.remove(id);
    if (!row) return;

    // The row takes a rank between its neighbours. Where those have grown too close, a window
    // around it is spread out. A wider window must leave wider gaps, which keeps that rare.
    for (let reach = 0; ; reach = reach * 2 || 1) {
      const start = Math.max(target - reach, 0);
      const rows = this.rows(start, target + reach);
      const gaps = rows.length + 2;
      const above = this.at(target + reach)?.rank;
      const low = this.at(start - 1)?.rank ?? (above ?? 0) - gaps;
      const step = above === undefined ? 1 : (above - low) / gaps;
      if (step < (Math.abs(low) + 1) * Number.EPSILON * 8 * gaps) continue;

      for (const neighbour of rows) this.remove(neighbour.id);
      rows.splice(target - start, 0, row);
      rows.forEach(({ id, entity }, at) =>
        this.insert({ id, entity, rank: low + step * (at + 1) }),
      );
      return;
    }
  }

  /** The table as it is now, or the one it started from if nothing changed. Editing may go on. */
  seal(): Table<T> {
    if (this.tree !== this.base.tree) {
      this.base = new Table(this.index, this.tree);
      this.owner = {};
    }
    return this.base;
  }

  private insert(row: Row<T>): void {
    this.index = setRank(this.index, `${row.id}`, row.rank, this.owner);
    this.tree = editTree<Row<T>>(this.tree, atRank(row.rank), row, this.owner);
  }
}
