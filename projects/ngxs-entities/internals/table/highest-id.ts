import { Row } from './table';
import { Tree } from './tree';

/** The highest id that is a number or spells one, rounded down, or -1. Each node caches its own. */
export function highestId(tree: Tree<Row<unknown>>): number {
  return (tree.max ??= Math.max(
    -1,
    ...tree.slots.map((slot) => {
      if (tree.height) return highestId(slot as Tree<Row<unknown>>);
      const { id } = slot as Row<unknown>;
      // Past the safe range, adding one no longer gives a new number.
      return /^\d+(\.\d+)?$/.test(`${id}`) && +id < 2 ** 53 - 1 ? Math.floor(+id) : -1;
    }),
  ));
}
