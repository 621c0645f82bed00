const BITS = 4;
const MASK = (1 << BITS) - 1;
const HASH_BITS = 30;
const STRIDE = 3;
const MAX_BUCKET = 16 * STRIDE;

/** Flat triples of hash, key and rank, which take a third of the memory of an object each. */
type Bucket = readonly (number | string)[];

/** An immutable hash trie from key to rank. */
export interface RankIndex {
  readonly children: (RankIndex | Bucket)[];
  /** Edits made under this token change the node in place; all others copy it. */
  readonly owner: object | undefined;
}

const NO_ENTRIES: Bucket = [];

export function emptyIndex(owner?: object): RankIndex {
  return { children: new Array<Bucket>(MASK + 1).fill(NO_ENTRIES), owner };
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
  return edit(index, 0, hashOf(key), key, rank, owner) as RankIndex;
}

function edit(
  source: RankIndex | Bucket,
  shift: number,
  hash: number,
  key: string,
  rank: number | undefined,
  owner: object,
): RankIndex | Bucket {
  if (!isBucket(source)) {
    const node = source.owner === owner ? source : { children: source.children.slice(), owner };
    const slot = (hash >> shift) & MASK;
    node.children[slot] = edit(node.children[slot], shift + BITS, hash, key, rank, owner);
    return node;
  }

  // `concat` and `slice` allocate exactly; `push` would leave most of each bucket unused.
  const at = locate(source, hash, key);
  let bucket = at < 0 ? source : source.slice(0, at).concat(source.slice(at + STRIDE));
  if (rank !== undefined) bucket = bucket.concat([hash, key, rank]);
  if (bucket.length <= MAX_BUCKET || shift >= HASH_BITS) return bucket;

  const branch = emptyIndex(owner);
  for (let from = 0; from < bucket.length; from += STRIDE) {
    const slot = ((bucket[from] as number) >> shift) & MASK;
    branch.children[slot] = (branch.children[slot] as Bucket).concat(
      bucket.slice(from, from + STRIDE),
    );
  }
  return branch;
}
