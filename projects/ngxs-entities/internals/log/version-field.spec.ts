import { stampAt } from './rows/path-stamps';
import { VersionField } from './version-field';

const field = new VersionField<any>('v');
const stamp = { time: 5, tab: 1 };
const rowWith = (v: unknown, version?: number) => ({
  id: 1,
  entity: { v },
  position: [1],
  stamps: { seen: stamp, values: { at: { ...stamp, version } } },
});

describe('a version field', () => {
  it.each<[unknown, number | undefined]>([
    [0, 0],
    ['12', 12],
    [new Date(7), 7],
    ['1970-01-01T00:00:01Z', 1000],
    ['1970-01-01T00:00:01.002Z', 1002],
    ['1970-01-01T00:00:01.002125Z', 1002.125],
    [null, undefined],
    ['', undefined],
    ['W/"etag"', undefined],
    [Infinity, undefined],
  ])('reads %p as %p', (v, version) => {
    expect(field.in({ v })).toBe(version);
  });

  it('is left out of the changes of a write', () => {
    expect(field.without({ v: 1, title: 'a' })).toEqual({ title: 'a' });
  });

  it('gives its version to a row whose stamps have none, and to no other', () => {
    expect(stampAt(field.stamped(rowWith(3)).stamps.values, [])).toEqual({ ...stamp, version: 3 });
    for (const row of [rowWith(3, 4), rowWith(null)]) expect(field.stamped(row)).toBe(row);
  });

  it.each([
    { given: 4, paths: [['v']], local: false, version: 4 },
    { given: 2, paths: [['title'], ['v']], local: false, version: 2 },
    { given: 4, paths: [['v']], local: true, version: 4 },
    { given: 2, paths: [['v']], local: true, version: 3 },
    { given: 2, paths: [['title']], local: false, version: 3 },
    { given: null, paths: [['v']], local: false, version: 3 },
  ])(
    'stamps a patch of version 3 with $version, given $given on $paths (local: $local)',
    ({ given, paths, local, version }) => {
      const patch = { type: 'patch', id: 1, entity: { v: given }, paths } as const;
      expect(field.stampOf(patch, rowWith(3, 3), stamp, local)).toEqual({ ...stamp, version });
    },
  );

  it('stamps a new row with its version, if it has one', () => {
    const stampOf = (v?: number) =>
      field.stampOf({ type: 'put', id: 1, entity: { v } }, undefined, stamp, true);
    expect([stampOf(2), stampOf()]).toStrictEqual([{ ...stamp, version: 2 }, stamp]);
  });
});
