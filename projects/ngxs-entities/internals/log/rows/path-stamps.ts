import { setField } from '../../model/plain-object';
import { fieldOf, Path, withValues } from './paths';
import { ownField } from './same-value';
import { compareVersioned, Stamp } from './stamp';

/** When each value of an entity was set. */
export interface PathStamps {
  /** When this value was set whole. Without it, the value is as old as the object that holds it. */
  readonly at?: Stamp;
  /** The fields that were set later than that. */
  readonly in?: Record<string, PathStamps>;
}

/** An entity, or a value in one, with its stamps. */
export interface Stamped {
  readonly value: unknown;
  readonly stamps: PathStamps | undefined;
}

function inField(stamps: PathStamps | undefined, key: string): PathStamps | undefined {
  return ownField(stamps?.in, key) as PathStamps | undefined;
}

export function stampPaths(paths: readonly Path[], stamp: Stamp): PathStamps {
  type Node = { at?: Stamp; in?: Record<string, Node> };
  const root: Node = {};
  for (const path of paths) {
    let node = root;
    for (const key of path) {
      if (node.at) break;
      if (!inField(node, key)) setField((node.in ??= {}), key, {});
      node = inField(node, key) as Node;
    }
    node.at = stamp;
    if (node.in) delete node.in;
  }
  return root;
}

/** The highest stamp of the value on a path, and of all that is in it. */
export function stampAt(
  stamps: PathStamps | undefined,
  path: Path,
  compare = compareVersioned,
): Stamp | undefined {
  if (!path.length) return highestIn(stamps, compare);
  const inner = stampAt(inField(stamps, path[0]), path.slice(1), compare);
  return compare(inner, stamps?.at) > 0 ? inner : stamps?.at;
}

/** The highest stamp of a value, and of all that is in it. */
export function highestIn(
  stamps: PathStamps | undefined,
  compare = compareVersioned,
): Stamp | undefined {
  let highest = stamps?.at;
  for (const key in stamps?.in) {
    const stamp = highestIn(inField(stamps, key), compare);
    if (compare(stamp, highest) > 0) highest = stamp;
  }
  return highest;
}

export function mapStamps(stamps: PathStamps, change: (stamp: Stamp) => Stamp): PathStamps {
  const fields = Object.entries(stamps.in ?? {}).map(([key, one]) => [key, mapStamps(one, change)]);
  return { at: stamps.at && change(stamps.at), in: Object.fromEntries(fields) };
}

/**
 * Takes each path from the side that has the higher stamp on it, and from `a` if they are equal.
 * `decided` hears how each explicit stamp compared, which tells whether one side had it all.
 */
export function mergeStamped(a: Stamped, b: Stamped, decided: (order: number) => void): Stamped {
  const merge = (a: Stamped, aboveA: Stamp | undefined, b: Stamped, aboveB?: Stamp): Stamped => {
    const [atA, atB] = [a.stamps?.at ?? aboveA, b.stamps?.at ?? aboveB];
    const order = compareVersioned(atA, atB);
    decided(order);
    const winner = order >= 0 ? a : b;
    if (!a.stamps?.in && !b.stamps?.in) return winner;

    const values: [string, unknown][] = [];
    let fields: Record<string, PathStamps> | undefined;
    for (const key of Object.keys({ ...a.stamps?.in, ...b.stamps?.in })) {
      const inner = (side: Stamped): Stamped => ({
        value: fieldOf(side.value, key),
        stamps: inField(side.stamps, key),
      });
      const { value, stamps } = merge(inner(a), atA, inner(b), atB);
      if (!stamps) continue;
      values.push([key, value]);
      setField((fields ??= {}), key, stamps);
    }
    const at = winner.stamps?.at;
    const stamps = fields ? { ...(at && { at }), in: fields } : at && { at };
    return { value: withValues(winner.value, values), stamps };
  };
  return merge(a, undefined, b);
}
