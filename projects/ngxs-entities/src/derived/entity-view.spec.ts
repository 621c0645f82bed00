import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import { Add, entityGroups, entityView, injectEntityView, Remove, SetLoading, Update } from '..';
import { collectGarbage, secondStore } from '../../testing/derived';
import { randomSteps } from '../../testing/random-actions';
import {
  createStore,
  defineState,
  Item,
  items,
  manyItems,
  record,
  run,
  storeWith,
} from '../../testing/store';

const tagsOf = (row: Item) => [row.title, row.n, row.n].filter((tag) => tag !== undefined);
const sameItems = (a: unknown[], b: unknown[]) =>
  a.length === b.length && a.every((item, at) => item === b[at]);

describe('views and groups', () => {
  it('agree with filter, stable sort and group-by through actions, time travel and plain models', () => {
    fc.assert(
      fc.property(randomSteps, fc.infiniteStream(fc.nat(40)), (steps, dice) => {
        const { S, store, model } = storeWith();
        const where = (row: Item) => row.n !== 0;
        const view = entityView(S, { where, orderBy: [{ key: 'n', direction: 'desc' }, 'title'] });
        const groups = entityGroups(S, tagsOf);
        const windows = record(store, view.page(1, 2));
        const members = record(store, groups.get('a'));
        const counts = record(store, groups.counts);
        const unsorted = entityView(S, { where });
        const past = [store.snapshot()];

        for (const step of steps) {
          const roll = dice.next().value;
          if (roll < 3) store.reset(past[roll % past.length]);
          else if (roll < 6)
            store.reset({ items: { ...model(), ids: model().ids.slice().reverse() } });
          else store.dispatch(step.action(S)).subscribe({ error: () => undefined });
          past.unshift(store.snapshot());

          const rows: Item[] = store.selectSnapshot(S.entities);
          const sorted = rows
            .filter(where)
            .sort(
              (a, b) => (b.n ?? -1) - (a.n ?? -1) || (a.title ?? 'z').localeCompare(b.title ?? 'z'),
            );
          expect(store.selectSnapshot(view.entities)).toEqual(sorted);
          expect(store.selectSnapshot(view.size)).toBe(sorted.length);
          expect(store.selectSnapshot(unsorted.entities)).toEqual(rows.filter(where));
          expect(windows.at(-1)).toEqual(sorted.slice(2, 4));
          expect(members.at(-1)).toEqual(rows.filter((row) => row.title === 'a'));
          const tags = rows.flatMap((row) => [...new Set(tagsOf(row))]);
          expect(counts.at(-1)).toEqual(
            new Map(tags.map((tag) => [tag, tags.filter((other) => other === tag).length])),
          );
        }

        for (const lists of [windows, members])
          expect(lists.some((list, at) => at && sameItems(list, lists[at - 1]))).toBe(false);
        counts.slice(1).forEach((count, at) => expect(count).not.toEqual(counts[at]));
      }),
      { seed: 4, numRuns: 100 },
    );
  });

  it('cost one call of where, one of the group key and O(log n) comparisons for one changed row', () => {
    const { S, store } = storeWith(manyItems(100_000), {}, { developmentMode: false });
    const calls = { where: 0, compare: 0, key: 0 };
    const view = entityView(S, {
      where: () => ++calls.where > 0,
      orderBy: (a, b) => (calls.compare++, b.n! - a.n!),
    });
    const groups = entityGroups(S, (row) => (calls.key++, row.n! % 100));
    const [top, sizes, counts] = [
      record(store, view.range(0, 50)),
      record(store, view.size),
      record(store, groups.counts),
    ];
    const untouched = record(store, groups.get(7));
    Object.assign(calls, { where: 0, compare: 0, key: 0 });

    run(store, new Update(S, 'row-500', { n: 200_001 }), new SetLoading(S, true));
    expect([calls.where, calls.key]).toEqual([1, 1]);
    expect(calls.compare).toBeLessThan(3 * Math.log2(100_000));
    expect(top.at(-1)![0].id).toBe('row-500');
    run(store, new Update(S, 'row-600', { title: 'far from the window' }));
    expect([top.length, sizes.length, counts.length, untouched.length]).toEqual([2, 1, 2, 1]);
  });

  it.each([
    ['numbers', [10, null, 2, NaN, undefined, -1], [-1, 2, 10], [null, NaN, undefined]],
    ['text', ['z', 'Ä', null, 'b', 'a'], ['a', 'Ä', 'b', 'z'], [null]],
    ['dates', [new Date(20), undefined, new Date(3)], [new Date(3), new Date(20)], [undefined]],
    ['a mix', ['b', 3, 'a', 1], [1, 3, 'a', 'b'], []],
  ])(
    'sort %s with missing values last in both directions',
    (_, values: unknown[], ascending: unknown[], missing: unknown[]) => {
      const { S, store } = storeWith(values.map((n: any, id) => ({ id, n })));
      const sorted = (direction: 'asc' | 'desc') =>
        store
          .selectSnapshot(entityView(S, { orderBy: { key: 'n', direction } }).entities)
          .map((row) => row.n);
      expect(sorted('asc')).toEqual([...ascending, ...missing]);
      expect(sorted('desc')).toEqual([...ascending.slice().reverse(), ...missing]);
    },
  );

  it('never show the comparator a row that where refused', () => {
    const { S, store } = storeWith([{ id: 1, title: 'b' }, { id: 2 }]);
    const view = entityView(S, {
      where: (row) => !!row.title,
      orderBy: (a, b) => a.title!.length - b.title!.length,
    });
    const sizes = record(store, view.size);
    run(store, new Update(S, 2, { title: 'a' }));
    expect(sizes).toEqual([1, 2]);
  });

  it.each(['where', 'orderBy', 'group'])(
    'surface an error from %s, and are right again once its cause is gone',
    (kind) => {
      const { S, store } = storeWith(items('a', 'b'));
      const check = (...rows: Item[]): any => {
        if (rows.some((row) => row.n)) throw new Error('boom');
        return kind === 'orderBy' ? 0 : true;
      };
      const selector =
        kind === 'group'
          ? entityGroups(S, check).get(true)
          : entityView(S, { [kind]: check }).entities;
      const rows = store.selectSignal(selector);
      expect(rows()).toHaveLength(2);
      run(store, new Add(S, [{ id: 'c' }, { id: 'bad', n: 1 }]));
      expect(rows).toThrow('boom');
      run(store, new Remove(S, 'bad'));
      expect(rows()).toEqual(items('a', 'b', 'c'));
    },
  );

  it('are right after a failed change, when time travel returns to the very state before it', () => {
    const { S, store } = storeWith(items('a', 'b'));
    const groups = entityGroups(S, (row) => (row.n ? row.title!.length : 'plain'));
    const before = store.snapshot();
    expect(store.selectSnapshot(groups.get('plain'))).toHaveLength(2);
    run(store, new Remove(S, 'a'), new Add(S, { id: 'bad', n: 1 }));
    expect(() => store.selectSnapshot(groups.counts)).toThrow(/length/);
    store.reset(before);
    expect(store.selectSnapshot(groups.get('plain'))).toEqual(items('a', 'b'));
  });

  it('keep no removed row when a comparator has changed its mind', () => {
    const { S, store } = storeWith(manyItems(10));
    let sign = 1;
    const view = entityView(S, { orderBy: (a, b) => sign * (a.n! - b.n!) });
    const lists = record(store, view.entities);
    sign = -1;
    run(store, new Remove(S, 'row-0'));
    expect(lists[1]).toEqual(manyItems(10).slice(1).reverse());
  });

  it('show each row once when a comparator contradicts itself', () => {
    const { S, store } = storeWith(manyItems(1000));
    const view = entityView(S, { orderBy: () => -1 });
    const pages = [3, 0, 1, 2].flatMap((index) => store.selectSnapshot(view.page(index, 250)));
    expect(new Set(pages).size).toBe(1000);
  });

  it('compare each row about once for a first window, and sort the rest only when it is read', () => {
    const rows = manyItems(20_000).map(({ id, n }) => ({ id, n: (n! * 7919) % 20_000 }));
    const { S, store } = storeWith(rows, {}, { developmentMode: false });
    let calls = 0;
    const view = entityView(S, { orderBy: (a, b) => (calls++, a.n! - b.n!) });
    expect([store.selectSnapshot(view.size), calls]).toEqual([20_000, 0]);
    expect(store.selectSnapshot(view.range(0, 50))[49].n).toBe(49);
    expect(calls).toBeLessThan(1.5 * 20_000);
    expect(store.selectSnapshot(view.range(9000, 50))[0].n).toBe(9000);
    expect(calls).toBeLessThan(4 * 20_000);
  });

  it('follow their rows by id, and take a missing id for none', () => {
    const { S, store } = storeWith(items('a', 'b', 'undefined'));
    const view = entityView(S, { where: (row) => !row.n });
    const lists = record(store, view.byIds(['b', 'a', 'absent']));
    run(store, new Update(S, 'b', { n: 1 }));
    expect(lists).toEqual([items('b', 'a'), items('a')]);
    expect(store.selectSnapshot(view.byId(undefined))).toBeUndefined();
  });

  it('follow two stores apart, neither disturbing the other', () => {
    const S = defineState();
    const first = createStore([S]);
    const second = secondStore([S]);
    const where = jest.fn(() => true);
    const { entities } = entityView(S, { where });
    const seen = [first, second].map((store) => record(store, entities));
    run(first, new Add(S, items('a')));
    run(second, new Add(S, items('b')));
    run(first, new SetLoading(S, true));
    expect(seen).toEqual([
      [[], items('a')],
      [[], items('b')],
    ]);
    expect(where).toHaveBeenCalledTimes(2);
  });

  it('are collected when nobody holds them', async () => {
    const { S, store } = storeWith(items('a'));
    const held = (() => {
      const [where, by] = [() => true, () => 1];
      store.select(entityView(S, { where }).size).subscribe().unsubscribe();
      store.selectSnapshot(entityGroups(S, by).counts);
      return [new WeakRef(where), new WeakRef(by)];
    })();
    await collectGarbage();
    expect(held.map((reference) => reference.deref())).toEqual([undefined, undefined]);
    expect(store.selectSnapshot(S.size)).toBe(1);
  });

  it('refuse options that make no sense', () => {
    const S = defineState();
    expect(() => entityView(S, { where: 'done' as any })).toThrow(/where must be a function/);
    expect(() => entityView(S, { orderBy: { key: 'n', direction: 'up' as any } })).toThrow(
      /'asc' or 'desc'/,
    );
    expect(() => entityView(undefined as any)).toThrow(/Cannot read from undefined/);
    expect(() => entityView(S).page(-1, 1)).toThrow(/The page must/);
    expect(() => entityView(S).page(0, 0)).toThrow(/page size/);
    expect(() => entityGroups(S, undefined as any)).toThrow(/Cannot group by undefined/);
  });
});

describe('injectEntityView', () => {
  it('gives its source as it is when it has no options', () => {
    const { S, store } = storeWith(manyItems(3));
    const source = entityView(S, { orderBy: { key: 'n', direction: 'desc' } });
    const view = TestBed.runInInjectionContext(() => injectEntityView(source));
    run(store, new Add(S, { id: 'x', n: 9 }));
    expect(view.entities().map((row) => row.n)).toEqual([9, 2, 1, 0]);
  });

  it('follows the state and the signals that its options read', () => {
    const { S, store } = storeWith(manyItems(5));
    const [least, index] = [signal(1), signal(0)];
    const view = TestBed.runInInjectionContext(() =>
      injectEntityView(S, () => {
        const from = least();
        return { where: (row) => row.n! >= from, orderBy: { key: 'n', direction: 'desc' } };
      }),
    );
    const page = view.page(index, 2);
    const first = page();
    expect(first.map((row) => row.n)).toEqual([4, 3]);
    least.set(2);
    expect([view.size(), page() === first]).toEqual([3, true]);
    index.set(1);
    run(store, new Add(S, { id: 'x', n: 9 }));
    expect(
      [page(), view.range(0, 1)(), view.entities()].map((rows) => rows.map((row) => row.n)),
    ).toEqual([[3, 2], [9], [9, 4, 3, 2]]);
  });
});
