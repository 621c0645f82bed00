import { sameItems } from '../model/plain-object';
import { diffRows } from '../table/diff';
import { atRank, entityOf, Row, Table } from '../table/table';
import { findIndex } from '../table/tree';

/** Past this many rows that come or go, shifting the list for each costs more than listing anew. */
const MOST_SPLICES = 8;
/** Past this share of changed rows, finding the place of each does. */
const MOST_CHANGED = 0.05;

/**
 * Lists the entities of each table that it is given, and gives the same list while they stay the
 * same. A small change costs one copy of an array, where walking the tree would visit every row.
 */
export function entityLister<T>(): (table: Table<T>) => T[] {
  let listed = new Table<T>();
  // Subscribers sort what they are given in place, so the list to build on is never handed out.
  let own: T[] = [];
  let given: T[] = [];

  return (table) => {
    if (table === listed) return given;
    let changed = patchList(own, listed, table);
    if (changed === undefined) {
      const next = table.map(entityOf);
      changed = !sameItems(own, next);
      own = next;
    }
    listed = table;
    return changed ? (given = own.slice()) : given;
  };
}

/** Brings the list up to date and says whether it changed; or gives nothing, if that would not pay. */
function patchList<T>(list: T[], before: Table<T>, after: Table<T>): boolean | undefined {
  if (Math.abs(after.size - before.size) > MOST_SPLICES) return undefined;
  // After a bulk write the tables share nothing, and the diff itself would be O(n).
  if (!after.tree.slots.some((slot) => before.tree.slots.includes(slot))) return undefined;
  const { gone, came } = diffRows(before, after);
  const positionIn = ({ tree }: Table<T>, { rank }: Row<T>): number =>
    findIndex<Row<T>>(tree, atRank(rank));

  if (before.index === after.index) {
    if (came.length > after.size * MOST_CHANGED) return undefined;
    for (const row of came) list[positionIn(after, row)] = row.entity;
    return came.length > 0;
  }
  if (gone.length + came.length > MOST_SPLICES) return undefined;
  const from = gone.map((row) => positionIn(before, row));
  const to = came.map((row) => positionIn(after, row));
  // The rows may only have been given other ranks.
  if (sameItems(from, to) && sameItems(gone.map(entityOf), came.map(entityOf))) return false;
  for (const position of from.reverse()) list.splice(position, 1);
  came.forEach((row, at) => list.splice(to[at], 0, row.entity));
  return true;
}
