import fc from 'fast-check';
import { comparePositions, positionsBetween } from './position';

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
