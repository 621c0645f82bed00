import { signal } from '@angular/core';
import { Invalidate } from '..';
import { items, run } from '../../testing/store';
import { Facade, listStore, pass } from '../testing/list-store';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('an infinite list', () => {
  const feed = (f: Facade) => f.infinite(() => ({ size: 2 }));
  const page = (next: string | null, ...ids: number[]) => ({ entities: items(...ids), next });

  it('grows by index, a page for any number of calls, until a page is short', () => {
    const { loaded, calls, last } = listStore();
    const list = loaded(feed, items(1, 2));
    expect([list.hasMore(), list.total()]).toEqual([true, undefined]);
    expect([list.loadMore(), list.loadMore(), list.isLoading()]).toEqual([true, true, true]);
    last().reply(items(2, 3));
    list.loadMore();
    last().reply(items(4));
    expect([list.ids(), list.total(), list.hasMore(), list.loadMore()]).toEqual([
      [1, 2, 3, 4],
      4,
      false,
      false,
    ]);
    expect(calls.map(({ args }) => args[0].index)).toEqual([0, 1, 2]);
  });

  it('ends at the total', () => {
    const list = listStore().loaded(feed, { entities: items(1, 2), total: 2 });
    expect(list.hasMore()).toBe(false);
  });

  it('refetches its pages by their new cursors, shows them together, and then loads what was asked meanwhile', () => {
    const { S, store, loaded, calls, last } = listStore();
    const list = loaded(feed, page('a', 1, 2));
    list.loadMore();
    last().reply(page('b', 3, 4));
    run(store, new Invalidate(S));
    pass();
    list.loadMore();
    last().reply(page('c', 0, 1));
    expect(list.ids()).toEqual([1, 2, 3, 4]);
    last().reply(page('d', 2, 3));
    last().reply(page(null, 4, 5));
    expect([list.ids(), list.hasMore()]).toEqual([[0, 1, 2, 3, 4, 5], false]);
    expect(calls.map(({ args }) => args[0].cursor)).toEqual([undefined, 'a', undefined, 'c', 'd']);
  });

  it('still loads the page that a reload has interrupted', () => {
    const { loaded, last } = listStore();
    const list = loaded(feed, page('a', 1, 2));
    list.loadMore();
    list.reload();
    last().reply(page('b', 1, 2));
    last().reply(page(null, 3));
    expect(list.ids()).toEqual([1, 2, 3]);
  });

  it('tries a failed page again, and after a failed refetch starts from the first', () => {
    const { loaded, calls, last } = listStore();
    const list = loaded(feed, page('a', 1, 2));
    list.loadMore();
    last().fail();
    expect([list.status(), list.ids(), list.hasMore()]).toEqual(['error', [1, 2], true]);
    list.loadMore();
    expect(last().args[0].cursor).toBe('a');
    list.reload();
    last().fail();
    list.loadMore();
    last().reply(page('b', 0, 1));
    last().reply(page(null, 2));
    expect([list.ids(), calls.length]).toEqual([[0, 1, 2], 6]);
  });
});

describe('one row', () => {
  it('shows at once if it is held, follows its id, and is idle without one', () => {
    const { open, last } = listStore(items(1));
    const id = signal<number | null>(1);
    const one = open((f) => f.one(id, { params: () => ({ shop: 'a' }) }));
    expect([one.status(), one.value()]).toEqual(['reloading', { id: 1 }]);
    expect(last().args).toMatchObject([1, { params: { shop: 'a' } }]);
    last().reply({ id: 1, n: 1 });
    expect([one.status(), one.value()]).toEqual(['resolved', { id: 1, n: 1 }]);
    id.set(2);
    expect([one.status(), one.value()]).toEqual(['loading', undefined]);
    id.set(null);
    expect(one.status()).toBe('idle');
  });

  it.each([
    ['a temporary id', { n: 1 }],
    ['an id of its own', { id: 7, n: 1 }],
  ])('with %s is not fetched until the server has created it', (_, entity) => {
    const { facade, open, calls } = listStore();
    const { id } = facade.create(entity);
    const one = open((f) => f.one(id));
    expect([one.status(), one.value().n, calls.length]).toEqual(['local', 1, 1]);
    calls[0].reply({ id: 7, n: 1 });
    expect(one.value()).toEqual({ id: 7, n: 1 });
    pass();
    expect(calls.slice(1).map(({ args }) => args[0])).toEqual([7]);
  });

  it('keeps the previous row while the next loads, and not when that has failed', () => {
    const { loaded, last } = listStore();
    const id = signal(1);
    const one = loaded((f) => f.one(id, { keepPrevious: true }), { id: 1 });
    expect(one.value()).toEqual({ id: 1 });
    id.set(2);
    pass();
    expect([one.status(), one.value()]).toEqual(['loading', { id: 1 }]);
    last().fail({ status: 404 });
    expect([one.status(), one.value()]).toEqual(['error', undefined]);
  });

  it('has an error for NaN, as a mistyped route gives, and asks the server nothing', () => {
    const { open, facade, calls } = listStore();
    const one = open((f) => f.one(NaN));
    expect([one.value(), one.error()?.code, calls]).toEqual([undefined, 'INVALID_ID', []]);
    expect([facade.status(NaN)(), facade.errorOf(NaN)()]).toEqual(['synced', undefined]);
  });

  it.each([
    [404, []],
    [410, []],
    [403, [1]],
  ])('that is answered by %d leaves %j in the state and its lists', (status, ids) => {
    const { open, loaded, last, rows } = listStore();
    const list = loaded((f) => f.list(), items(1));
    const one = open((f) => f.one(1));
    last().fail({ status });
    expect([one.status(), one.error()?.status, one.value()?.id]).toEqual(['error', status, ids[0]]);
    expect([list.ids(), rows()]).toEqual([ids, items(...ids)]);
  });
});
