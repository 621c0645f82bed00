import { RowVersion, Stamp } from 'ngxs-entities/internals';
import { DeadBlobs } from './blobs';
import { Block, Stores } from './format';
import { addBlock, Packer } from './pack';
import { weightOf } from './read';
import { committed } from './requests';

/** What one state has to save. */
export interface Flush {
  readonly stores: Stores;
  readonly rows: readonly RowVersion<unknown>[];
  readonly floor: Stamp | undefined;
  readonly fields: readonly [name: string, value: unknown][];
  readonly droppedFields: readonly string[];
}

/** A value that cannot be stored. */
export interface Refusal {
  readonly code: 'NOT_CLONEABLE' | 'FILE_UNREADABLE';
  readonly row?: RowVersion<unknown>;
  readonly field?: string;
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
      if (rows.length <= 1)
        return void refused.push({ code: 'NOT_CLONEABLE', row: rows[0], cause });
      add({ rows: rows.slice(0, rows.length >> 1) });
      add({ rows: rows.slice(rows.length >> 1) });
    }
  };
  // The floor comes first, so that a lost block of this write is not taken for one that it replaces.
  if (flush.floor) add({ rows: [], floor: flush.floor });
  const packer = new Packer(add);
  for (const row of flush.rows) packer.add(row);
  packer.flush();

  for (const [field, value] of flush.fields) {
    const reason = dead.reasonIn(value);
    try {
      if (reason) refused.push({ code: 'FILE_UNREADABLE', field, cause: reason });
      else fields.put(value, field);
    } catch (cause) {
      refused.push({ code: 'NOT_CLONEABLE', field, cause });
    }
  }
  for (const field of flush.droppedFields) fields.delete(field);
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
  const names = flushes.flatMap(({ stores }) => [stores.recent, stores.fields]);
  const transaction = db.transaction(names, 'readwrite');
  const results = flushes.map((flush) => writeState(transaction, flush, dead));
  transaction.commit();
  await committed(transaction);
  return results.map((result) => result());
}
