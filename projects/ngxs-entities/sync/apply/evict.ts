import { justAfter, LogEdit, projectTables, Stamp } from 'ngxs-entities/internals';

/** Drops a row that the server still has, so that any later word of it brings it back. */
export function evict<T>(edit: LogEdit<T>, key: string): void {
  const row = edit.log.base.row(key);
  if (row) edit.apply({ type: 'delete', id: row.id }, justAfter(row.stamps.seen as Stamp));
}

/** Drops the first rows past `maxSize`. Those that `wanted` names are the last to go. */
export function trim<T>(edit: LogEdit<T>, wanted: () => string[]): void {
  const { log } = edit;
  const { maxSize } = log.setup;
  if (maxSize === undefined) return;
  projectTables(edit);
  const excess = log.baseTable.size - maxSize;
  if (excess <= 0) return;
  const fresh = new Set(wanted());
  const first = log.baseTable.map(({ id }) => `${id}`, 0, excess + fresh.size);
  first.sort((a, b) => +fresh.has(a) - +fresh.has(b));
  for (const key of first.slice(0, excess)) evict(edit, key);
}
