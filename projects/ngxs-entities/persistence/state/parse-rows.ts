import { parseEntity, StateSetup } from 'ngxs-entities/internals';
import { failureFrom } from '../storage/failures';
import { isStoredRow, StoredRow } from '../storage/format';
import { Entries } from '../storage/read';
import { compareRows } from './row-positions';

/** The rows that pass the schema, in their order. The others are told of in one error. */
export function parseRows<T>(
  entries: Entries,
  setup: StateSetup<T>,
  report: (error: unknown) => void,
): StoredRow<T>[] {
  const rows: StoredRow<T>[] = [];
  const invalid: string[] = [];
  let firstCause: unknown;
  for (const [key, record] of entries) {
    if (record === undefined) continue;
    try {
      if (!isStoredRow(key, record)) throw new Error('The record is not a row');
      const row = record as StoredRow<T>;
      rows.push(setup.schema ? { ...row, entity: parseEntity(setup, row.entity) } : row);
    } catch (cause) {
      firstCause ??= cause;
      invalid.push(key);
    }
  }
  if (invalid.length) {
    const message = `Stored rows that are not valid stay in storage, unloaded (${invalid.length}). The first`;
    const error = failureFrom(firstCause, 'STORED_ROW_INVALID', message, setup.state, invalid[0]);
    report(Object.assign(error, { ids: invalid }));
  }
  return rows.sort((a, b) => compareRows(a.position, `${a.id}`, b.position, `${b.id}`));
}
