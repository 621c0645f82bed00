import { keyOf } from './id-hash';
import { EntityId, Row } from './table';
import { Tree } from './tree';

function numberIn(id: EntityId): number {
  const key = keyOf(id);
  if (typeof key === 'number') return key;
  // Past the safe range, adding one no longer gives a new number.
  return /^\d+(\.\d+)?$/.test(key) && +key < Number.MAX_SAFE_INTEGER ? Math.floor(+key) : -1;
}

/** The highest id that is a number or spells one, rounded down, or -1. Each node caches its own. */
export function highestId(tree: Tree<Row<unknown>>): number {
  if (tree.max !== undefined) return tree.max;
  let max = -1;
  for (const slot of tree.slots) {
    const value = tree.height
      ? highestId(slot as Tree<Row<unknown>>)
      : numberIn((slot as Row<unknown>).id);
    max = Math.max(max, value);
  }
  return (tree.max = max);
}
