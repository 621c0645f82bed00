const BITS = 4;
const MASK = 0b1111;
const STRIDE = 3;

/**
 * An immutable hash trie from key to rank. The slots of a branch are tries, and those of a bucket
 * are triples of hash, key and rank. Flat arrays spare memory, and a cache miss at each level.
 * Edits made under a node's `owner` change it in place; all others copy it.
 */
export type RankIndex = [owner: object | undefined, ...slots: (RankIndex | number | string)[]];

export function emptyIndex(): RankIndex {
  return [undefined];
}

function isBranch(node: RankIndex): boolean {
  return typeof node[1] === 'object';
}

/** A polynomial hash, cut to 30 bits so that it stays a small integer in every engine. */
function hashOf(key: string): number {
  let hash = 0;
  for (let at = 0; at < key.length; at++)
    hash = (Math.imul(hash, 131) + key.charCodeAt(at)) & (2 ** 30 - 1);
  return hash;
}

/** Where a bucket holds a key, or else its end. */
function locate(bucket: RankIndex, hash: number, key: string): number {
  let at = 1;
  while (at < bucket.length && (bucket[at] !== hash || bucket[at + 1] !== key)) at += STRIDE;
  return at;
}

export function getRank(node: RankIndex, key: string): number | undefined {
  const hash = hashOf(key);
  for (let shift = 0; isBranch(node); shift += BITS)
    node = node[((hash >> shift) & MASK) + 1] as RankIndex;
  return node[locate(node, hash, key) + 2] as number | undefined;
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
  const node = source[0] === owner ? source : (source.slice() as RankIndex);
  node[0] = owner;
  const at = isBranch(node) ? ((hash >> shift) & MASK) + 1 : locate(node, hash, key);

  if (isBranch(node))
    node[at] = setRank(node[at] as RankIndex, key, rank, owner, hash, shift + BITS);
  else if (rank === undefined) node.splice(at, STRIDE);
  else if (at < node.length) node[at + 2] = rank;
  else if (node.push(hash, key, rank) > 1 + 32 * STRIDE && shift < 30) {
    // The bucket is full, and the hash has bits left to tell its keys apart.
    const branch: RankIndex = [owner, ...new Array(MASK + 1).fill(emptyIndex())];
    for (let at = 1; at < node.length; at += STRIDE)
      setRank(
        branch,
        node[at + 1] as string,
        node[at + 2] as number,
        owner,
        node[at] as number,
        shift,
      );
    return branch;
  }
  return node;
}
