/** Rows are ordered by these numbers, compared in turn. */
export type Position = readonly number[];

interface Placed {
  readonly id: string | number;
  readonly position: Position;
}

/** A list that is the start of another comes before it. */
export function comparePositions(a: Position, b: Position): number {
  if (a === b) return 0;
  for (let at = 0; at < a.length && at < b.length; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}

/** The order of rows in every tab: by position, then by id as text. */
export function compareRows(a: Placed, b: Placed): number {
  return (
    comparePositions(a.position, b.position) ||
    (`${a.id}` < `${b.id}` ? -1 : +(`${a.id}` > `${b.id}`))
  );
}

/**
 * Rising positions between two others; `undefined` is an open end. Where no number fits, they get
 * one number more, so that no neighbour has to move.
 *
 * A position at an open end begins with the time, negated at the front. So a row that is added last
 * or first stays there when rows arrive that were stored earlier. `now` is negative to prepend to
 * an empty collection.
 */
export function positionsBetween(
  low: Position | undefined,
  high: Position | undefined,
  count: number,
  now: number,
): Position[] {
  const prefix: number[] = [];
  if (!low || !high) {
    if (low) prefix.push(Math.max(Math.abs(now), low[0] + 1));
    else prefix.push(high ? Math.min(-Math.abs(now), high[0] - 1) : now);
    low = high = undefined;
  }
  for (;;) {
    const [from, to] = [low?.[prefix.length], high?.[prefix.length]];
    const start = from ?? (to === undefined ? 0 : to - count - 1);
    const step = to === undefined ? 1 : (to - start) / (count + 1);
    if (from === undefined || to === undefined || step > (Math.abs(start) + 1) * 2 ** -36) {
      // Chance keeps two tabs that fill the same gap from choosing the same numbers.
      const shift = 0.75 + Math.random() / 2;
      return Array.from({ length: count }, (_, at) => prefix.concat(start + step * (at + shift)));
    }
    prefix.push(from);
    if (from !== to) high = undefined;
  }
}
