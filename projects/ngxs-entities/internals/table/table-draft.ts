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
  /** Rows appended to an empty tree wait here until it is needed, so that a load builds it in one go. */
  readonly #tail: Row<T>[] = [];

  constructor(base = new Table<T>()) {
    super(base.index, base.tree);
    this.#base = base;
  }

  override get tree(): Tree<Row<T>> {
    if (this.#tail.length) this.root = buildTree<Row<T>>(this.#tail.splice(0));
    return this.root;
  }

  override get size(): number {
    return this.root.size + this.#tail.length;
  }

  /** Adds a row whose id the table does not hold. A `rank` must be above every other. */
  append(id: EntityId, entity: T, rank = this.#nextRank()): void {
    if (this.root.size) this.insert({ id, entity, rank });
    else {
      this.#setRank(id, rank);
      this.#tail.push({ id, entity, rank });
    }
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    const next = { id, entity, rank: row.rank };
    if (id !== row.id) {
      this.#setRank(row.id);
      this.insert(next);
    } else if (entity !== row.entity) {
      this.put(row.rank, next);
    }
  }

  remove(id: EntityId): Row<T> | undefined {
    const row = this.row(id);
    if (row) {
      this.#setRank(id);
      this.put(row.rank);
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

  /** Puts a row at its rank. */
  insert(row: Row<T>): void {
    this.#setRank(row.id, row.rank);
    this.put(row.rank, row);
  }

  /** Changes the order alone. Without a row it clears the rank, for `insert` to give another. */
  put(rank: number, row?: Row<T>): void {
    this.root = editTree<Row<T>>(this.tree, atRank(rank), row, this.#owner);
  }

  #nextRank(): number {
    return ((this.#tail.at(-1) ?? this.root.last)?.rank ?? -1) + 1;
  }

  #setRank(id: EntityId, rank?: number): void {
    this.index = setRank(this.index, `${id}`, rank, this.#owner);
  }
}

/** Replaces the row with this id, or adds one at the end. */
export function setRow<T>(draft: TableDraft<T>, id: EntityId, entity: T): void {
  const row = draft.row(id);
  if (row) draft.replace(row, id, entity);
  else draft.append(id, entity);
}
