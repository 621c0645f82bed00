import { IDBPDatabase, unwrap } from 'idb';
import { CHANGES, FIELDS, ROWS, StoredChange, StoredRow } from './format';

/** A tab that is further behind than the log reaches, or than it lists, reads every row instead. */
const KEPT_CHANGES = 100;
const LISTED_KEYS = 1000;

export interface Flush {
  /** A row without a record is deleted. */
  readonly rows: [key: string, record: StoredRow | undefined][];
  readonly fields: [name: string, value: unknown][];
  readonly droppedFields: string[];
}

/** A value that IndexedDB could not clone. */
export interface Refusal {
  readonly store: typeof ROWS | typeof FIELDS;
  readonly key: string;
  readonly cause: unknown;
}

export interface Written {
  /** Missing if no row was written. */
  readonly revision: number | undefined;
  readonly refused: Refusal[];
}

/**
 * Writes in one transaction, which is on its way to commit before this returns: a page that is
 * closing gets no further turn. It uses no `idb` wrapper, which would make a promise for each row.
 */
export function write(db: IDBPDatabase, flush: Flush, knownRevision: number): Promise<Written> {
  const transaction = unwrap(db).transaction([ROWS, FIELDS, CHANGES], 'readwrite');
  const [rows, fields, changes] = [ROWS, FIELDS, CHANGES].map((name) =>
    transaction.objectStore(name),
  );
  const refused: Refusal[] = [];
  // One such value must not keep every other from being saved.
  const put = (store: IDBObjectStore, key: string, value: unknown): boolean => {
    try {
      store.put(value, key);
      return true;
    } catch (cause) {
      refused.push({ store: store === rows ? ROWS : FIELDS, key, cause });
      return false;
    }
  };

  const keys: string[] = [];
  for (const [key, record] of flush.rows) {
    if (record ? put(rows, key, record) : rows.delete(key)) keys.push(key);
  }
  for (const [name, value] of flush.fields) put(fields, name, value);
  for (const name of flush.droppedFields) fields.delete(name);

  const change: StoredChange = { keys: keys.length > LISTED_KEYS ? null : keys };
  const logged = keys.length ? changes.add(change) : undefined;
  // Trimming costs a request, so about one write in ten does it.
  if (logged && knownRevision > KEPT_CHANGES && Math.random() < 0.1)
    changes.delete(IDBKeyRange.upperBound(knownRevision - KEPT_CHANGES));
  transaction.commit();

  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve({ revision: logged?.result as number, refused });
    transaction.onabort = () => reject(transaction.error ?? new Error('The write was aborted'));
  });
}
