const BITS = 4;
const MASK = (1 << BITS) - 1;
const HASH_BITS = 30;
const STRIDE = 3;
const MAX_BUCKET = 32 * STRIDE;

/** Flat triples of hash, key and rank, which take a third of the memory of an object each. */
type Bucket = (number | string)[];

/** An immutable hash trie from key to rank. */
export interface RankIndex {
  readonly children: (RankIndex | Bucket)[];
  /** Edits made under this token change the node in place; all others copy it. */
  readonly owner: object | undefined;
  /** A bit for each bucket that was copied under that token too. */
  ownBuckets: number;
}

const NO_ENTRIES: Bucket = [];

export function emptyIndex(owner?: object): RankIndex {
  return { children: new Array<Bucket>(MASK + 1).fill(NO_ENTRIES), owner, ownBuckets: 0 };
}

/** FNV-1a, cut to 30 bits so that it stays a small integer in every engine. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) & ((1 << HASH_BITS) - 1);
}

function isBucket(node: RankIndex | Bucket): node is Bucket {
  return Array.isArray(node);
}

function locate(bucket: Bucket, hash: number, key: string): number {
  for (let at = 0; at < bucket.length; at += STRIDE) {
    if (bucket[at] === hash && bucket[at + 1] === key) return at;
  }
  return -1;
}

export function getRank(index: RankIndex, key: string): number | undefined {
  const hash = hashOf(key);
  let node: RankIndex | Bucket = index;
  for (let shift = 0; !isBucket(node); shift += BITS) node = node.children[(hash >> shift) & MASK];
  const at = locate(node, hash, key);
  return at < 0 ? undefined : (node[at + 2] as number);
}

/** Sets the rank of a key; `undefined` removes the key. */
export function setRank(
  index: RankIndex,
  key: string,
  rank: number | undefined,
  owner: object,
): RankIndex {
  return put(index, 0, hashOf(key), key, rank, owner);
}

function put(
  source: RankIndex,
  shift: number,
  hash: number,
  key: string,
  rank: number | undefined,
  owner: object,
): RankIndex {
  const node =
    source.owner === owner ? source : { children: source.children.slice(), owner, ownBuckets: 0 };
  const slot = (hash >> shift) & MASK;
  const below = shift + BITS;
  let child = node.children[slot];

  if (isBucket(child)) {
    const bucket = node.ownBuckets & (1 << slot) ? child : (child = child.slice());
    node.ownBuckets |= 1 << slot;
    const at = locate(bucket, hash, key);
    if (rank === undefined) {
      if (at >= 0) bucket.splice(at, STRIDE);
    } else if (at >= 0) bucket[at + 2] = rank;
    else if (bucket.push(hash, key, rank) > MAX_BUCKET && below < HASH_BITS) {
      child = emptyIndex(owner);
      for (let from = 0; from < bucket.length; from += STRIDE) {
        put(
          child,
          below,
          bucket[from] as number,
          bucket[from + 1] as string,
          bucket[from + 2] as number,
          owner,
        );
      }
    }
  } else child = put(child, below, hash, key, rank, owner);

  node.children[slot] = child;
  return node;
}
