import type { EntityId } from './table';

/** The most keys that one hash slot takes, so that no choice of ids makes a lookup O(n). */
const LONGEST_CHAIN = 16;
/** The end of a chain. Entries count from 1, since a new typed array is all zeros. */
const END = 0;
const REMOVED = NaN;

/**
 * A hash table from key to rank, of a fixed capacity, that a bulk write fills. It has no object for
 * each key, which spares a load most of its allocations.
 */
export class PackedRanks {
  private constructor(
    /** Only edits made under this token may change it. */
    readonly owner: object | undefined,
    /** The first entry of each hash slot, and the one that follows each entry. */
    private readonly first: Int32Array,
    private readonly next: Int32Array,
    private readonly keys: EntityId[],
    private readonly ranks: Float64Array,
    private used = 0,
    /** How many keys have a rank. */
    public size = 0,
  ) {}

  static empty(capacity: number, owner?: object): PackedRanks {
    const length = capacity + 1;
    const first = new Int32Array(2 ** Math.ceil(Math.log2(length)));
    const keys = new Array<EntityId>(length);
    return new PackedRanks(owner, first, new Int32Array(length), keys, new Float64Array(length));
  }

  /** A copy in which ranks can change. It shares the keys, and so has no room for another. */
  withOwnRanks(owner: object): PackedRanks {
    const { first, next, keys, ranks, used, size } = this;
    return new PackedRanks(owner, first, next, keys, ranks.slice(0, used + 1), used, size);
  }

  get capacity(): number {
    return this.ranks.length - 1;
  }

  get isFull(): boolean {
    return this.used === this.capacity;
  }

  get(key: EntityId, hash: number): number | undefined {
    let entry = this.first[hash & (this.first.length - 1)];
    while (entry !== END && this.keys[entry] !== key) entry = this.next[entry];
    return entry === END || Number.isNaN(this.ranks[entry]) ? undefined : this.ranks[entry];
  }

  /** Sets or removes a rank, and says whether there was room for it. */
  set(key: EntityId, hash: number, rank: number | undefined): boolean {
    const slot = hash & (this.first.length - 1);
    let entry = this.first[slot];
    let length = 0;
    for (; entry !== END && this.keys[entry] !== key; length++) entry = this.next[entry];

    if (entry === END) {
      if (rank === undefined) return true;
      if (this.isFull || length === LONGEST_CHAIN) return false;
      entry = ++this.used;
      this.keys[entry] = key;
      this.next[entry] = this.first[slot];
      this.first[slot] = entry;
    } else if (!Number.isNaN(this.ranks[entry])) this.size--;

    this.ranks[entry] = rank ?? REMOVED;
    if (rank !== undefined) this.size++;
    return true;
  }

  forEach(visit: (key: EntityId, rank: number) => void): void {
    for (let entry = 1; entry <= this.used; entry++)
      if (!Number.isNaN(this.ranks[entry])) visit(this.keys[entry], this.ranks[entry]);
  }
}
