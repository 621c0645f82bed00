// A transaction that waits for its own results cannot end in a frozen page, and blocks other tabs.
import { abort } from './requests';

const underWay = new WeakMap<IDBDatabase, Set<IDBTransaction>>();

/** Starts a transaction that `interrupt` aborts. */
export function interruptible(
  db: IDBDatabase,
  names: string | string[],
  mode?: IDBTransactionMode,
): IDBTransaction {
  const transaction = db.transaction(names, mode);
  const all = underWay.get(db) ?? new Set();
  underWay.set(db, all.add(transaction));
  for (const end of ['complete', 'abort'])
    transaction.addEventListener(end, () => all.delete(transaction));
  return transaction;
}

export function interrupt(db: IDBDatabase): void {
  underWay.get(db)?.forEach(abort);
}
