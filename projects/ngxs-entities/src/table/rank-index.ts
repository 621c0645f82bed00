const BITS = 4;
const MASK = 0b1111;
const STRIDE = 3;

/** An immutable hash trie from key to rank. */
export interface RankIndex {
  /**
   * A branch holds tries. A bucket holds flat triples of hash, key and rank, which take a third of
   * the memory of an object each.
   */
  readonly slots: (RankIndex | number | string)[];
  readonly branch: boolean;
  /** Edits made under this token change the node in place; all others copy it. */
  readonly owner: object | undefined;
}

export function emptyIndex(): RankIndex {
  return { slots: [], branch: false, owner: undefined };
}

/** A polynomial hash, cut to 30 bits so that it stays a small integer in every engine. */
function hashOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++)
    hash = (Math.imul(hash, 131) + key.charCodeAt(at)) & (2 ** 30 - 1);
  return hash;
}

/** Where a bucket holds a key, or else its end. */
function locate(slots: RankIndex['slots'], hash: number, key: string): number {
  let at = 0;
  while (at < slots.length && (slots[at] !== hash || slots[at + 1] !== key)) at += STRIDE;
  return at;
}

export function getRank(node: RankIndex, key: string): number | undefined {
  const hash = hashOf(key);
  for (let shift = 0; node.branch; shift += BITS)
    node = node.slots[(hash >> shift) & MASK] as RankIndex;
  return node.slots[locate(node.slots, hash, key) + 2] as number | undefined;
}

/** Sets the rank of a key; `undefined` removes the key. */
export function setRank(
  source: RankIndex,
  key: string,
  rank: number | undefined,
  owner: object,
  hash = hashOf(key),
  shift = 0,
): RankIndex {
  const node =
    source.owner === owner ? source : { slots: source.slots.slice(), branch: source.branch, owner };
  const { slots, branch } = node;
  const at = branch ? (hash >> shift) & MASK : locate(slots, hash, key);

  if (branch) slots[at] = setRank(slots[at] as RankIndex, key, rank, owner, hash, shift + BITS);
  else if (rank === undefined) slots.splice(at, STRIDE);
  else if (at < slots.length) slots[at + 2] = rank;
  else if (slots.push(hash, key, rank) > 32 * STRIDE && shift < 30) {
    // The bucket is full, and the hash has bits left to tell its keys apart.
    const split = { slots: new Array(MASK + 1).fill(emptyIndex()), branch: true, owner };
    for (let at = 0; at < slots.length; at += STRIDE)
      setRank(
        split,
        slots[at + 1] as string,
        slots[at + 2] as number,
        owner,
        slots[at] as number,
        shift,
      );
    return split;
  }
  return node;
}
