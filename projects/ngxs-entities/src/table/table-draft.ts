import { setRank } from './rank-index';
import { atRank, EntityId, Row, Table } from './table';
import { buildTree, editTree, Tree } from './tree';

/**
 * The next version of a table. It copies a node the first time it changes it, and changes it in
 * place from then on, so a bulk write does not pay for a copied path with every row.
 */
export class TableDraft<T> extends Table<T> {
  private owner = {};
  /** Appended rows wait here until the tree is needed, so that a load builds it in one go. */
  private tail: Row<T>[] = [];

  constructor(private base = new Table<T>()) {
    super(base.index, base.tree);
  }

  override get tree(): Tree<Row<T>> {
    const { tail } = this;
    if (tail.length) {
      this.tail = [];
      if (this.root.size) for (const row of tail) this.put(row.rank, row);
      else this.root = buildTree<Row<T>>(tail);
    }
    return this.root;
  }

  override get size(): number {
    return this.root.size + this.tail.length;
  }

  /** Replaces the row with this id, or adds one at the end. */
  set(id: EntityId, entity: T): void {
    const row = this.row(id);
    if (row) this.replace(row, id, entity);
    else this.append(id, entity);
  }

  /** Adds a row whose id the table does not hold. */
  append(id: EntityId, entity: T): void {
    const rank = (this.root.last?.rank ?? -1) + this.tail.length + 1;
    this.index = setRank(this.index, `${id}`, rank, this.owner);
    this.tail.push({ id, entity, rank });
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    const next = { id, entity, rank: row.rank };
    if (id !== row.id) {
      this.index = setRank(this.index, `${row.id}`, undefined, this.owner);
      this.insert(next);
    } else if (entity !== row.entity) {
      this.put(row.rank, next);
    }
  }

  /** Makes a current row the first. */
  toFront(row: Row<T>): void {
    const rank = (this.at(0) ?? row).rank - 1;
    this.lift(row);
    this.insert({ ...row, rank });
  }

  remove(id: EntityId): Row<T> | undefined {
    const row = this.row(id);
    if (row) {
      this.index = setRank(this.index, `${id}`, undefined, this.owner);
      this.lift(row);
    }
    return row;
  }

  /** The table as it is now, or the one it started from if nothing changed. Editing may go on. */
  seal(): Table<T> {
    if (this.tree !== this.base.tree) {
      this.base = new Table(this.index, this.tree);
      this.owner = {};
    }
    return this.base;
  }

  /** Takes a row out of the order, for `insert` to put it back at another rank. */
  lift(row: Row<T>): void {
    this.put(row.rank, undefined);
  }

  /** Puts a row at its rank. */
  insert(row: Row<T>): void {
    this.index = setRank(this.index, `${row.id}`, row.rank, this.owner);
    this.put(row.rank, row);
  }

  private put(rank: number, row: Row<T> | undefined): void {
    this.root = editTree<Row<T>>(this.tree, atRank(rank), row, this.owner);
  }
}
