const MAX_SLOTS = 32;
const MIN_SLOTS = 8;

/** A counted B-tree. Versions share every node that an edit did not pass through. */
export interface Tree<V> {
  /** Items at height 0, subtrees above. */
  readonly slots: (V | Tree<V>)[];
  readonly height: number;
  size: number;
  last: V;
  /** Edits made under this token change the node in place; all others copy it. */
  readonly owner: object | undefined;
  /** The cached result of `highestId`. */
  max: number | undefined;
}

/** Negative for an item before the place that is sought, zero at it, positive after it. */
export type Probe<V> = (item: V) => number;

function itemAt<V>(slots: Tree<V>['slots'], height: number, slot: number): V {
  return height ? (slots[slot] as Tree<V>).last : (slots[slot] as V);
}

/** Spreads slots evenly over as few nodes as hold them. */
function pack<V>(all: Tree<V>['slots'], height: number, owner?: object): Tree<V>[] {
  const nodes: Tree<V>[] = [];
  const count = Math.ceil(all.length / MAX_SLOTS) || 1;
  for (let at = 0; at < count; at++) {
    // `slice` rounds both edges down.
    const slots = all.slice((at * all.length) / count, ((at + 1) * all.length) / count);
    let size = height ? 0 : slots.length;
    if (height) for (const slot of slots) size += (slot as Tree<V>).size;
    const last = itemAt(slots, height, slots.length - 1);
    nodes.push({ slots, height, size, last, owner, max: undefined });
  }
  return nodes;
}

/** The first slot that is not wholly before the place sought, or the slot count. */
function seek<V>({ slots, height }: Tree<V>, probe: Probe<V>): number {
  let low = 0;
  let high = slots.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (probe(itemAt(slots, height, middle)) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Builds a tree in O(n) from items that are already in order. */
export function buildTree<V>(slots: Tree<V>['slots'], height = 0, owner?: object): Tree<V> {
  const nodes = pack(slots, height, owner);
  return nodes.length > 1 ? buildTree(nodes, height + 1, owner) : nodes[0];
}

/** Puts `item` at the place sought, replacing what is there; `undefined` clears the place. */
export function editTree<V>(
  tree: Tree<V>,
  probe: Probe<V>,
  item: V | undefined,
  owner: object,
): Tree<V> {
  const root = editNode(tree, probe, item, owner);
  if (root.slots.length > MAX_SLOTS) return buildTree(root.slots, root.height, owner);
  return root.height && root.slots.length === 1 ? (root.slots[0] as Tree<V>) : root;
}

function editNode<V>(
  source: Tree<V>,
  probe: Probe<V>,
  item: V | undefined,
  owner: object,
): Tree<V> {
  const { height, size, last } = source;
  // Not a spread, which V8 runs far more slowly.
  const node: Tree<V> =
    source.owner === owner
      ? source
      : { slots: source.slots.slice(), height, size, last, owner, max: undefined };
  const { slots } = node;
  let at = seek(node, probe);

  if (height) {
    at = Math.min(at, slots.length - 1);
    const children = slots as Tree<V>[];
    node.size -= children[at].size;
    const child = (children[at] = editNode(children[at], probe, item, owner));
    node.size += child.size;
    if (child.slots.length > MAX_SLOTS || child.slots.length < MIN_SLOTS) {
      at = Math.max(at - 1, 0);
      slots.splice(
        at,
        2,
        ...pack(children[at].slots.concat(children[at + 1].slots), height - 1, owner),
      );
    }
  } else {
    const found = at < slots.length && !probe(slots[at] as V);
    if (item === undefined) slots.splice(at, +found);
    else if (found || at === slots.length) slots[at] = item;
    else slots.splice(at, 0, item);
    node.size = slots.length;
  }
  node.last = itemAt(slots, height, slots.length - 1);
  node.max = undefined;
  return node;
}

/** The item at the place sought, or else the next one. There must be such an item. */
export function findItem<V>(tree: Tree<V>, probe: Probe<V>): V {
  const slot = tree.slots[seek(tree, probe)];
  return tree.height ? findItem(slot as Tree<V>, probe) : (slot as V);
}

/** How many items come before the place sought. */
export function findIndex<V>(tree: Tree<V>, probe: Probe<V>): number {
  const at = seek(tree, probe);
  if (!tree.height) return at;
  if (at === tree.slots.length) return tree.size;
  const children = tree.slots as Tree<V>[];
  let index = findIndex(children[at], probe);
  for (let slot = 0; slot < at; slot++) index += children[slot].size;
  return index;
}

/** Writes every item into an array, from `at` on, and returns where they end. */
export function copyItems<V>({ slots, height }: Tree<V>, target: unknown[], at = 0): number {
  for (const slot of slots) {
    if (height) at = copyItems(slot as Tree<V>, target, at);
    else target[at++] = slot;
  }
  return at;
}

/** Maps the items from `start` up to `end`, in O(log n) plus their number. */
export function mapRange<V, R>(
  tree: Tree<V>,
  start: number,
  end: number,
  pick: (item: V) => R,
): R[] {
  const first = Math.max(start, 0);
  const picked = new Array<R>(Math.max(Math.min(end, tree.size) - first, 0));
  let count = 0;
  const visit = ({ slots, height }: Tree<V>, skip: number): void => {
    for (let at = height ? 0 : skip; at < slots.length && count < picked.length; at++) {
      if (height) {
        const child = slots[at] as Tree<V>;
        if (skip < child.size) visit(child, Math.max(skip, 0));
        skip -= child.size;
      } else picked[count++] = pick(slots[at] as V);
    }
  };
  visit(tree, first);
  return picked;
}
