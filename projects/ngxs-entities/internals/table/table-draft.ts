import { isBulk } from './bulk';
import { FlatRows } from './flat-rows';
import { atRank, EntityId, Row, Table } from './table';
import { editTree, findItem, Tree } from './tree';

/**
 * The next version of a table. It copies a node the first time it changes it, and changes it in
 * place from then on. A bulk write goes on in an array, from which the tree is built in one go.
 */
export class TableDraft<T> extends Table<T> {
  #base: Table<T>;
  #owner = {};
  /** While this is set, it holds the rows, and `root` is out of date. */
  #flat: FlatRows<T> | undefined;
  /** How many rows have changed since the tree was last asked for. */
  #edits = 0;
  #expected = 0;
  /** A write asks several times about one id, so the last answer is kept. */
  #lastId: EntityId | undefined;
  #lastRank: number | undefined;

  constructor(base = new Table<T>()) {
    super(base.index, base.tree);
    this.#base = base;
  }

  override get tree(): Tree<Row<T>> {
    if (this.#flat) {
      this.root = this.#flat.toTree();
      this.#flat = undefined;
      // A write that keeps asking for the tree must not make a new array for each row.
      this.#expected = 0;
    }
    this.#edits = 0;
    return this.root;
  }

  override get size(): number {
    return this.#flat ? this.#flat.size : this.root.size;
  }

  override has(id: EntityId): boolean {
    return this.#getRank(id) !== undefined;
  }

  override row(id: EntityId): Row<T> | undefined {
    const rank = this.#getRank(id);
    if (rank === undefined) return undefined;
    return this.#flat ? this.#flat.get(rank) : findItem<Row<T>>(this.root, atRank(rank));
  }

  /** Says how many rows the write may reach, so that a bulk write begins as one and allocates once. */
  expect(count: number): void {
    this.#expected = count;
  }

  /** Adds a row whose id the table does not hold. A `rank` must be above every other. */
  append(id: EntityId, entity: T, rank = this.#nextRank()): void {
    this.insert({ id, entity, rank });
  }

  /** Gives a current row another entity, and perhaps an id that is free, in the same place. */
  replace(row: Row<T>, id: EntityId, entity: T): void {
    if (id !== row.id) {
      this.#setRank(row.id);
      this.insert({ id, entity, rank: row.rank });
    } else if (entity !== row.entity) {
      this.put(row.rank, { id, entity, rank: row.rank });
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
      this.index.trim(this.#owner);
      this.#base = new Table(this.index, this.tree);
      this.#owner = {};
      this.#expected = 0;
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
    if (this.#flat?.put(rank, row)) return;
    this.root = editTree<Row<T>>(
      this.#flat ? this.tree : this.root,
      atRank(rank),
      row,
      this.#owner,
    );
    if (isBulk(Math.max(++this.#edits, this.#expected), this.root.size)) {
      const appending = row === this.root.last;
      this.#flat = new FlatRows(this.root, appending ? this.#expected : 0);
    }
  }

  #nextRank(): number {
    return ((this.#flat ? this.#flat.lastRank : this.root.last?.rank) ?? -1) + 1;
  }

  #getRank(id: EntityId): number | undefined {
    if (id !== this.#lastId) {
      this.#lastId = id;
      this.#lastRank = this.index.get(id);
    }
    return this.#lastRank;
  }

  #setRank(id: EntityId, rank?: number): void {
    this.index = this.index.with(id, rank, this.#owner, this.#expected);
    this.#lastId = id;
    this.#lastRank = rank;
  }
}

/** Replaces the row with this id, or adds one at the end. */
export function setRow<T>(draft: TableDraft<T>, id: EntityId, entity: T): void {
  const row = draft.row(id);
  if (row) draft.replace(row, id, entity);
  else draft.append(id, entity);
}
