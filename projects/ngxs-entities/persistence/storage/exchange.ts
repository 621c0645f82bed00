import { StoredRecords } from 'ngxs-entities/internals';
import { Stores } from './format';
import { interruptible } from './interruptible';
import { abort, committed, resultOf } from './requests';

/** A change of sync's records that depends on what they hold, with no other tab in between. */
export interface Exchange {
  readonly keys: readonly string[];
  decide(stored: StoredRecords): StoredRecords;
}

export async function exchange(
  db: IDBDatabase,
  stores: Stores,
  { keys, decide }: Exchange,
): Promise<void> {
  const transaction = interruptible(db, stores.sync, 'readwrite');
  const store = transaction.objectStore(stores.sync);
  const change = async (): Promise<void> => {
    const values = await Promise.all(keys.map((key) => resultOf<unknown>(store.get(key))));
    const stored = new Map(keys.map((key, at) => [key, values[at]]));
    for (const [key, value] of decide(stored)) store.put(value, key);
  };
  await Promise.all([change(), committed(transaction)]).catch((error: unknown) => {
    abort(transaction);
    throw error;
  });
}
