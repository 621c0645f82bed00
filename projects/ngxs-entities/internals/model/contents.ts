import { diffRows } from '../table/diff';
import { EntityId, entityOf, Row, Table } from '../table/table';
import { TableDraft } from '../table/table-draft';

const NO_ROWS = /* @__PURE__ */ new Table<never>();

/**
 * What the `entities` and `ids` of a model say. Nearly always they agree, and `table` is all there
 * is. A handler that writes one of them by hand may leave the other behind.
 */
export class Contents<T> {
  constructor(
    /** The entities whose ids are listed, in the order of the list. */
    readonly table: Table<T>,
    /** The entities whose ids are not in the list. */
    readonly unlisted: Table<T> = NO_ROWS,
    /** The listed ids that have no entity yet. Their ranks place them among the rows of `table`. */
    readonly awaited: Table<undefined> = NO_ROWS,
  ) {}

  /** Whether `entities` and `ids` agree. */
  get matched(): boolean {
    return !this.unlisted.size && !this.awaited.size;
  }

  /** Stands for these contents in caches, and outlasts a change of the model's other fields. */
  get key(): object {
    return this.matched ? this.table : this;
  }

  /** The length of `ids`, which pages and positions go by. */
  get places(): number {
    return this.table.size + this.awaited.size;
  }

  /** A row of the dictionary, listed or not. */
  row(id: EntityId): Row<T> | undefined {
    return this.table.row(id) ?? (this.unlisted.size ? this.unlisted.row(id) : undefined);
  }

  /** Every row of the dictionary, the listed ones first. */
  rows(): Row<T>[] {
    return this.unlisted.size ? this.table.rows().concat(this.unlisted.rows()) : this.table.rows();
  }

  /** The places from `start` up to `end`. That of an awaited id has no entity. */
  slice(start?: number, end?: number): Row<T | undefined>[] {
    if (!this.awaited.size) return this.table.rows(start, end);
    return [...this.awaited.rows(0, end), ...this.table.rows(0, end)]
      .sort((a, b) => a.rank - b.rank)
      .slice(start, end);
  }

  /** The entities in the places from `start` up to `end`, with no holes. */
  entities(start: number, end: number): T[] {
    if (!this.awaited.size) return this.table.map(entityOf, start, end);
    return this.slice(start, end)
      .map(entityOf)
      .filter((entity) => entity !== undefined);
  }

  /** These contents with another table. An id that it gains is no longer unlisted or awaited. */
  with(table: Table<T>): Contents<T> {
    if (table === this.table) return this;
    if (this.matched) return new Contents(table);
    const unlisted = new TableDraft(this.unlisted);
    const awaited = new TableDraft(this.awaited);
    for (const { id } of diffRows(this.table, table).came) {
      unlisted.remove(id);
      awaited.remove(id);
    }
    return new Contents(table, unlisted.seal(), awaited.seal());
  }
}
