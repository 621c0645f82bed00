import { createEnvironmentInjector, effect, EnvironmentInjector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStates } from '@ngxs/store';
import { of } from 'rxjs';
import { Reset, SetAll, WipeEntities } from 'ngxs-entities';
import { TopicDispatchService, withTopicActions } from 'ngxs-entities/topics';
import { FetchAll, FetchPage, injectEntitySync, Invalidate, Save, withEntitySync } from '..';
import { createStore, defineState, items, run } from '../../testing/store';
import { Facade, listStore, pass } from '../testing/list-store';
import { manualBackend } from '../testing/manual-backend';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const all = (facade: Facade) => facade.list();
const fresh = (q: unknown) => (facade: Facade) =>
  facade.list(() => ({ query: { q: `${q}` } }), { staleTime: Infinity });

describe('a list', () => {
  it('has the statuses of a resource, and keeps its rows while reloading and after an error', () => {
    const { open, last, model } = listStore();
    let first;
    const list = open((facade) => {
      const made = facade.list();
      first = made.status();
      return made;
    });
    const seen = () => [list.status(), list.isLoading(), list.ids(), list.error()?.status];
    expect(first).toBe('loading');
    expect(seen()).toEqual(['loading', true, [], undefined]);
    last().reply(items(2, 1));
    expect(seen()).toEqual(['resolved', false, [2, 1], undefined]);
    expect([list.value(), list.total()]).toEqual([items(2, 1), 2]);
    expect(list.reload()).toBe(true);
    expect(seen()).toEqual(['reloading', true, [2, 1], undefined]);
    last().fail();
    expect(seen()).toEqual(['error', false, [2, 1], 400]);
    expect([model().loading, model().error]).toEqual([false, undefined]);
    list.reload();
    last().reply(items(1));
    expect(seen()).toEqual(['resolved', false, [1], undefined]);
  });

  it('is idle without a request, and follows the signals that it reads', () => {
    const { open, calls } = listStore();
    const q = signal('');
    const list = open((f) =>
      f.list(() =>
        q() ? { url: '/x', query: { q: q() }, page: { index: 1, size: 2 } } : undefined,
      ),
    );
    expect([list.status(), list.reload(), calls.length]).toEqual(['idle', false, 0]);
    q.set('a');
    pass();
    expect(calls[0].args[0]).toMatchObject({ url: '/x', query: { q: 'a' }, index: 1, size: 2 });
    q.set('b');
    pass();
    expect(calls.map((call) => call.open)).toEqual([false, true]);
    calls[1].reply({ entities: items(3), total: 3 });
    expect([list.ids(), list.total()]).toEqual([[3], 3]);
    q.set('');
    expect([list.status(), list.value(), list.total()]).toEqual(['idle', [], undefined]);
  });

  it('reloads a fresh list whose request has only just changed', () => {
    const { loaded, calls, last } = listStore();
    const q = signal('a');
    loaded(fresh('b'), items(2));
    const list = loaded(
      (f) => f.list(() => ({ query: { q: q() } }), { staleTime: Infinity }),
      items(1),
    );
    q.set('b');
    expect(list.reload()).toBe(true);
    pass();
    expect([calls.length, last().args[0].query]).toEqual([3, { q: 'b' }]);
  });

  it.each([
    [true, [1], 9],
    [false, [], undefined],
  ])('with keepPrevious %s shows %j while the next page loads', (keepPrevious, ids, total) => {
    const { loaded, last } = listStore();
    const index = signal(0);
    const list = loaded(
      (f) => f.list(() => ({ page: { index: index(), size: 1 } }), { keepPrevious }),
      { entities: items(1), total: 9 },
    );
    expect(list.ids()).toEqual([1]);
    index.set(1);
    pass();
    expect([list.status(), list.ids(), list.total()]).toEqual(['loading', ids, total]);
    last().reply({ entities: items(2), total: 9 });
    expect(list.ids()).toEqual([2]);
  });

  it('names a bad page in its error, and refuses bad options', () => {
    const { open, calls } = listStore();
    const list = open((f) => f.list(() => ({ page: { index: -1, size: 2 } })));
    expect([list.status(), calls.length]).toEqual(['error', 0]);
    expect(list.error()?.message).toMatch(/page index/);
    expect(() => open((f) => f.list(undefined, { staleTime: -1 }))).toThrow(/staleTime/);
    expect(() => open((f) => f.list(undefined, { where: 1 as any }))).toThrow(/where/);
  });

  it('shows an edit in every list, and keeps the value of one that it does not touch', () => {
    const { loaded, facade } = listStore();
    const [a, b, c] = [items(1, 2), items(2), items(3)].map((rows, n) => loaded(fresh(n), rows));
    const before = c.value();
    void facade.save(2, { n: 1 });
    expect([a.value()[1].n, b.value()[0].n]).toEqual([1, 1]);
    expect(c.value()).toBe(before);
  });

  it('loses a destroyed row and its share of the total at once, and gets both back on a refusal', () => {
    const { loaded, facade, last } = listStore();
    const list = loaded((f) => f.list(() => ({ page: { index: 0, size: 3 } })), {
      entities: items(1, 2, 3),
      total: 7,
    });
    void facade.destroy(2);
    expect([list.ids(), list.total()]).toEqual([[1, 3], 6]);
    last().fail();
    expect([list.ids(), list.total()]).toEqual([[1, 2, 3], 7]);
  });

  it('does not bring back a row that was destroyed while it loaded', () => {
    const { open, facade, calls } = listStore(items(1, 2));
    const list = open(all);
    void facade.destroy(2);
    calls[1].reply();
    calls[0].reply(items(1, 2));
    expect([list.ids(), list.total()]).toEqual([[1], 1]);
  });

  it('tracks nothing that a backend reads, nor does an effect that writes or fetches', () => {
    const token = signal(0);
    const reply = (value: unknown) => jest.fn(() => (token(), of(value)));
    const backend = { fetchAll: reply(items(1)), save: reply(undefined) };
    const { S, store, open, facade } = listStore([], { backend });
    const list = open(all);
    const ran = jest.fn(() => {
      list.reload();
      void facade.save(1, { n: 1 });
      store.dispatch([new FetchAll(S), new Save(S, 1, { n: 2 })]);
    });
    TestBed.runInInjectionContext(() => effect(ran));
    pass();
    const count = backend.fetchAll.mock.calls.length;
    token.set(1);
    pass();
    expect([ran.mock.calls.length, backend.fetchAll.mock.calls.length]).toEqual([1, count]);
  });

  it('waits for a lazy state, and outlives its injector', () => {
    const S = defineState();
    const { backend, calls } = manualBackend();
    createStore([]);
    const list = TestBed.runInInjectionContext(() => injectEntitySync(S).list());
    pass();
    expect([list.status(), list.error()?.code, list.value()]).toEqual([
      'error',
      'NOT_REGISTERED',
      [],
    ]);
    const route = createEnvironmentInjector(
      [provideStates([S], withEntitySync(S, { backend }))],
      TestBed.inject(EnvironmentInjector),
    );
    pass();
    calls[0].reply(items(1));
    expect([list.status(), list.ids()]).toEqual(['resolved', [1]]);
    list.reload();
    route.destroy();
    pass();
    expect([list.status(), calls[1].open]).toEqual(['error', false]);
  });
});

describe('the cache', () => {
  it('shares one call between equal requests, which the last reader aborts by leaving', () => {
    const { open, calls } = listStore();
    const a = open((f) => f.list(() => ({ query: { x: 1, y: 'b', z: undefined } })));
    const b = open((f) => f.list(() => ({ query: { y: 'b', x: '1' } })));
    a.close();
    expect(calls.map((call) => call.open)).toEqual([true]);
    expect([a.status(), b.status()]).toEqual(['idle', 'loading']);
    b.close();
    expect([calls[0].open, calls[0].args[0].signal.aborted]).toEqual([false, true]);
  });

  it('fetches nothing for a list whose injector has ended', () => {
    const { S, store, loaded, calls } = listStore();
    const list = loaded(all, items(1));
    list.close();
    run(store, new Invalidate(S));
    window.dispatchEvent(new Event('online'));
    pass();
    expect([list.reload(), calls.length]).toEqual([false, 1]);
  });

  it('shows cached rows at once, and fetches them again only after staleTime', () => {
    const { open, loaded, calls } = listStore();
    const make = (f: Facade) => f.list(undefined, { staleTime: 1000 });
    loaded(make, items(1)).close();
    pass(999);
    expect([open(make).status(), calls.length]).toEqual(['resolved', 1]);
    pass(1);
    const stale = open(make);
    expect([stale.status(), stale.ids(), calls.length]).toEqual(['reloading', [1], 2]);
  });

  it.each([
    [299_999, 'resolved'],
    [300_000, 'loading'],
  ])('has a list, %d ms after its last reader, as %s', (time, status) => {
    const { open, loaded } = listStore();
    const list = loaded(fresh(1), items(1));
    pass(600_000);
    list.close();
    pass(time);
    expect(open(fresh(1)).status()).toBe(status);
  });

  it('keeps the 1,000 lists that were left last, beside those on show', () => {
    const { open, loaded } = listStore();
    loaded(fresh('shown'), []);
    for (let n = 0; n <= 1000; n++) loaded(fresh(n), []).close();
    expect(['shown', 1, 0].map((q) => open(fresh(q)).status())).toEqual([
      'resolved',
      'resolved',
      'loading',
    ]);
  });

  it.each([
    ['Reset', (S: any) => new Reset(S)],
    ['WipeEntities', () => new WipeEntities()],
  ])('is emptied by %s, and fetches nothing until it is asked', (_, action) => {
    const { S, store, open, loaded, calls, last } = listStore();
    loaded(fresh('left'), items(1)).close();
    const list = loaded((f) => f.list(undefined, { keepPrevious: true }), items(1, 2));
    expect(list.total()).toBe(2);
    list.reload();
    run(store, new Invalidate(S));
    store.dispatch(action(S));
    window.dispatchEvent(new Event('online'));
    pass(5000);
    expect([list.status(), list.value(), list.total()]).toEqual(['idle', [], undefined]);
    expect(calls.map((call) => call.open)).toEqual([false, false, false]);

    run(store, new Invalidate(S));
    pass();
    last().reply(items(5));
    expect([list.ids(), open(fresh('left')).status()]).toEqual([[5], 'loading']);
  });
});

describe('a stale list', () => {
  it('is fetched once for a burst of writes, if it is on show, and else when it is next opened', () => {
    const { open, loaded, facade, calls } = listStore();
    loaded(fresh('left'), items(1)).close();
    loaded(fresh('shown'), items(1, 2, 3));
    for (const id of [1, 2, 3]) void facade.save(id, { n: 1 });
    for (const save of calls.slice(2)) {
      save.reply();
      pass();
    }
    expect(calls.slice(5).map(({ args }) => args[0].query)).toEqual([{ q: 'shown' }]);
    expect(open(fresh('left')).status()).toBe('reloading');
  });

  it('is fetched once for a burst of pushes that are routed to Invalidate', () => {
    const state = defineState<any>();
    const providers = [withTopicActions({ 'item.#': () => new Invalidate(state) })];
    const { loaded, calls } = listStore([], {}, { state, providers });
    const list = loaded(fresh(1), items(1));
    for (let n = 0; n < 20; n++) {
      TestBed.inject(TopicDispatchService).publish(`item.${n}.changed`, {});
      pass(5);
    }
    pass();
    calls[1].reply(items(2));
    pass();
    expect([list.ids(), calls.length]).toEqual([[2], 2]);
  });

  it('is not starved by a stream of invalidations, and is fetched after the last', () => {
    const { S, store, loaded, calls, last } = listStore();
    const list = loaded(all, []);
    const stream = () => {
      for (let n = 0; n < 220; n++) {
        run(store, new Invalidate(S));
        pass(5);
      }
    };
    stream();
    stream();
    expect(calls.map((call) => call.open)).toEqual([false, true]);
    last().reply(items(1));
    expect(list.ids()).toEqual([1]);
    pass();
    last().reply(items(2));
    pass(5000);
    expect([list.ids(), calls.length]).toEqual([[2], 3]);
  });

  it.each([
    ['comes into view', () => document.dispatchEvent(new Event('visibilitychange'))],
    ['is back online', () => window.dispatchEvent(new Event('online'))],
  ])('is fetched when the page %s, as is one that failed', (_, event) => {
    const { open, loaded, last } = listStore();
    const lists = [loaded(all, []), loaded(fresh(1), []), open(fresh(2))];
    last().fail();
    event();
    expect(lists.map((list) => list.status())).toEqual(['reloading', 'resolved', 'loading']);
  });
});

describe('beside other reads, a list', () => {
  it('evicts no row and cancels no request, and is not canceled by them', () => {
    const { S, start, open, calls, rows } = listStore(items(1, 2));
    const [a, page, b] = [
      open(fresh('a')),
      start(new FetchPage(S, { index: 0, size: 1 })),
      open(fresh('b')),
    ];
    calls.forEach((call, n) => call.reply(items(10 + n)));
    expect([a.ids(), page.state, b.ids()]).toEqual([[10], 'done', [12]]);
    expect(rows()).toEqual(items(1, 2, 10, 11, 12));
  });

  it.each(['before', 'after'])(
    'gets back the rows that a FetchAll dropped %s its reply',
    (when) => {
      const { S, start, open, calls, last, rows } = listStore();
      const list = open(fresh(1));
      start(new FetchAll(S));
      const replies = [() => calls[0].reply(items(1)), () => calls[1].reply(items(2))];
      for (const reply of when === 'after' ? replies : replies.reverse()) reply();
      pass();
      last().reply(items(1));
      pass();
      expect([list.ids(), rows().length, calls.length]).toEqual([[1], 2, 3]);
    },
  );

  it('is fetched when it is opened after SetAll has dropped its rows', () => {
    const { S, store, open, loaded } = listStore();
    loaded(fresh(1), items(1)).close();
    run(store, new SetAll(S, items(2)));
    expect(open(fresh(1)).status()).toBe('reloading');
  });

  it('has maxSize drop the rows that no list shows, and does not fetch for ever if it is too small', () => {
    const { loaded, rows, calls } = listStore([], {}, { maxSize: 4 });
    const shown = loaded(fresh('shown'), items(1, 2));
    loaded(fresh('left'), items(3, 4)).close();
    loaded(fresh('next'), items(5, 6));
    expect([shown.ids(), rows()]).toEqual([[1, 2], items(1, 2, 5, 6)]);
    loaded(fresh('large'), items(7, 8, 9, 10, 11));
    pass(5000);
    expect([rows().length, calls.length]).toEqual([4, 4]);
  });
});
