import { Row } from '../app/states';

/** What a list asks the server for. */
export interface Query {
  readonly filtered: boolean;
  readonly cursors: boolean;
  readonly index?: number;
  readonly size?: number;
  readonly cursor?: number;
}

/** The server's one filter. Each title ends in a number, so about half the edits move a row across it. */
export const matches = (row: Row) => /[02468]$/.test(row['title']);

export const rowsFor = (table: Map<number, Row>, filtered: boolean) =>
  [...table.values()].filter((row) => !filtered || matches(row));

export function replyTo(query: Query, table: Map<number, Row>) {
  const { filtered, cursors, index = 0, size, cursor = 0 } = query;
  const rows = rowsFor(table, filtered);
  if (size === undefined) return { entities: rows };
  if (!cursors)
    return { entities: rows.slice(index * size, (index + 1) * size), total: rows.length };
  const rest = rows.filter(({ id }) => id > cursor);
  return { entities: rest.slice(0, size), next: rest.length > size ? rest[size - 1].id : null };
}
