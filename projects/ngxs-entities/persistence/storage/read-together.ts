import { Stores } from './format';
import { interruptible } from './interruptible';
import { readAll, readSince, Stored } from './read';
import { Records } from './records';

/** What one state has read so far. */
export interface Reader {
  readonly stores: Stores;
  /** It is missing until the state has loaded. */
  readonly revision?: number;
  check(entity: unknown): void;
}

/** Adds sync's records to what was read: all of them, or those that the new blocks name. */
async function withSyncRecords(
  transaction: IDBTransaction,
  { sync }: Stores,
  stored: Stored,
): Promise<Stored> {
  const [store, records] = [transaction.objectStore(sync), new Records()];
  stored.records = await (stored.complete
    ? records.all<string, unknown>(store)
    : Promise.all(Array.from(stored.changedRecords, (key) => records.one(store, key))));
  return stored;
}

async function readNew(
  transaction: IDBTransaction,
  { stores, revision, check }: Reader,
): Promise<Stored | undefined> {
  if (revision === undefined) return undefined;
  const stored = await readSince(transaction, stores, new Stored(revision, check));
  return stored && withSyncRecords(transaction, stores, stored);
}

async function readWhole(transaction: IDBTransaction, { stores, check }: Reader): Promise<Stored> {
  return withSyncRecords(transaction, stores, await readAll(transaction, stores, check));
}

/** Reads in one transaction, so that states which were saved together arrive together. */
export async function readTogether(db: IDBDatabase, readers: Reader[]): Promise<Stored[]> {
  if (readers.every(({ revision }) => revision !== undefined)) {
    // Without `blocks`, so as not to wait for a compaction.
    const transaction = interruptible(
      db,
      readers.flatMap(({ stores }) => [stores.recent, stores.sync]),
    );
    const recent = await Promise.all(readers.map((reader) => readNew(transaction, reader)));
    if (recent.every(Boolean)) return recent as Stored[];
  }
  const transaction = interruptible(
    db,
    readers.flatMap(({ stores }) => Object.values(stores)),
  );
  return Promise.all(
    readers.map(async (one) => (await readNew(transaction, one)) ?? readWhole(transaction, one)),
  );
}
