import fc from 'fast-check';
import { stampPaths } from './path-stamps';
import { mergeVersions, RowVersion } from './row-version';

type Entity = { id: string; title: number; place: { city: number; street: number } };
type Version = RowVersion<Entity>;

const stampOf = (time: number) => ({ time, tab: time % 3 });
const entityAt = (time: number) => ({ id: 'a', title: time, place: { city: time, street: time } });
const PATHS = [[], ['title'], ['place'], ['place', 'city'], ['place', 'street']];

/** A row that was put at time 1, and then had one path set to the time of that edit. */
function edited(path: string[], time: number): Version {
  const put = (at: number, paths: string[][]): Version => ({
    id: 'a',
    entity: entityAt(at),
    position: [1],
    stamps: { seen: stampOf(1), values: stampPaths(paths, stampOf(at)) },
  });
  return mergeVersions(put(1, [[]]), put(time, [path]));
}

describe('mergeVersions', () => {
  it('gives each path its latest value, in whatever order and however often versions meet', () => {
    const edits = fc.array(fc.constantFrom(...PATHS), { minLength: 1, maxLength: 6 });
    const orders = edits.chain((paths) => {
      const all = paths.map((_, at) => at);
      const twice = [...all, ...all];
      return fc.tuple(fc.constant(paths), fc.shuffledSubarray(twice, { minLength: twice.length }));
    });
    fc.assert(
      fc.property(orders, ([paths, order]) => {
        const lastSet = (...leaf: string[]) =>
          Math.max(
            1,
            ...paths.map((path, at) => (path.every((key, n) => key === leaf[n]) ? at + 2 : 1)),
          );
        const merged = order.map((at) => edited(paths[at], at + 2)).reduce(mergeVersions);
        expect(merged.entity).toEqual({
          id: 'a',
          title: lastSet('title'),
          place: { city: lastSet('place', 'city'), street: lastSet('place', 'street') },
        });
      }),
      { seed: 12, numRuns: 300 },
    );
  });

  it('returns the very version that holds all there is', () => {
    const [older, newer] = [edited(['title'], 2), edited(['title'], 3)];
    expect(mergeVersions(older, newer)).toBe(newer);
    expect(mergeVersions(newer, older)).toBe(newer);
  });

  it('brings a deleted row back for a later put, and not for a later edit', () => {
    const tombstone: Version = { id: 'a', stamps: { deleted: stampOf(5) } };
    const put = edited([], 6);
    const again = { ...put, stamps: { ...put.stamps, seen: stampOf(6) } };
    expect(mergeVersions(tombstone, edited(['title'], 6)).entity).toBeUndefined();
    expect(mergeVersions(edited(['title'], 6), tombstone).entity).toBeUndefined();
    expect(mergeVersions(tombstone, again).entity).toEqual(entityAt(6));
  });

  it('keeps an edit of a row that was deleted and put back, even if the tombstone comes between', () => {
    const put = edited([], 6);
    const versions: Version[] = [
      { id: 'a', stamps: { deleted: stampOf(5) } },
      { ...put, stamps: { ...put.stamps, seen: stampOf(6), deleted: stampOf(5) } },
      edited(['place', 'street'], 4),
      edited(['title'], 7),
      edited(['place', 'city'], 8),
    ];
    fc.assert(
      fc.property(fc.shuffledSubarray(versions, { minLength: 5 }), (order) => {
        expect(order.reduce(mergeVersions).entity).toEqual({
          id: 'a',
          title: 7,
          place: { city: 8, street: 6 },
        });
      }),
      { seed: 12, numRuns: 300 },
    );
  });
});
