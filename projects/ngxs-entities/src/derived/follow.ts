import { StateSelector } from 'ngxs-entities/internals';
import { combine } from './combine';
import { Change, changesBetween, Rows } from './rows';

/** Past this share of the rows, building anew is cheaper than applying each change. */
const REBUILD_SHARE = 0.25;
const ALWAYS_APPLY = 16;

/** Something derived from tables, which can follow them to any other version, older or newer. */
export interface Derived<T> {
  /** Takes each input's changes and new version. After it has thrown, it is not called again. */
  apply(changes: Change<T>[][], inputs: Rows<T>[]): void;
}

function catchUp<T>(derived: Derived<T>, from: Rows<T>[], to: Rows<T>[]): boolean {
  const limit = to.reduce((sum, { tree }) => sum + tree.size * REBUILD_SHARE, ALWAYS_APPLY);
  if (to.some(({ tree }, at) => Math.abs(tree.size - from[at].tree.size) > limit)) return false;
  const changes = to.map((rows, at) => changesBetween(from[at], rows));
  if (changes.some(({ length }) => length > limit)) return false;
  try {
    derived.apply(changes, to);
    return true;
  } catch {
    // The cause may be a row that has just left. If it is still there, building anew throws too.
    return false;
  }
}

/**
 * A selector of one derived value for each store, which catches up with its inputs when it is read.
 * `build` is given the value that it replaces, so that unchanged rows can keep their identity.
 */
export function follow<T, D extends Derived<T>>(
  inputs: StateSelector<Rows<T>>[],
  build: (inputs: Rows<T>[], previous: D | undefined) => D,
): StateSelector<D> {
  return combine(inputs, () => {
    let derived: D | undefined;
    /** The versions that `derived` agrees with. There are none while it is half changed. */
    let seen: Rows<T>[] | undefined;
    return (next: Rows<T>[]) => {
      if (derived && seen?.every(({ tree }, at) => tree === next[at].tree)) return derived;
      const from = seen;
      seen = undefined;
      if (!derived || !from || !catchUp(derived, from, next)) derived = build(next, derived);
      seen = next;
      return derived;
    };
  });
}

/** `follow` for a value that is itself a table. */
export function followRows<T, R>(
  inputs: StateSelector<Rows<T>>[],
  build: (inputs: Rows<T>[], previous: Rows<R> | undefined) => Derived<T> & { rows: Rows<R> },
): StateSelector<Rows<R>> {
  type Step = ReturnType<typeof build>;
  const step = follow<T, Step>(inputs, (next, previous) => build(next, previous?.rows));
  return combine<[Step], Rows<R>>([step], () => (values) => values[0].rows);
}
