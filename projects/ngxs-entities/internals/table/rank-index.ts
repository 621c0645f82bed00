import { isBulk } from './bulk';
import { hashOf, keyOf } from './id-hash';
import { PackedRanks } from './packed-ranks';
import type { EntityId } from './table';
import { buildTree, editTree, findItem, mapRange, Probe } from './tree';

interface Entry {
  readonly hash: number;
  readonly key: EntityId;
  /** Without a rank, the entry hides that of `packed`. */
  readonly rank: number | undefined;
}

const NONE_PACKED = /* @__PURE__ */ PackedRanks.empty(0);
const NO_ENTRIES = /* @__PURE__ */ buildTree<Entry>([]);

/** Orders by hash, which is quick to compare, and then by key, with numbers before strings. */
function atKey(key: EntityId, hash: number): Probe<Entry> {
  return (entry) => {
    if (entry.hash !== hash) return entry.hash - hash;
    if (entry.key === key) return 0;
    if (typeof entry.key !== typeof key) return typeof key === 'number' ? 1 : -1;
    return entry.key < key ? -1 : 1;
  };
}

/**
 * An immutable map from id to rank. The last bulk write left a packed hash table, which versions
 * share. A sorted tree on top holds what has changed since, and the keys that collided too often.
 */
export class RankIndex {
  private edits = 0;

  /** @param owner Edits made under this token change the index in place; all others copy it. */
  constructor(
    private readonly owner?: object,
    private packed = NONE_PACKED,
    private sorted = NO_ENTRIES,
  ) {}

  get(id: EntityId): number | undefined {
    if (!this.packed.size && !this.sorted.size) return undefined;
    const key = keyOf(id);
    const hash = hashOf(key);
    const entry = this.entry(key, hash);
    return entry ? entry.rank : this.packed.get(key, hash);
  }

  /** The index with this rank for an id; `undefined` removes it. `expected` edits may follow. */
  with(id: EntityId, rank: number | undefined, owner: object, expected = 0): RankIndex {
    const index = this.owner === owner ? this : new RankIndex(owner, this.packed, this.sorted);
    const { packed, sorted } = index;
    const size = packed.size + sorted.size;
    if (packed.owner !== owner) {
      const edits = Math.max(++index.edits, expected);
      if (isBulk(edits, size)) {
        if (rank === undefined) index.packed = packed.withOwnRanks(owner);
        else index.pack(size + edits, owner);
      }
    } else if (packed.isFull && rank !== undefined) index.pack(size * 2 + 1, owner);
    index.set(keyOf(id), rank, owner);
    return index;
  }

  /** Lets go of the room that a bulk write did not use, or that its removals left. */
  trim(owner: object): void {
    const size = this.packed.size + this.sorted.size;
    if (this.packed.owner === owner && size < this.packed.capacity / 4) this.pack(size, owner);
  }

  private entry(key: EntityId, hash: number): Entry | undefined {
    if (!this.sorted.size) return undefined;
    const probe = atKey(key, hash);
    if (probe(this.sorted.last) < 0) return undefined;
    const entry = findItem(this.sorted, probe);
    return entry.key === key ? entry : undefined;
  }

  private set(key: EntityId, rank: number | undefined, owner: object): void {
    const { packed } = this;
    const hash = hashOf(key);
    if (packed.owner === owner && !this.entry(key, hash) && packed.set(key, hash, rank)) return;
    const needed = rank !== undefined || packed.get(key, hash) !== undefined;
    const entry = needed ? { hash, key, rank } : undefined;
    this.sorted = editTree(this.sorted, atKey(key, hash), entry, owner);
  }

  private pack(capacity: number, owner: object): void {
    const { packed, sorted } = this;
    this.packed = PackedRanks.empty(capacity, owner);
    this.sorted = NO_ENTRIES;
    packed.forEach((key, rank) => this.set(key, rank, owner));
    mapRange(sorted, 0, Infinity, ({ key, rank }) => this.set(key, rank, owner));
  }
}
