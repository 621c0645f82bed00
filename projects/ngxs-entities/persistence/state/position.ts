import { Position } from '../storage/format';

/** A list that is the start of another comes before it. */
export function comparePositions(a: Position, b: Position): number {
  for (let at = 0; at < a.length && at < b.length; at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length - b.length;
}

/**
 * Rising positions between two others; `undefined` is an open end. Where no number fits, they get
 * one number more. So no neighbour is ever rewritten, which could undo another tab's edit of it.
 */
export function positionsBetween(
  low: Position | undefined,
  high: Position | undefined,
  count: number,
): Position[] {
  const prefix: number[] = [];
  for (let depth = 0; ; depth++) {
    const [from, to] = [low?.[depth], high?.[depth]];
    const start = from ?? (to === undefined ? 0 : to - count - 1);
    const step = to === undefined ? 1 : (to - start) / (count + 1);
    if (from === undefined || to === undefined || step > (Math.abs(start) + 1) * 2 ** -36) {
      // Chance keeps two tabs that fill the same gap from choosing the same numbers.
      const shift = 0.75 + Math.random() / 2;
      return Array.from({ length: count }, (_, at) => [...prefix, start + step * (at + shift)]);
    }
    prefix.push(from);
    if (from !== to) high = undefined;
  }
}
