/** @jest-environment node */
import { deepMerge } from './deep-merge';
import { keepIfEqual } from '../../internals/model/plain-object';

describe('deepMerge', () => {
  it('merges plain objects, replaces all else, and keeps unchanged branches', () => {
    const current = { a: { b: 1, c: 2 }, same: { d: 1 }, list: [1, 2], at: new Date(1) };
    const merged = deepMerge(current, { a: { b: 3 }, same: { d: 1 }, list: [9], at: new Date(2) });
    expect(merged).toEqual({ a: { b: 3, c: 2 }, same: { d: 1 }, list: [9], at: new Date(2) });
    expect(merged.same).toBe(current.same);
    expect(current.a.b).toBe(1);
  });

  it('replaces an object with null, and a list with an object', () => {
    expect(deepMerge<any>({ a: { b: 1 }, c: [1] }, { a: null, c: { d: 1 } })).toEqual({
      a: null,
      c: { d: 1 },
    });
  });

  it('treats __proto__ as a field', () => {
    const merged = deepMerge<any>({}, JSON.parse('{"__proto__":{"admin":true}}'));
    expect([merged.admin, ({} as any).admin, Object.keys(merged)]).toEqual([
      undefined,
      undefined,
      ['__proto__'],
    ]);
  });
});

describe('keepIfEqual', () => {
  const key = Symbol();

  it.each([
    [{ a: NaN }, { a: NaN }, true],
    [{ [key]: 1 }, { [key]: 1 }, true],
    [Object.create(null), {}, true],
    [{ a: 1 }, { a: 1, b: undefined }, false],
    [{ a: 1, b: 2 }, { a: 1 }, false],
    [{ a: undefined }, { b: undefined }, false],
    [{ [key]: 1 }, { [key]: 2 }, false],
    [new Date(1), new Date(2), false],
    [new (class {})(), {}, false],
  ])('given %p and %p, keeps the first: %p', (current, next, kept) => {
    expect(keepIfEqual(current, next)).toBe(kept ? current : next);
  });
});
