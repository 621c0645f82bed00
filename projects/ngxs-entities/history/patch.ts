import { EntityId } from 'ngxs-entities';
import { diffRows, indexOfRow, Row, Table } from 'ngxs-entities/internals';

/** Where a row stood. The neighbours find the place again after other rows have come and gone. */
export interface Place {
  /** The id that the row had there. */
  readonly id: EntityId;
  readonly index: number;
  readonly previous: EntityId | undefined;
  readonly next: EntityId | undefined;
}

export interface Update<T> {
  readonly before: Row<T>;
  readonly after: Row<T>;
}

/** A row that left its place: it was removed, or it moved to `to`. */
export interface Departure<T> {
  readonly row: Row<T>;
  readonly from: Place;
  readonly to?: Place;
}

/** What one write did. It holds the rows that changed or moved, and no table. */
export interface Patch<T> {
  readonly added: EntityId[];
  readonly updated: Update<T>[];
  /** In the order that the rows had. */
  readonly departed: Departure<T>[];
  /** Whether a new id in a row's place is that same row. */
  readonly mayRename: boolean;
}

/** How two tables differ, or nothing if they hold the same entities in the same order. */
export function patchBetween<T>(
  before: Table<T>,
  after: Table<T>,
  mayRename: boolean,
): Patch<T> | undefined {
  const { gone, came } = diffRows(before, after);
  const successors = successorsOf(gone, came, before, mayRename);
  const inPlace =
    before.index === after.index ? undefined : rowsInPlace(gone, came, successors, before, after);

  const updated: Update<T>[] = [];
  const departed: Departure<T>[] = [];
  const unclaimed = new Set(came);
  gone.forEach((row, at) => {
    const next: Row<T> | undefined = came[successors[at]];
    unclaimed.delete(next);
    if (next && (next.entity !== row.entity || next.id !== row.id))
      updated.push({ before: row, after: next });
    if (inPlace && !inPlace.has(at))
      departed.push({ row, from: placeOf(before, row), to: next && placeOf(after, next) });
  });

  const added = Array.from(unclaimed, (row) => row.id);
  return added.length || updated.length || departed.length
    ? { added, updated, departed, mayRename }
    : undefined;
}

function placeOf<T>(table: Table<T>, { id }: Row<T>): Place {
  const index = indexOfRow(table, id);
  return { id, index, previous: table.at(index - 1)?.id, next: table.at(index + 1)?.id };
}

/** For each row of `gone`, the index in `came` of what it became, or -1. */
function successorsOf<T>(
  gone: Row<T>[],
  came: Row<T>[],
  before: Table<T>,
  mayRename: boolean,
): number[] {
  const byId = new Map(came.map((row, at) => [`${row.id}`, at]));
  // A row that gets another id keeps its rank.
  const newByRank = new Map<number, number>();
  if (mayRename) came.forEach((row, at) => before.has(row.id) || newByRank.set(row.rank, at));
  return gone.map((row) => byId.get(`${row.id}`) ?? newByRank.get(row.rank) ?? -1);
}

/**
 * The indexes in `gone` of rows that kept their order, among themselves and among the rows that
 * both tables share. `SetAll` gives every row a new rank, so a new rank does not mean a move.
 */
function rowsInPlace<T>(
  gone: Row<T>[],
  came: Row<T>[],
  successors: number[],
  before: Table<T>,
  after: Table<T>,
): Set<number> {
  const rising: number[] = [];
  successors.forEach((to, at) => {
    if (to < 0) return;
    const passedSharedRow =
      indexOfRow(before, gone[at].id) - at !== indexOfRow(after, came[to].id) - to;
    if (passedSharedRow) return;
    // Of two rows that swapped, one must have moved. Counting both at most doubles the patch.
    if (rising.length && successors[rising[rising.length - 1]] > to) rising.pop();
    else rising.push(at);
  });
  return new Set(rising);
}
