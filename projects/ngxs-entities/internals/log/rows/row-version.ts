import { EntityId } from '../../table/table';
import { highestIn, mapStamps, mergeStamped, PathStamps, stampAt } from './path-stamps';
import { Path } from './paths';
import { comparePositions, Position } from './position';
import { compareStamps, earliest, later, Stamp } from './stamp';

/** How old each thing is that is known of a row. The rows of one read share one such object. */
export interface RowStamps {
  /** When the row was last known to exist. */
  readonly seen?: Stamp;
  /** When it was last deleted. */
  readonly deleted?: Stamp;
  /** When it was last moved. A row that was only added has none. */
  readonly placed?: Stamp;
  readonly values?: PathStamps;
  /** The last write to it that the server has confirmed. */
  readonly write?: Stamp;
}

/** All that is known of one row. It is plain data, and is stored as it is. A tombstone has no entity. */
export interface RowVersion<T> {
  readonly id: EntityId;
  readonly entity?: T;
  readonly position?: Position;
  readonly stamps: RowStamps;
  /** In a tombstone: the row as a tab edited it after the deletion, for if it turns out to be back. */
  readonly edited?: LiveRow<T>;
}

export type LiveRow<T> = Required<Omit<RowVersion<T>, 'edited'>>;

/** A row that was created while it was being deleted is deleted, so `seen` counts from its start. */
function outlives(version: RowVersion<unknown> | undefined, deleted: Stamp | undefined): boolean {
  return !!version?.entity && compareStamps(earliest(version.stamps.seen), deleted) > 0;
}

/** An edit that is later than a deletion brings no row back, but holds for one that has come back. */
function countingRow<T>(
  version: RowVersion<T>,
  deleted: Stamp | undefined,
): LiveRow<T> | undefined {
  const row = version.edited ?? version;
  if (!row.entity) return undefined;
  const { placed, values } = row.stamps;
  const counts =
    outlives(row, deleted) ||
    compareStamps(later(placed, highestIn(values, compareStamps)), deleted) > 0;
  return counts ? (row as LiveRow<T>) : undefined;
}

export function newestStamp({ seen, deleted, placed, values }: RowStamps): Stamp {
  return later(later(later(seen, deleted), placed), highestIn(values, compareStamps)) as Stamp;
}

/** Whether the value on a path was set between two versions of a row, even to what it was. */
export function isRestamped(
  before: RowVersion<unknown>,
  after: RowVersion<unknown>,
  path: Path,
): boolean {
  const [was, is] = [before, after].map(({ stamps }) =>
    stampAt(stamps.values, path, compareStamps),
  );
  return compareStamps(was, is) !== 0;
}

/** Of two places that a row was added at, the first stands. A position begins with its time. */
function comparePlaces(a: LiveRow<unknown>, b: LiveRow<unknown>): number {
  return (
    compareStamps(a.stamps.placed, b.stamps.placed) ||
    Math.abs(b.position[0]) - Math.abs(a.position[0]) ||
    comparePositions(b.position, a.position)
  );
}

/**
 * The newer of two versions, path by path. It is `a` itself if `b` adds nothing, and else `b`
 * itself if `a` adds nothing. The order in which versions meet does not matter.
 */
export function mergeVersions<T>(a: RowVersion<T>, b: RowVersion<T>): RowVersion<T> {
  let [needsA, needsB] = [false, false];
  const decided = (order: number): void => {
    needsA ||= order > 0;
    needsB ||= order < 0;
  };
  const take = (order: number): RowVersion<T> => (decided(order), order >= 0 ? a : b);
  const { deleted } = take(compareStamps(a.stamps.deleted, b.stamps.deleted)).stamps;
  const { write } = take(compareStamps(a.stamps.write, b.stamps.write)).stamps;

  const rowA = countingRow(a, deleted);
  const rowB = countingRow(b, deleted);
  decided(+!!rowA - +!!rowB);
  const row = rowA && rowB ? mergeRows(rowA, rowB, decided) : (rowA ?? rowB);

  if (!needsB) return a;
  if (!needsA) return b;
  if (row && (outlives(rowA, deleted) || outlives(rowB, deleted)))
    return { ...row, stamps: definedOnly(row.stamps, deleted, write) };
  return { id: a.id, stamps: definedOnly({}, deleted, write), ...(row && { edited: row }) };
}

/** Without undefined fields, each of which would be stored. */
function definedOnly(
  { seen, placed, values }: RowStamps,
  deleted?: Stamp,
  write?: Stamp,
): RowStamps {
  const stamps: { -readonly [Name in keyof RowStamps]: RowStamps[Name] } = {};
  if (seen) stamps.seen = seen;
  if (placed) stamps.placed = placed;
  if (values) stamps.values = values;
  if (deleted) stamps.deleted = deleted;
  if (write) stamps.write = write;
  return stamps;
}

/** `decided` hears which of the two each part was taken from. */
function mergeRows<T>(a: LiveRow<T>, b: LiveRow<T>, decided: (order: number) => void): LiveRow<T> {
  const take = (order: number): LiveRow<T> => (decided(order), order >= 0 ? a : b);
  const from = take(compareStamps(earliest(a.stamps.seen), earliest(b.stamps.seen))).stamps.seen;
  const until = take(compareStamps(a.stamps.seen, b.stamps.seen)).stamps.seen as Stamp;
  const seen = compareStamps(from, until) ? { ...until, since: earliest(from)?.time } : from;
  const { position, stamps: place } = take(comparePlaces(a, b));
  const { value, stamps: values } = mergeStamped(
    { value: a.entity, stamps: a.stamps.values },
    { value: b.entity, stamps: b.stamps.values },
    decided,
  );
  const { id } = value === a.entity ? a : b;
  return { id, entity: value as T, position, stamps: { seen, placed: place.placed, values } };
}

/** The earliest moment at which a version says that its row existed, or `known` if that is earlier. */
export function existedAt(version: RowVersion<unknown>, known?: Stamp): Stamp | undefined {
  const { seen, values } = version.stamps;
  const stamps = [known, earliest(seen)];
  if (values) mapStamps(values, (stamp) => (stamps.push(stamp), stamp));
  // Values that nobody has named say nothing.
  return stamps.filter((stamp) => stamp?.time).sort(compareStamps)[0];
}

/** A version with each of its stamps changed. */
export function restamped<T>(
  version: RowVersion<T>,
  change: (stamp: Stamp) => Stamp,
): RowVersion<T> {
  const { values, ...others } = version.stamps;
  const stamps = Object.entries(others).map(([name, stamp]) => [name, stamp && change(stamp)]);
  return {
    ...version,
    stamps: { ...Object.fromEntries(stamps), values: values && mapStamps(values, change) },
  };
}
