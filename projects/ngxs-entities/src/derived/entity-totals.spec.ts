import Decimal from 'decimal.js';
import fc from 'fast-check';
import { Add, entityTotals, Remove, SetAll, Update } from '..';
import { record, run, storeWith } from '../../testing/store';
import { ExactSum } from './exact-sum';

const all = () => 'all';
function withValues(...values: any[]) {
  const app = storeWith();
  run(
    app.store,
    new SetAll(
      app.S,
      values.map((n, id) => ({ id, n })),
    ),
  );
  return app;
}

describe('entityTotals', () => {
  it('skips null, undefined and NaN, but counts their rows', () => {
    const { S, store } = withValues(null, 4, undefined, NaN, 2);
    const totals = entityTotals(S, all, {
      sum: { sum: 'n' },
      mean: { mean: 'n' },
      min: { min: 'n' },
      max: { max: 'n' },
    });
    const seen = record(store, totals.byId('all'));
    run(store, new Remove(S, [1, 4]), new Remove(S, () => true));
    expect(seen).toStrictEqual([
      { id: 'all', count: 5, sum: 6, mean: 3, min: 2, max: 4 },
      { id: 'all', count: 3, sum: 0, mean: undefined, min: undefined, max: undefined },
      undefined,
    ]);
  });

  it.each([[[1e20]], [[1e9]], [[Infinity]], [[1e308, 1e308]], [[Infinity, -Infinity]]])(
    'takes %p back exactly',
    (values) => {
      const { S, store } = withValues(0.1, 0.25);
      const sums = record(store, entityTotals(S, all, { sum: { sum: 'n' } }).byId('all'));
      run(
        store,
        new Add(
          S,
          values.map((n, at) => ({ id: `x${at}`, n })),
        ),
      );
      run(store, new Remove(S, ['x0', 'x1']));
      expect(sums.map((row) => row!.sum)).toEqual([
        0.35,
        values.reduce((a, b) => a + b, 0.35),
        0.35,
      ]);
    },
  );

  it('gives the least and greatest of whatever can be sorted, as it is', () => {
    const { S, store } = withValues(...['10', '9', '100', 'NaN'].map((text) => new Decimal(text)));
    const row = store.selectSignal(
      entityTotals(S, all, { min: { min: 'n' }, max: { max: 'n' } }).byId('all'),
    );
    expect([row()!.min, row()!.max]).toEqual([new Decimal(9), new Decimal(100)]);
    run(store, new Remove(S, 2));
    expect(row()!.max).toEqual(new Decimal(10));
  });

  it('has its groups in the order of their keys, with none for a missing key', () => {
    const { S, store } = withValues('b', 10, null, [9, 9, 'b'], '10', true, undefined);
    const totals = entityTotals(S, 'n');
    expect(store.selectSnapshot(totals.entities).map(({ id, count }) => [id, count])).toEqual([
      [true, 1],
      [9, 1],
      [10, 2],
      ['b', 2],
    ]);
    expect(store.selectSnapshot(totals.byId(true))!.count).toBe(1);
  });

  it('has a fixed order for keys that the locale ranks the same', () => {
    const spellings = ['A\u030a', '\u00c5', '\u212b'];
    for (const order of ['012', '210', '120', '102']) {
      const { S, store } = withValues(...[...order].map((at) => spellings[+at]));
      const rows = store.selectSnapshot(entityTotals(S, 'n').entities);
      expect(rows.map(({ id }) => id)).toEqual(spellings);
    }
  });

  it('makes no group for what is missing from a list of keys', () => {
    const { S, store } = withValues([null, 'a', undefined, NaN]);
    expect(store.selectSnapshot(entityTotals(S, 'n').entities)).toEqual([{ id: 'a', count: 1 }]);
  });

  it('does not emit for a change that leaves the figures alone', () => {
    const { S, store } = withValues(1, 2);
    const seen = record(store, entityTotals(S, all, { top: { max: 'n' } }).entities);
    run(store, new Update(S, 0, { n: 0 }), new Update(S, 1, { title: 'new' }));
    expect(seen).toHaveLength(1);
  });

  it.each([
    [all, { spent: { sum: 'n' } }, '5', /sum of string 5 for "spent".*state "items", id "0"/],
    [all, { top: { max: 'n' } }, {}, /Cannot order by "top"/],
    ['n', {}, new Date(0), /Cannot total by object \[object Date\].*id "0"/],
  ])('says which value it cannot total: %#', (by, totals, value, message) => {
    const { S, store } = withValues(value);
    expect(() => store.selectSnapshot(entityTotals(S, by as never, totals as never).size)).toThrow(
      message,
    );
  });

  it.each([
    [undefined, {}, /Cannot total by undefined/],
    ['n', null, /Cannot total null/],
    ['n', { count: { sum: 'n' } }, /Cannot name a total "count"/],
    ['n', { id: { sum: 'n' } }, /Cannot name a total "id"/],
    ['n', { x: 'n' }, /exactly one of/],
    ['n', { x: { median: 'n' } }, /exactly one of sum, mean, min, max/],
    ['n', { x: { sum: 'n', max: 'n' } }, /exactly one of/],
    ['n', { x: { sum: undefined } }, /Cannot take the sum of undefined/],
  ])('refuses %p with %p', (by, totals, message) => {
    expect(() => entityTotals(withValues().S, by as never, totals as never)).toThrow(message);
  });
});

describe('an exact sum', () => {
  it('gives the same for huge numbers in whatever order they came', () => {
    const values = [1e308, -1e308, 1.5e308, -1.5e308, 1e290];
    fc.assert(
      fc.property(fc.shuffledSubarray(values, { minLength: values.length }), (shuffled) => {
        const sum = new ExactSum();
        for (const value of shuffled) sum.add(value, 1);
        expect(sum.value()).toBe(1e290);
      }),
      { seed: 13 },
    );
  });

  it('is the float nearest to the true sum of the numbers that are left', () => {
    // Whole numbers, so that BigInt gives the true sum. Powers of two make ties in rounding.
    const whole = fc
      .tuple(
        fc.oneof(fc.maxSafeInteger(), fc.constantFrom(1, -1)),
        fc.oneof(fc.nat(150), fc.constantFrom(0, 53, 54, 107)),
      )
      .map(([digits, exponent]) => digits * 2 ** exponent);
    fc.assert(
      fc.property(fc.array(whole), fc.array(fc.double({ noNaN: true })), (kept, passing) => {
        const sum = new ExactSum();
        for (const value of [...passing, ...kept]) sum.add(value, 1);
        for (const value of passing) sum.add(value, -1);
        expect(sum.value()).toBe(Number(kept.reduce((total, value) => total + BigInt(value), 0n)));
      }),
      { seed: 13, numRuns: 3000, examples: [[[2 ** 107, 2 ** 54, 1], []]] },
    );
  });
});
