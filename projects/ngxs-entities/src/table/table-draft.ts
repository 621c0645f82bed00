import { setRank } from './rank-index';
import { atRank, EntityId, Row, Table } from './table';
import { buildTree, editTree, Tree } from './tree';

/**
 * The next version of a table. It copies a node the first time it changes it, and changes it in
 * place from then on, so a bulk write does not pay for a copied path with every row.
 */
export class TableDraft<T> extends Table<T> {
  #base: Table<T>;
  #owner = {};
  /** Appended rows wait here until the tree is needed, so that a load builds it in one go. */
  #tail: Row<T>[] = [];

  constructor(base = new Table<T>()) {
    super(base.index, base.tree);
    this.#base = base;
  }

  override get tree(): Tree<Row<T>> {
    const tail = this.#tail;
    if (tail.length) {
      this.#tail = [];
      if (this.root.size) for (const row of tail) this.#put(row.rank, row);
      else this.root = buildTree<Row<T>>(tail);
    }
    return this.root;
  }

  override get size(): number {
    return this.root.size + this.#tail.length;
  }

  /** Adds a row whose id the table does not hold. */
  append(id: EntityId, entity: T): void {
    const rank = (this.root.last?.rank ?? -1) + this.#tail.length + 1;
    this.#setRank(id, rank);
    this.#tail.push({ id, entity, rank });
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    const next = { id, entity, rank: row.rank };
    if (id !== row.id) {
      this.#setRank(row.id);
      this.insert(next);
    } else if (entity !== row.entity) {
      this.#put(row.rank, next);
    }
  }

  remove(id: EntityId): Row<T> | undefined {
    const row = this.row(id);
    if (row) {
      this.#setRank(id);
      this.lift(row);
    }
    return row;
  }

  /** The table as it is now, or the one it started from if nothing changed. Editing may go on. */
  seal(): Table<T> {
    if (this.tree !== this.#base.tree) {
      this.#base = new Table(this.index, this.tree);
      this.#owner = {};
    }
    return this.#base;
  }

  /** Takes a row out of the order, for `insert` to put it back at another rank. */
  lift(row: Row<T>): void {
    this.#put(row.rank);
  }

  /** Puts a row at its rank. */
  insert(row: Row<T>): void {
    this.#setRank(row.id, row.rank);
    this.#put(row.rank, row);
  }

  #setRank(id: EntityId, rank?: number): void {
    this.index = setRank(this.index, `${id}`, rank, this.#owner);
  }

  #put(rank: number, row?: Row<T>): void {
    this.root = editTree<Row<T>>(this.tree, atRank(rank), row, this.#owner);
  }
}

/** Replaces the row with this id, or adds one at the end. */
export function setRow<T>(draft: TableDraft<T>, id: EntityId, entity: T): void {
  const row = draft.row(id);
  if (row) draft.replace(row, id, entity);
  else draft.append(id, entity);
}
