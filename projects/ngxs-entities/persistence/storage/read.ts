import { Base } from 'ngxs-entities/internals';
import { rowsOf } from './edits';
import { Block, Stores, SUMMARY, Summary } from './format';
import { Entry, Records } from './records';
import { resultOf } from './requests';

/** What a block costs to load beyond its rows, counted in rows. One with a Blob wastes disk too. */
const BLOCK_WEIGHT = 4;
const LARGE_BLOCK_WEIGHT = 50;

export function weightOf({ rows, only, labels }: Block): number {
  if (labels !== undefined) return 0;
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
  /** Whether rows that were removed may still be on the disk. */
  hasResidue = false;
  fields: Entry<string, unknown>[] = [];
  /** The keys of the records of sync that the blocks name, and the records that were read. */
  readonly changedRecords = new Set<string>();
  records: Entry<string, unknown>[] = [];

  /** @param check Throws for an entity that is not valid. */
  constructor(
    public revision: number,
    check?: (entity: unknown) => void,
  ) {
    this.base = new Base((entity) => (check?.(entity), entity));
  }

  add(blocks: Entry<number, Block>[]): void {
    for (const [at, { key, value: block, error }] of blocks.entries()) {
      if (block?.records) {
        for (const record of block.records) this.changedRecords.add(record);
        continue;
      }
      this.isWritten = true;
      if (!block) {
        this.lost.set(blocks[at + 1]?.value?.labels ?? `block ${key}`, error);
        continue;
      }
      for (const row of rowsOf(block)) this.base.add(row);
      if (this.lost.size) for (const { id } of block.rows) this.lost.delete(`${id}`);
      if (!block.floor) continue;
      this.base.raiseFloor(block.floor);
      this.lost.clear();
    }
  }

  addRecent(blocks: Entry<number, Block>[]): void {
    this.add(blocks);
    this.revision = blocks.at(-1)?.key ?? this.revision;
    for (const { value } of blocks) {
      this.waste += value ? weightOf(value) : 0;
      this.hasResidue ||= !value || !!value.floor || value.rows.some(({ entity }) => !entity);
    }
  }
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
  const blocks = await new Records().all<number, Block>(store, after(stored.revision));
  if (blocks.some(({ value }) => value?.compacted)) return undefined;
  stored.addRecent(blocks);
  return stored;
}

export async function readAll(
  transaction: IDBTransaction,
  stores: Stores,
  check?: (entity: unknown) => void,
  records = new Records(),
): Promise<Stored> {
  const store = transaction.objectStore(stores.blocks);
  const recent = transaction.objectStore(stores.recent);
  const summary = await resultOf<Summary | undefined>(store.get(SUMMARY));
  const stored = new Stored(summary?.upTo ?? 0, check);
  const [blocks, recentBlocks, fields, untrimmed] = await Promise.all([
    records.all<number, Block>(store, after(0)),
    records.all<number, Block>(recent, after(stored.revision)),
    records.all<string, unknown>(transaction.objectStore(stores.fields)),
    // A compaction that was cut short has left these.
    resultOf(recent.count(IDBKeyRange.upperBound(stored.revision, true))),
  ]);
  stored.base.floor = summary?.floor;
  stored.add(blocks);
  const compacted = stored.base.versions.size;
  stored.addRecent(recentBlocks);
  stored.hasResidue ||= untrimmed > 0 || blocks.some(({ error }) => error);
  stored.waste -= stored.base.versions.size - compacted;
  stored.isWritten ||= !!summary && !summary.bare;
  return Object.assign(stored, { complete: true, fields });
}
