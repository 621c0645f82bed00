import { Base } from 'ngxs-entities/internals';
import { Block, ONLY, Stores, SUMMARY, Summary } from './format';
import { entriesOf, Entry, resultOf } from './requests';

/** What a block costs to load beyond its rows, counted in rows. One with a Blob wastes disk too. */
const BLOCK_WEIGHT = 4;
const LARGE_BLOCK_WEIGHT = 50;

export function weightOf({ rows, only }: Block): number {
  return rows.length + (only === undefined ? BLOCK_WEIGHT : LARGE_BLOCK_WEIGHT);
}

/** Blocks, merged row by row. */
export class Stored {
  readonly base: Base<unknown>;
  /** The rows whose latest block is lost, with the reason. */
  readonly lost = new Map<string, unknown>();
  /** The weight of the blocks that were read, less what any compaction would leave of it. */
  waste = 0;
  /** Whether these are all the rows there are. */
  complete = false;
  /** Whether any row was ever written. */
  isWritten = false;
  fields: Entry<string, unknown>[] = [];

  /** @param check Throws for an entity that is not valid. */
  constructor(
    public revision: number,
    check?: (entity: unknown) => void,
  ) {
    this.base = new Base((entity) => (check?.(entity), entity));
  }

  async add(store: IDBObjectStore, blocks: Entry<number, Block>[]): Promise<void> {
    const names = blocks.some(({ error }) => error) ? await namesIn(store) : undefined;
    for (const { key, value: block, error } of blocks) {
      this.isWritten = true;
      if (!block) {
        this.lost.set(names?.get(key) ?? `block ${key}`, error);
        continue;
      }
      for (const row of block.rows) this.base.add(row);
      if (this.lost.size) for (const { id } of block.rows) this.lost.delete(`${id}`);
      if (!block.floor) continue;
      this.base.raiseFloor(block.floor);
      this.lost.clear();
    }
  }
}

/** The row of each block that holds one alone. */
export function namesIn(store: IDBObjectStore): Promise<Map<IDBValidKey, string>> {
  const names = new Map<IDBValidKey, string>();
  const request = store.index(ONLY).openKeyCursor();
  return new Promise((resolve, reject) => {
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const cursor = request.result;
      if (!cursor) return resolve(names);
      names.set(cursor.primaryKey, cursor.key as string);
      cursor.continue();
    };
  });
}

export function after(revision: number): IDBKeyRange {
  return IDBKeyRange.bound(revision, Infinity, true);
}

/** The blocks after a revision. It gives nothing if some of them have been compacted. */
export async function readSince(
  transaction: IDBTransaction,
  { recent }: Stores,
  stored: Stored,
): Promise<Stored | undefined> {
  const store = transaction.objectStore(recent);
  const blocks = await entriesOf<number, Block>(store, after(stored.revision));
  if (blocks.some(({ value }) => value?.compacted)) return undefined;
  await stored.add(store, blocks);
  stored.revision = blocks.at(-1)?.key ?? stored.revision;
  for (const { value } of blocks) stored.waste += value ? weightOf(value) : 0;
  return stored;
}

export async function readAll(
  transaction: IDBTransaction,
  stores: Stores,
  check?: (entity: unknown) => void,
): Promise<Stored> {
  const store = transaction.objectStore(stores.blocks);
  const [summary, blocks, fields] = await Promise.all([
    resultOf<Summary | undefined>(store.get(SUMMARY)),
    entriesOf<number, Block>(store, after(0)),
    entriesOf<string, unknown>(transaction.objectStore(stores.fields)),
  ]);
  const stored = new Stored(summary?.upTo ?? 0, check);
  stored.base.floor = summary?.floor;
  await stored.add(store, blocks);
  const compacted = stored.base.versions.size;
  await readSince(transaction, stores, stored);
  stored.waste -= stored.base.versions.size - compacted;
  stored.isWritten ||= !!summary;
  return Object.assign(stored, { complete: true, fields });
}
