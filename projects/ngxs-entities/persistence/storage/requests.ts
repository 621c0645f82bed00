/** The result of a read. Its failure leaves the transaction alive, so that the rest can be read. */
export function resultOf<V>(request: IDBRequest<V>): Promise<V> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = (event) => {
      event.preventDefault();
      event.stopPropagation();
      reject(request.error);
    };
  });
}

export function committed(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error ?? new Error('The write was aborted'));
  });
}

export function abort(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}

/** A record, or else why it cannot be read. */
export interface Entry<K, V> {
  readonly key: K;
  readonly value?: V;
  readonly error?: unknown;
}

export function entryOf<K extends IDBValidKey, V>(
  store: IDBObjectStore,
  key: K,
): Promise<Entry<K, V>> {
  return resultOf<V>(store.get(key)).then(
    (value) => ({ key, value }),
    (error: unknown) => {
      if (isLost(error)) return { key, error };
      throw error;
    },
  );
}

/** Whether a record's file has gone from the disk. Trying again cannot help with that. */
function isLost(error: unknown): boolean {
  const { name, message } = (error ?? {}) as Partial<Error>;
  // Chromium before 130 has no name of its own for it.
  return (
    name === 'NotReadableError' ||
    name === 'NotFoundError' ||
    /large IndexedDB value/.test(`${message}`)
  );
}

/** The records of a store. One that is lost fails a read of all, so then each is read alone. */
export async function entriesOf<K extends IDBValidKey, V>(
  store: IDBObjectStore,
  range?: IDBKeyRange,
): Promise<Entry<K, V>[]> {
  const [keys, values] = await Promise.all([
    resultOf(store.getAllKeys(range)) as Promise<K[]>,
    resultOf<V[]>(store.getAll(range)).catch(() => undefined),
  ]);
  if (values) return keys.map((key, at) => ({ key, value: values[at] }));
  return Promise.all(keys.map((key) => entryOf<K, V>(store, key)));
}
