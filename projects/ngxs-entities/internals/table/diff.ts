import { Row, Table } from './table';
import { Tree } from './tree';

/** The rows that only one of two tables has, each list in its table's order. */
interface RowDiff<T> {
  readonly gone: Row<T>[];
  readonly came: Row<T>[];
}

/**
 * Compares two tables level by level and drops the nodes they share, so the time follows the size
 * of the difference. A row whose entity or rank changed is in both lists.
 */
export function diffRows<T>(before: Table<T>, after: Table<T>): RowDiff<T> {
  type Node = Tree<Row<T>>;
  let left: (Node | Row<T>)[] = [before.tree];
  let right: (Node | Row<T>)[] = [after.tree];

  for (let height = Math.max(before.tree.height, after.tree.height); height >= 0; height--) {
    const inLeft = height <= before.tree.height;
    const inRight = height <= after.tree.height;
    if (inLeft && inRight) {
      [left, right] = unshared(left as Node[], right as Node[], (node) => node.last?.rank);
    }
    if (inLeft) left = slotsOf(left as Node[]);
    if (inRight) right = slotsOf(right as Node[]);
  }

  const [gone, came] = unshared(
    left as Row<T>[],
    right as Row<T>[],
    (row) => row.rank,
    (a, b) => a.rank === b.rank && a.entity === b.entity && a.id === b.id,
  );
  return { gone, came };
}

function slotsOf<V>(nodes: Tree<V>[]): Tree<V>['slots'] {
  if (nodes.length === 1) return nodes[0].slots;
  const slots: Tree<V>['slots'] = [];
  for (const node of nodes) slots.push(...node.slots);
  return slots;
}

/** Walks two lists that are ordered by rank, and keeps what they do not have in common. */
function unshared<V>(
  left: V[],
  right: V[],
  rankOf: (item: V) => number,
  alike?: (a: V, b: V) => boolean,
): [V[], V[]] {
  const onlyLeft: V[] = [];
  const onlyRight: V[] = [];
  let l = 0;
  let r = 0;
  while (l < left.length && r < right.length) {
    if (left[l] === right[r] || alike?.(left[l], right[r])) {
      l++;
      r++;
    } else if (rankOf(left[l]) < rankOf(right[r])) onlyLeft.push(left[l++]);
    else onlyRight.push(right[r++]);
  }
  while (l < left.length) onlyLeft.push(left[l++]);
  while (r < right.length) onlyRight.push(right[r++]);
  return [onlyLeft, onlyRight];
}
