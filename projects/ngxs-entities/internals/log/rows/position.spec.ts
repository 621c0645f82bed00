import fc from 'fast-check';
import { comparePositions, compareRows, positionsBetween } from './position';

it('always finds positions between two others, and they grow slowly', () => {
  const choices = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 3 })), { minLength: 300 });
  fc.assert(
    fc.property(choices, (inserts) => {
      const list = positionsBetween(undefined, undefined, 3, 1e15);
      for (const [at, count] of inserts) {
        const gap = at || 2;
        list.splice(gap, 0, ...positionsBetween(list[gap - 1], list[gap], count, 1e15));
      }
      expect(list.slice(1).filter((next, at) => comparePositions(list[at], next) >= 0)).toEqual([]);
      const depth = Math.max(...list.map((position) => position.length));
      expect(depth).toBeGreaterThan(2);
      expect(depth).toBeLessThan(inserts.length / 8);
    }),
    { seed: 6, numRuns: 10 },
  );
});

it('orders rows of one position by their ids as text, in any order of arrival', () => {
  const row = (id: string | number) => ({ id, position: [1] });
  const orders = [compareRows(row(10), row(9)), compareRows(row(9), row(10))];
  expect([...orders, compareRows(row(9), row('9'))]).toEqual([-1, 1, 0]);
});

it('begins a position at an open end with the time, unless a neighbour is past that', () => {
  const first = (low?: number[], high?: number[]) => positionsBetween(low, high, 1, 100)[0][0];
  expect([first([5]), first([200])]).toEqual([100, 201]);
  expect([first(undefined, [5]), first(undefined, [-200])]).toEqual([-100, -201]);
});

it('makes a position no longer while there is room between its neighbours', () => {
  expect(positionsBetween([1], [2], 3, 100).map(({ length }) => length)).toEqual([1, 1, 1]);
});
