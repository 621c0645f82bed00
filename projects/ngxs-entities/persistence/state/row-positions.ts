import { indexOfRow, Row, Table } from 'ngxs-entities/internals';
import { Position } from '../storage/format';
import { comparePositions, positionsBetween } from './position';

/** The keys of the longest subsequence whose positions rise. */
function longestRise(entries: [key: string, position: Position][]): Set<string> {
  const ends: number[] = [];
  const previous = entries.map(([, position], at) => {
    const length = firstWhere(
      ends.length,
      (end) => comparePositions(entries[ends[end]][1], position) >= 0,
    );
    ends[length] = at;
    return ends[length - 1];
  });
  const keys = new Set<string>();
  for (let at = ends.at(-1); at !== undefined; at = previous[at]) keys.add(entries[at][0]);
  return keys;
}

/** A binary search that tries the end first, where most rows go. */
function firstWhere(length: number, holds: (at: number) => boolean): number {
  if (!length || !holds(length - 1)) return length;
  let [low, high] = [0, length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The order of stored rows in every tab: by position, then by key. */
export function compareRows(a: Position, aKey: string, b: Position, bKey: string): number {
  return comparePositions(a, b) || (aKey < bKey ? -1 : +(aKey > bKey));
}

/** The stored position of each row of a table, by key. They rise in the table's order. */
export class RowPositions extends Map<string, Position> {
  /** Where a row that the table does not hold belongs. */
  indexFor(table: Table<unknown>, key: string, position: Position): number {
    return firstWhere(table.size, (at) => {
      const other = `${table.at(at)?.id}`;
      return compareRows(this.get(other) as Position, other, position, key) > 0;
    });
  }

  /**
   * Gives a position to as few of `suspects` as it takes for the table to be in order again, and
   * returns their keys. All other rows must be in order.
   */
  arrange(table: Table<unknown>, suspects: Row<unknown>[]): string[] {
    const changed: string[] = [];
    const positionAt = (index: number): Position | undefined => {
      const row = table.at(index);
      return row && this.get(`${row.id}`);
    };
    for (let first = 0; first < suspects.length;) {
      const start = indexOfRow(table, suspects[first].id);
      const length = firstWhere(
        suspects.length - first,
        (at) => indexOfRow(table, suspects[first + at].id) !== start + at,
      );
      const run = suspects.slice(first, (first += length)).map((row) => `${row.id}`);
      this.arrangeRun(run, positionAt(start - 1), positionAt(start + length), changed);
    }
    return changed;
  }

  private arrangeRun(
    run: string[],
    low: Position | undefined,
    high: Position | undefined,
    changed: string[],
  ): void {
    const fitting: [string, Position][] = [];
    for (const key of run) {
      const position = this.get(key);
      if (!position || (low && comparePositions(low, position) >= 0)) continue;
      if (!high || comparePositions(position, high) < 0) fitting.push([key, position]);
    }
    const staying = longestRise(fitting);

    let waiting: string[] = [];
    const placeBefore = (next: Position | undefined): void => {
      if (waiting.length) {
        positionsBetween(low, next, waiting.length).forEach((position, at) => {
          this.set(waiting[at], position);
          changed.push(waiting[at]);
        });
        waiting = [];
      }
      low = next;
    };
    for (const key of run) {
      if (staying.has(key)) placeBefore(this.get(key));
      else waiting.push(key);
    }
    placeBefore(high);
  }
}
