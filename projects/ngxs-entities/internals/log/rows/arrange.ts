import { indexOfRow, Row, Table } from '../../table/table';
import { comparePositions, Position, positionsBetween } from './position';

/** A binary search that tries the end first, where most rows go. */
export function firstWhere(length: number, holds: (at: number) => boolean): number {
  if (!length || !holds(length - 1)) return length;
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The indexes of the longest subsequence whose positions rise. */
function longestRise(positions: (Position | undefined)[]): Set<number> {
  const ends: number[] = [];
  const previous = positions.map((position, at) => {
    if (!position) return undefined;
    const length = firstWhere(
      ends.length,
      (end) => comparePositions(positions[ends[end]] as Position, position) >= 0,
    );
    ends[length] = at;
    return ends[length - 1];
  });
  const indexes = new Set<number>();
  for (let at = ends.at(-1); at !== undefined; at = previous[at]) indexes.add(at);
  return indexes;
}

/** Finds positions that put rows in a given order, and changes as few as it can. */
export class Arrangement {
  /** The new positions, by key. */
  readonly changed = new Map<string, Position>();

  /** @param now As `positionsBetween` takes it. */
  constructor(
    private readonly former: (key: string) => Position | undefined,
    private readonly now: number,
  ) {}

  positionOf(key: string): Position {
    return (this.changed.get(key) ?? this.former(key)) as Position;
  }

  /** Places these rows of a table, which come in its order. All its other rows must be in order. */
  fit(table: Table<unknown>, suspects: Row<unknown>[], ceiling?: Position): void {
    const positionAt = (index: number): Position | undefined => {
      const row = table.at(index);
      return row && this.former(`${row.id}`);
    };
    for (let first = 0; first < suspects.length;) {
      const start = indexOfRow(table, suspects[first].id);
      const length = firstWhere(
        suspects.length - first,
        (at) => indexOfRow(table, suspects[first + at].id) !== start + at,
      );
      const run = suspects.slice(first, (first += length)).map((row) => `${row.id}`);
      this.order(run, positionAt(start - 1), positionAt(start + length) ?? ceiling);
    }
  }

  /** Puts rows in this order, between two positions. */
  order(keys: readonly string[], low?: Position, high?: Position): void {
    const fitting = keys.map((key) => {
      const position = this.former(key);
      if (!position || (low && comparePositions(low, position) >= 0)) return undefined;
      return !high || comparePositions(position, high) < 0 ? position : undefined;
    });
    const staying = longestRise(fitting);

    let first = 0;
    for (let at = 0; at <= keys.length; at++) {
      if (at < keys.length && !staying.has(at)) continue;
      const next = at < keys.length ? fitting[at] : high;
      if (at > first) {
        positionsBetween(low, next, at - first, this.now).forEach((position, offset) =>
          this.changed.set(keys[first + offset], position),
        );
      }
      low = next;
      first = at + 1;
    }
  }
}
