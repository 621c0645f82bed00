import { resultOf } from './requests';

/** A record, or else why it cannot be read. */
export interface Entry<K, V> {
  readonly key: K;
  readonly value?: V;
  readonly error?: unknown;
}

/** How many reads a large range is split into, so that the browser fetches one while we decode another. */
const SLICES = 16;
const MIN_SLICE = 32;

/** Whether a record's file has gone from the disk. Trying again cannot help with that. */
function isLost(error: unknown): boolean {
  const { name, message } = (error ?? {}) as Partial<Error>;
  // Older versions of Chromium have no name of their own for it.
  return (
    name === 'NotReadableError' ||
    name === 'NotFoundError' ||
    /large IndexedDB value/.test(`${message}`)
  );
}

/** Reads records, and asks only once for one that is lost. */
export class Records {
  /** The last revision of format 1 that what is known here takes account of. */
  revision = 0;
  private readonly lost = new Map<string, Map<IDBValidKey, unknown>>();
  private discoveries = 0;

  /**
   * Runs a transaction that reads and writes. Chromium does not commit one that has asked for a lost
   * record, though the error was handled. So it is run again, and then leaves that record out.
   */
  static async rewrite<R>(attempt: (records: Records) => Promise<R>): Promise<R> {
    for (const records = new Records(); ;) {
      const { discoveries } = records;
      try {
        return await attempt(records);
      } catch (error) {
        if (discoveries === records.discoveries) throw error;
      }
    }
  }

  /** The keys that are known to be lost, with the reasons. */
  lostIn({ name }: IDBObjectStore): Map<IDBValidKey, unknown> {
    const lost = this.lost.get(name) ?? new Map<IDBValidKey, unknown>();
    this.lost.set(name, lost);
    return lost;
  }

  async one<K extends IDBValidKey, V>(store: IDBObjectStore, key: K): Promise<Entry<K, V>> {
    const lost = this.lostIn(store);
    if (lost.has(key)) return { key, error: lost.get(key) };
    try {
      return { key, value: await resultOf<V>(store.get(key)) };
    } catch (error) {
      if (!isLost(error)) throw error;
      lost.set(key, error);
      this.discoveries++;
      return { key, error };
    }
  }

  async all<K extends IDBValidKey, V>(
    store: IDBObjectStore,
    range?: IDBKeyRange,
  ): Promise<Entry<K, V>[]> {
    const keys = (await resultOf(store.getAllKeys(range))) as K[];
    const size = Math.max(MIN_SLICE, Math.ceil(keys.length / SLICES));
    const slices = Array.from({ length: Math.ceil(keys.length / size) }, (_, at) =>
      this.slice<K, V>(store, keys.slice(at * size, (at + 1) * size)),
    );
    return (await Promise.all(slices)).flat();
  }

  /** One that is lost fails a read of its neighbours too, so then each is read alone. */
  private async slice<K extends IDBValidKey, V>(
    store: IDBObjectStore,
    keys: K[],
  ): Promise<Entry<K, V>[]> {
    const range = IDBKeyRange.bound(keys[0], keys.at(-1));
    const values = this.lostIn(store).size
      ? undefined
      : await resultOf<V[]>(store.getAll(range)).catch(() => undefined);
    if (values) return keys.map((key, at) => ({ key, value: values[at] }));
    return Promise.all(keys.map((key) => this.one<K, V>(store, key)));
  }
}
