import fc from 'fast-check';
import {
  CreateOrReplace,
  entityGroups,
  entityJoin,
  entityTotals,
  entityView,
  Move,
  Remove,
  SetAll,
  Update,
  UpdateAll,
} from '..';
import { createStore, defineState, record } from '../../testing/store';

// Every row, of a state or derived, has an `id`, and may have a reference `ref` and a number `n`.
type Naive = (tables: any[][]) => any[];
type Pair = { source: any; naive: Naive };
type Plan =
  | { kind: 'state'; which: number }
  | { kind: 'view'; of: Plan; where: keyof typeof WHERE; order: keyof typeof ORDER }
  | { kind: 'one' | 'many' | 'both'; of: Plan; other: Plan }
  | { kind: 'totals'; of: Plan; by: 'ref' | 'n' };

const same = (a: unknown, b: unknown) => a != null && `${a}` === `${b}`;
const present = (value: unknown) => value != null && !Number.isNaN(value);
const ascending =
  (key: (row: any) => any, sign = 1) =>
  (a: any, b: any) =>
    +!present(key(a)) - +!present(key(b)) || (present(key(a)) ? sign * (key(a) - key(b)) : 0);

const WHERE = {
  all: undefined,
  odd: (row: any) => row.n % 2 !== 0,
  joined: (row: any) => !!row.one || !!row.many?.length || row.n > 2,
};
const ORDER = {
  none: [undefined, () => 0],
  field: ['n', ascending((row) => row.n)],
  path: [{ key: 'one.n', direction: 'desc' }, ascending((row) => row.one?.n, -1)],
  key: [(row: any) => row.many?.length, ascending((row) => row.many?.length)],
  comparator: [ascending((row) => row.n, -1), ascending((row) => row.n, -1)],
} as const;

function naiveTotals(rows: any[], by: string) {
  const keysOf = (row: any) => [row[by]].flat().filter(present);
  return [...new Set(rows.flatMap(keysOf).map(String))]
    .map((text) => {
      const members = rows.filter((row) => keysOf(row).some((key) => same(key, text)));
      const kept = members.map((row) => keysOf(row).findLast((key) => same(key, text)));
      const values = members.map((row) => row.n).filter(present);
      const n = values.reduce((sum, value) => sum + value, 0);
      const [mean, ref, top] = values.length
        ? [n / values.length, Math.min(...values), Math.max(...values)]
        : [];
      const id = kept.find((key) => typeof key === 'number') ?? text;
      return { id, count: members.length, n, mean, ref, top };
    })
    .sort(
      ({ id: a }, { id: b }) =>
        (typeof a).localeCompare(typeof b) || (typeof a === 'number' ? a - b : a.localeCompare(b)),
    );
}

function build(plan: Plan, states: any[], all: Pair[]): Pair {
  if (plan.kind === 'state')
    return { source: states[plan.which], naive: (tables) => tables[plan.which] };
  const { source, naive } = build(plan.of, states, all);
  const add = (pair: Pair) => (all.push(pair), pair);

  if (plan.kind === 'view') {
    const [where, [orderBy, comparator]] = [WHERE[plan.where], ORDER[plan.order]];
    return add({
      source: entityView<any>(source, { where, orderBy }),
      naive: (tables) =>
        naive(tables)
          .filter(where ?? (() => true))
          .sort(comparator),
    });
  }
  if (plan.kind === 'totals') {
    const totals = { n: { sum: 'n' }, mean: { mean: 'n' }, ref: { min: 'n' }, top: { max: 'n' } };
    return add({
      source: entityTotals(source, plan.by as never, totals as never),
      naive: (tables) => naiveTotals(naive(tables), plan.by),
    });
  }
  const other = build(plan.other, states, all);
  const [one, many] = [plan.kind !== 'many', plan.kind !== 'one'];
  const links = {
    ...(one && { one: { one: other.source, by: 'ref' } }),
    ...(many && { many: { many: other.source, by: 'ref' } }),
  };
  return add({
    source: entityJoin(source, links as never),
    naive(tables) {
      const right = other.naive(tables);
      const find = (id: unknown) => right.find((row) => same(id, row.id));
      const refersTo = (id: unknown) => (row: any) => [row.ref].flat().some((ref) => same(ref, id));
      return naive(tables).map((row) => ({
        ...row,
        ...(one && {
          one: Array.isArray(row.ref) ? row.ref.map(find).filter(Boolean) : find(row.ref),
        }),
        ...(many && { many: right.filter(refersTo(row.id)) }),
      }));
    },
  });
}

const which = fc.nat(1);
function plans(depth: number): fc.Arbitrary<Plan> {
  const state = fc.record({ kind: fc.constant('state' as const), which });
  if (!depth) return state;
  const of = fc.oneof({ arbitrary: plans(depth - 1), weight: 3 }, { arbitrary: state, weight: 1 });
  const keyOf = <T extends object>(choices: T) =>
    fc.constantFrom(...(Object.keys(choices) as (keyof T)[]));
  return fc.oneof(
    fc.record({ kind: fc.constant('view' as const), of, where: keyOf(WHERE), order: keyOf(ORDER) }),
    fc.record({ kind: fc.constantFrom('one', 'many', 'both'), of, other: of }),
    fc.record({ kind: fc.constant('totals' as const), of, by: fc.constantFrom('ref', 'n') }),
  );
}

const id = fc.oneof(fc.nat(7), fc.nat(7).map(String));
const n = fc.oneof(
  { arbitrary: fc.integer({ min: -2, max: 5 }), weight: 6 },
  { arbitrary: fc.constantFrom(null, undefined, NaN), weight: 1 },
);
const ref = fc.oneof(id, id, fc.array(id, { maxLength: 3 }), fc.constant(null));
const row = fc.record({ id, n, ref });
const rows = fc.uniqueArray(row, {
  selector: (given) => `${given.id}`,
  size: 'medium',
  maxLength: 8,
});
/** Enough rows that what follows them builds anew. */
const crowd = Array.from({ length: 30 }, (_, at) => ({ id: at, n: at % 4, ref: at + 1 }));
const action = <V>(value: fc.Arbitrary<V>, create: (S: any, value: V) => object) =>
  value.map((given) =>
    Object.assign((S: any) => create(S, given), {
      [fc.toStringMethod]: () => `${create} ${fc.stringify(given)}`,
    }),
  );
const steps = fc.array(
  fc.record({
    which,
    action: fc.oneof(
      action(row, (S, given) => new CreateOrReplace(S, given)),
      action(fc.tuple(id, n), (S, [at, n]) => new Update<any, any>(S, at, { n })),
      action(fc.tuple(id, ref), (S, [at, ref]) => new Update<any, any>(S, at, { ref })),
      action(fc.tuple(id, id), (S, [at, id]) => new Update<any, any>(S, at, { id })),
      action(fc.tuple(id, fc.nat(8)), (S, [at, to]) => new Move<any, any>(S, at, to)),
      action(id, (S, at) => new Remove<any, any>(S, at)),
      action(n, (S, n) => new UpdateAll<any>(S, { n })),
      action(fc.oneof(rows, rows, fc.constant(crowd)), (S, given) => new SetAll(S, given)),
    ),
    travel: fc
      .option(fc.nat(), { freq: 2 })
      .map((to) => (to !== null && to % 4 === 0 ? to >> 2 : null)),
    read: fc.boolean(),
  }),
  { minLength: 5, maxLength: 20 },
);

describe('any composition of views, joins and totals', () => {
  it('agrees with naive code through actions and time travel, whether or not it is read each time', () => {
    fc.assert(
      fc.property(
        plans(3),
        rows,
        rows,
        steps,
        fc.boolean(),
        (plan, first, second, steps, watched) => {
          const states = [defineState<any>({ name: 'a' }), defineState<any>({ name: 'b' })];
          const store = createStore(states);
          store.dispatch([new SetAll(states[0], first), new SetAll(states[1], second)]);
          const all: Pair[] = [];
          const top = build(plan, states, all);
          const groups = entityGroups<any, 'n'>(top.source, 'n');
          const windows = watched ? record<any[]>(store, top.source.range(1, 3)) : undefined;
          const past = [store.snapshot()];

          for (const step of steps) {
            if (step.travel !== null) store.reset(past[step.travel % past.length]);
            else
              store.dispatch(step.action(states[step.which])).subscribe({ error: () => undefined });
            past.push(store.snapshot());

            const tables = states.map((S) => store.selectSnapshot(S.entities));
            const wanted = top.naive(tables);
            if (windows) expect(windows.at(-1)).toEqual(wanted.slice(1, 4));
            if (!step.read) continue;
            expect(store.selectSnapshot(groups.get(1))).toEqual(
              wanted.filter((row) => row.n === 1),
            );
            for (const { source, naive } of all) {
              const rows = naive(tables);
              const byId = (id: number) => rows.find((row) => same(id, row.id));
              expect(store.selectSnapshot(source.entities)).toEqual(rows);
              expect(store.selectSnapshot(source.size)).toBe(rows.length);
              expect(store.selectSnapshot(source.byId('3'))).toEqual(byId(3));
              expect(store.selectSnapshot(source.byIds([5, 0]))).toEqual(
                [5, 0].flatMap((id) => byId(id) ?? []),
              );
            }
          }
        },
      ),
      { seed: 13, numRuns: 200 },
    );
  });
});

describe('a large sorted view', () => {
  it('gives the right rows for any window, while rows change in the parts that are not sorted yet', () => {
    const position = fc.nat(3100);
    const step = fc.record({
      start: position,
      count: fc.constantFrom(0, 1, 50, 700),
      changed: fc.array(fc.tuple(position, fc.integer({ min: -50, max: 1100 })), { maxLength: 5 }),
      // Taking out a run of values empties whole stretches.
      dropped: fc.tuple(fc.nat(1000), fc.constantFrom(0, 1, 120)),
    });
    fc.assert(
      fc.property(
        fc.constantFrom(0, 1, 7919),
        fc.array(step, { minLength: 8, maxLength: 12 }),
        (stride, steps) => {
          const S = defineState();
          const store = createStore([S], { developmentMode: false });
          store.dispatch(
            new SetAll(
              S,
              Array.from({ length: 3000 }, (_, id) => ({ id, n: (id * stride) % 1000 })),
            ),
          );
          const view = entityView(S, { orderBy: 'n' });
          for (const {
            start,
            count,
            changed,
            dropped: [from, length],
          } of steps) {
            store.dispatch(
              new CreateOrReplace(
                S,
                changed.map(([id, n]) => ({ id, n })),
              ),
            );
            store.dispatch(new Remove(S, ({ n }) => n! >= from && n! < from + length));
            const wanted = store
              .selectSnapshot(S.entities)
              .slice()
              .sort((a, b) => a.n - b.n);
            expect(store.selectSnapshot(view.range(start, count))).toEqual(
              wanted.slice(start, start + count),
            );
          }
        },
      ),
      { seed: 13, numRuns: 40 },
    );
  });
});
