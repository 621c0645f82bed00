import { Base, HORIZON, MAX_RETAINED, newestStamp, RowVersion } from 'ngxs-entities/internals';
import { rowsOf } from './edits';
import { Block, Stores, SUMMARY, Summary } from './format';
import { interruptible } from './interruptible';
import { addBlock, isScant, Packer } from './pack';
import { after, readSince, Stored } from './read';
import { Records } from './records';
import { abort, committed, resultOf } from './requests';

/** Says which versions to keep: live rows, and the tombstones that a request may still need. */
function keeper(base: Base<unknown>): (version: RowVersion<unknown>) => boolean {
  const horizon = (Date.now() - HORIZON) * 1000;
  let room = MAX_RETAINED;
  return (version) =>
    base.isLive(version) ||
    (!version.entity && newestStamp(version.stamps).time > horizon && room-- > 0);
}

/** Deletes records that follow one another with one request. It must hear of every key, in order. */
class Deletions {
  private run: IDBValidKey[] = [];

  constructor(private readonly store: IDBObjectStore) {}

  note(key: IDBValidKey, isDeleted: boolean): void {
    if (isDeleted) this.run.push(key);
    else this.flush();
  }

  flush(): void {
    if (this.run.length) this.store.delete(IDBKeyRange.bound(this.run[0], this.run.at(-1)));
    this.run = [];
  }
}

/** Merges recent rows into the blocks that hold them, one block at a time, so that no task is long. */
async function mergeInto(
  store: IDBObjectStore,
  { base, lost, revision, isWritten }: Stored,
  summary: Summary | undefined,
  records: Records,
): Promise<void> {
  if (summary?.floor) base.raiseFloor(summary.floor);
  const isKept = keeper(base);
  const withRecent = (row: RowVersion<unknown>): RowVersion<unknown> => {
    const recent = base.versions.get(`${row.id}`);
    if (!recent) return row;
    base.versions.delete(`${row.id}`);
    return base.merged(row, recent);
  };
  const packer = new Packer((block) => addBlock(store, block));
  const deletions = new Deletions(store);
  let previous: { isDeleted: boolean; error?: unknown } | undefined;

  for (const key of await resultOf(store.getAllKeys(after(0)))) {
    const { value: block, error } = await records.one<IDBValidKey, Block>(store, key);
    if (block?.labels !== undefined) {
      deletions.note(key, !!previous?.isDeleted);
      if (previous?.error && !base.versions.has(block.labels))
        lost.set(block.labels, previous.error);
      continue;
    }
    const held = block ? rowsOf(block) : [];
    const rows = held.map(withRecent).filter(isKept);
    const isSame = rows.length === held.length && rows.every((row, at) => row === held[at]);
    previous = { isDeleted: !block || !isSame || isScant(block), error };
    deletions.note(key, previous.isDeleted);
    if (previous.isDeleted) for (const row of rows) packer.add(row);
  }
  deletions.flush();
  for (const version of base.versions.values()) if (isKept(version)) packer.add(version);
  packer.flush();
  const bare = !isWritten && (summary?.bare ?? !summary);
  store.put(
    { upTo: revision, floor: base.floor, ...(bare && { bare }) } satisfies Summary,
    SUMMARY,
  );
}

/**
 * Moves the recent blocks of a state into `blocks`. Each of its transactions leaves the data whole,
 * and the long one does not lock `recent`, so writes go on meanwhile. It gives the rows it found lost.
 */
export function compact(
  db: IDBDatabase,
  stores: Stores,
  check: (entity: unknown) => void,
): Promise<ReadonlyMap<string, unknown>> {
  return Records.rewrite((records) => attempt(db, stores, check, records));
}

async function attempt(
  db: IDBDatabase,
  stores: Stores,
  check: (entity: unknown) => void,
  records: Records,
): Promise<ReadonlyMap<string, unknown>> {
  const summaryIn = (transaction: IDBTransaction): Promise<Summary | undefined> =>
    resultOf(transaction.objectStore(stores.blocks).get(SUMMARY));

  const reading = interruptible(db, [stores.blocks, stores.recent]);
  const upTo = (await summaryIn(reading))?.upTo ?? 0;
  const recent = new Stored(upTo, check);
  await readSince(reading, stores, recent);

  const merging = interruptible(db, stores.blocks, 'readwrite');
  const merge = async (): Promise<boolean> => {
    const summary = await summaryIn(merging);
    // Another tab has compacted meanwhile, and may have dropped tombstones that these rows need.
    if ((summary?.upTo ?? 0) !== upTo) return false;
    await mergeInto(merging.objectStore(stores.blocks), recent, summary, records);
    return true;
  };
  const [isMerged] = await Promise.all([merge(), committed(merging)]).catch((error: unknown) => {
    abort(merging);
    throw error;
  });
  if (!isMerged) return attempt(db, stores, check, records);

  const trimming = db.transaction(stores.recent, 'readwrite');
  const store = trimming.objectStore(stores.recent);
  store.delete(IDBKeyRange.upperBound(recent.revision));
  if (recent.revision) store.put({ rows: [], compacted: true } satisfies Block, recent.revision);
  await committed(trimming);
  return recent.lost;
}
