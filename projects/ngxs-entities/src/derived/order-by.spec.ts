import Decimal from 'decimal.js';
import { Temporal } from 'temporal-polyfill';
import { entityView, Remove, SetAll, Update } from '..';
import { Item, run, storeWith } from '../../testing/store';

/** The positions that the values had, in the order in which a view shows them. */
function order(values: any[], orderBy: any = 'n') {
  const rows = values.map((n, id) => ({ id, n }));
  const { S, store } = storeWith();
  run(store, new SetAll(S, rows));
  return store.selectSnapshot(entityView(S, { orderBy }).entities).map((row) => row.id);
}

const byNumber = (a: Item, b: Item) => a.n! - b.n!;
const zero = { id: 'zero', n: 0 };

describe('orderBy', () => {
  it.each<[string, unknown]>([
    ['a key', (row: Item) => row.n],
    ['a key that gives text', (row: Item) => `${row.n! + 5}`],
    ['a key that gives a list', (row: Item) => ['same', row.n]],
    ['a key with rest parameters', (...rows: Item[]) => rows[0].n],
    ['a key with a default parameter, as { key }', { key: (row: Item, by = 2) => row.n! * by }],
    ['a comparator', byNumber],
    ['a comparator with a default parameter', (a: Item, b: Item = zero) => byNumber(a, b)],
    ['a comparator with two of them', (a: Item = zero, b: Item = zero) => byNumber(a, b)],
    ['a comparator with rest parameters', (...rows: [Item, Item]) => byNumber(...rows)],
    ['a comparator with one and the rest', (a: Item, ...rest: Item[]) => byNumber(a, rest[0])],
    ['a comparator that gives a boolean', (a: Item, b: Item) => a.n! > b.n!],
    ['a list of functions', [() => 0, (row: Item) => Math.sign(row.n!), byNumber]],
  ])('sorts by %s, with ties in collection order', (_, orderBy) => {
    expect(order([3, -1, 2, 3, 1], orderBy)).toEqual([1, 4, 2, 0, 3]);
  });

  it('follows a dotted path, unless a field has that very name', () => {
    expect(order([{ a: { b: 2 } }, null, { a: { b: 1 } }], 'n.a.b')).toEqual([2, 0, 1]);
    const { S, store } = storeWith([
      { id: 0, 'n.b': 2, n: { b: 0 } },
      { id: 1, 'n.b': 1, n: { b: 3 } },
    ] as any[]);
    const { entities } = entityView<any>(S, { orderBy: 'n.b' });
    expect(store.selectSnapshot(entities).map((row) => row.id)).toEqual([1, 0]);
  });

  const day = (n: number) => Temporal.PlainDate.from('2020-01-01').add({ days: n });
  it.each<[string, (n: number) => unknown]>([
    ['a Decimal', (n) => new Decimal(n)],
    ['a Decimal too fine for a float', (n) => new Decimal(`1.${`${n}`.padStart(30, '0')}`)],
    ['a Decimal among numbers', (n) => (n === 10 ? new Decimal(n) : n)],
    ['a Temporal date', day],
    ['a Temporal duration', (n) => Temporal.Duration.from({ minutes: n })],
    ['a bigint', (n) => 2n ** 70n + BigInt(n)],
    ['compareTo', (n) => ({ n, compareTo: (other: any) => n - other.n })],
    [
      'lessThan',
      (n) => ({ n, lessThan: (to: any) => n < to.n, greaterThan: (to: any) => n > to.n }),
    ],
    ...['comparedTo', 'cmp', 'compare'].map((name): [string, (n: number) => unknown] => [
      name,
      (n) => ({ n, [name]: (other: any) => n - other.n }),
    ]),
    ['valueOf', (n) => ({ valueOf: () => n })],
    ['an amount as toString', (n) => ({ toString: () => n.toFixed(2) })],
    ['a URL', (n) => new URL(`http://localhost/${`${n}`.padStart(3, '0')}`)],
  ])('sorts %s by its value', (_, create) => {
    const values = [create(100), null, create(9), create(10)];
    expect(order(values)).toEqual([2, 3, 0, 1]);
    expect(order(values, (row: Item) => row.n)).toEqual([2, 3, 0, 1]);
    expect(order(values, { key: 'n', direction: 'desc' })).toEqual([0, 3, 2, 1]);
  });

  it('sorts lists item by item, with a shorter one first', () => {
    const lists = [[10], [9, 10], [], [9, 9], [9], [9, 9, 0], [9]];
    expect(order(lists)).toEqual([2, 4, 6, 3, 5, 1, 0]);
    expect(order(lists, { key: 'n', direction: 'desc' })).toEqual([0, 1, 5, 3, 4, 6, 2]);
  });

  it('compares a number with a value object, whichever comes first', () => {
    const money = (n: number) => ({ compareTo: (other: number) => n - other });
    expect(order([1, money(2)])).toEqual([0, 1]);
    expect(order([money(2), 1])).toEqual([1, 0]);
    expect(order([money(2), 3])).toEqual([0, 1]);
  });

  it('reads what toString gives as a number only if all of it is one', () => {
    const texts = ['1 b', '1 a', 'a 1', '+200', '1e+2', '1.5E1', '12', '1.', '.25', '1e-10', '-3'];
    const values = texts.map((text) => ({ toString: () => text }));
    expect(order(values)).toEqual([10, 9, 8, 7, 6, 5, 4, 3, 1, 0, 2]);
  });

  it('keeps equal bigints in collection order', () => {
    expect(order([2n, 2, 2n, 1n])).toEqual([3, 0, 1, 2]);
  });

  it.each([0, Symbol('rank')])('takes the field %p', (field) => {
    const { S, store } = storeWith([2, 1].map((n, id) => ({ id, [field]: n })));
    const { entities } = entityView<any>(S, { orderBy: field });
    expect(store.selectSnapshot(entities).map((row) => row.id)).toEqual([1, 0]);
  });

  it('puts an invalid Date and a Decimal that is NaN last', () => {
    expect(order([new Date(NaN), new Date(1)])).toEqual([1, 0]);
    expect(order([new Decimal(NaN), new Decimal(1)], { key: 'n', direction: 'desc' })).toEqual([
      1, 0,
    ]);
  });

  it.each([
    ['a plain object', [{ cents: 1 }, { cents: 2 }], /\[object Object\] has no compareTo/],
    ['a Set', [new Set(), new Set()], /\[object Set\] has no compareTo/],
    ['a function', [() => 1, () => 2], /a function has no order/],
    ['values that do not compare with each other', [day(1), new Decimal(1)], /Cannot order by "n"/],
  ])('refuses %s', (_, values: unknown[], message) => {
    expect(() => order(values)).toThrow(message);
    expect(() => order(values)).toThrow(/Cannot order by "n".*state "items"/);
    expect(() => order(values, (row: Item) => row.n)).toThrow(
      /Cannot order by what a function gave/,
    );
  });

  it('is right again once the value that it refused is gone', () => {
    const { S, store } = storeWith([
      { id: 'a', n: 2 },
      { id: 'b', n: 1 },
      { id: 'c', n: 0 },
    ]);
    const rows = store.selectSignal(entityView(S, { orderBy: 'n' }).entities);
    expect(rows()).toHaveLength(3);
    run(store, new Update(S, 'c', { n: {} as any }));
    expect(rows).toThrow(/Cannot order/);
    run(store, new Remove(S, 'c'));
    expect(rows().map((row) => row.id)).toEqual(['b', 'a']);
  });
});
