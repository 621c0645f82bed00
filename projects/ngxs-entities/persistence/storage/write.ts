import { RowVersion, Stamp } from 'ngxs-entities/internals';
import { RecordChange } from '../sync-records';
import { DeadBlobs } from './blobs';
import { rowsOf } from './edits';
import { Block, Stores } from './format';
import { addBlock, Packer } from './pack';
import { weightOf } from './read';
import { committed } from './requests';

/** So many keys of records keep a block well under the size at which it gets a file. */
const KEYS_IN_BLOCK = 100;

/** What one state has to save. */
export interface Flush {
  readonly stores: Stores;
  readonly rows: readonly RowVersion<unknown>[];
  readonly floor: Stamp | undefined;
  readonly fields: readonly [name: string, value: unknown][];
  readonly droppedFields: readonly string[];
  readonly records: readonly RecordChange[];
}

/** A value that cannot be stored. */
export interface Refusal {
  readonly code: 'NOT_CLONEABLE' | 'FILE_UNREADABLE';
  readonly row?: RowVersion<unknown>;
  readonly field?: string;
  readonly record?: RecordChange;
  readonly cause: unknown;
}

export interface Written {
  /** The revisions that the blocks got, which follow one another. */
  readonly revisions: number[];
  readonly weight: number;
  readonly refused: Refusal[];
}

/** One value that cannot be stored must not keep every other from being saved. */
function writeState(transaction: IDBTransaction, flush: Flush, dead: DeadBlobs): () => Written {
  const recent = transaction.objectStore(flush.stores.recent);
  const fields = transaction.objectStore(flush.stores.fields);
  const requests: IDBRequest<IDBValidKey>[] = [];
  const refused: Refusal[] = [];
  let weight = 0;

  const add = (block: Block): void => {
    const { rows, only } = block;
    const reason = only === undefined ? undefined : dead.reasonIn(rows);
    if (reason) return void refused.push({ code: 'FILE_UNREADABLE', row: rows[0], cause: reason });
    try {
      requests.push(...addBlock(recent, block));
      weight += weightOf(block);
    } catch (cause) {
      const whole = rowsOf(block);
      if (whole.length <= 1)
        return void refused.push({ code: 'NOT_CLONEABLE', row: whole[0], cause });
      add({ rows: whole.slice(0, whole.length >> 1) });
      add({ rows: whole.slice(whole.length >> 1) });
    }
  };
  // The floor comes first, so that a lost block of this write is not taken for one that it replaces.
  if (flush.floor) add({ rows: [], floor: flush.floor });
  const packer = new Packer(add);
  for (const row of flush.rows) packer.add(row);
  packer.flush();

  const put = (
    store: IDBObjectStore,
    key: string,
    value: unknown,
    what: Partial<Refusal>,
  ): void => {
    const reason = dead.reasonIn(value);
    try {
      if (reason) refused.push({ ...what, code: 'FILE_UNREADABLE', cause: reason });
      else store.put(value, key);
    } catch (cause) {
      refused.push({ ...what, code: 'NOT_CLONEABLE', cause });
    }
  };
  for (const [field, value] of flush.fields) put(fields, field, value, { field });
  for (const field of flush.droppedFields) fields.delete(field);

  for (const record of flush.records) {
    const sync = transaction.objectStore(flush.stores.sync);
    if (record.value === undefined) sync.delete(record.key);
    else put(sync, record.key, record.value, { record });
  }
  for (let at = 0; at < flush.records.length; at += KEYS_IN_BLOCK)
    add({ rows: [], records: flush.records.slice(at, at + KEYS_IN_BLOCK).map(({ key }) => key) });
  return () => ({ revisions: requests.map(({ result }) => result as number), weight, refused });
}

/**
 * Writes in one transaction, which is on its way to commit before this returns: a page that is
 * closing gets no further turn. It reads nothing, since stamps decide between tabs and not order.
 */
export async function write(
  db: IDBDatabase,
  flushes: readonly Flush[],
  dead: DeadBlobs,
): Promise<Written[]> {
  const names = flushes.flatMap(({ stores, records }) => [
    stores.recent,
    stores.fields,
    ...(records.length ? [stores.sync] : []),
  ]);
  const transaction = db.transaction(names, 'readwrite');
  const results = flushes.map((flush) => writeState(transaction, flush, dead));
  transaction.commit();
  await committed(transaction);
  return results.map((result) => result());
}
