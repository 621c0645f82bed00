import { IDBPDatabase, IDBPTransaction } from 'idb';
import { CHANGES, FIELDS, ROWS, StoredChange } from './format';

/** Keys with their records, not yet checked. A row that was deleted has none. */
export type Entries = [key: string, record: unknown][];

export interface Snapshot {
  readonly rows: Entries;
  readonly fields: Entries;
  /** 0 if no row was ever written. */
  readonly revision: number;
}

export interface News {
  readonly rows: Entries;
  /** Whether these are all the rows there are. */
  readonly complete: boolean;
  readonly revision: number;
}

interface Readable {
  getAllKeys(range?: IDBKeyRange): Promise<IDBValidKey[]>;
  getAll(range?: IDBKeyRange): Promise<unknown[]>;
}

export async function entriesOf<K = string>(
  store: Readable,
  range?: IDBKeyRange,
): Promise<[K, unknown][]> {
  const [keys, records] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
  return keys.map((key, at) => [key as K, records[at]]);
}

function reading(db: IDBPDatabase, ...stores: string[]): IDBPTransaction<unknown, string[]> {
  const transaction = db.transaction(stores);
  // The request that failed tells of it.
  transaction.done.catch(() => undefined);
  return transaction;
}

export async function readAll(db: IDBPDatabase): Promise<Snapshot> {
  const transaction = reading(db, ROWS, FIELDS, CHANGES);
  const [rows, fields, revisions] = await Promise.all([
    entriesOf(transaction.objectStore(ROWS)),
    entriesOf(transaction.objectStore(FIELDS)),
    transaction.objectStore(CHANGES).getAllKeys(),
  ]);
  return { rows, fields, revision: (revisions.at(-1) ?? 0) as number };
}

/** The rows, as they are now, that were written after a revision by anyone else. */
export async function readNews(
  db: IDBPDatabase,
  since: number,
  own: ReadonlySet<number>,
): Promise<News> {
  const transaction = reading(db, ROWS, CHANGES);
  const store = transaction.objectStore(ROWS);
  const log = await entriesOf<number>(
    transaction.objectStore(CHANGES),
    IDBKeyRange.lowerBound(since, true),
  );
  const revision = log.at(-1)?.[0] ?? since;
  const lists = log.filter(([at]) => !own.has(at)).map(([, entry]) => (entry as StoredChange).keys);
  const complete = log.length !== revision - since || lists.includes(null);
  const rows: Entries = complete
    ? await entriesOf(store)
    : await Promise.all(
        Array.from(new Set((lists as string[][]).flat()), async (key) => [
          key,
          await store.get(key),
        ]),
      );
  return { rows, complete, revision };
}
