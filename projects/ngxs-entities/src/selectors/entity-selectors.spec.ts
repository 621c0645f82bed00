import { effect, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  Add,
  Batch,
  entitySelectors,
  injectEntities,
  Move,
  SetActive,
  SetLoading,
  SetSelected,
  Update,
} from '..';
import { createStore, defineState, items, record, run, storeWith } from '../../testing/store';

describe('entitySelectors', () => {
  afterEach(() => jest.restoreAllMocks());

  function selectorsOf(S: any) {
    const select = entitySelectors<any, any>(S);
    const { nthEntity, byId, byIds, has, field, range, ...plain } = select;
    return {
      ...plain,
      nth: nthEntity(1),
      byId: byId('2'),
      byIds: byIds([1, 'x', 2]),
      has: has(1),
      field: field(2, 'n'),
      range: range(1, 5),
    };
  }

  it('reads each part of the state', () => {
    const [a, b, c] = [{ id: 2, n: 7 }, { id: 'b' }, { id: 1 }];
    const { S, store } = storeWith([a, b, c], {
      defaults: { pageSize: 2, pageIndex: 1, active: 'b', lastUpdated: 5 },
    });
    run(store, new SetSelected(S, [1, 2]));
    jest.spyOn(Date, 'now').mockReturnValue(12);
    const values = Object.entries(selectorsOf(S)).map(([name, selector]) => [
      name,
      store.selectSnapshot<unknown>(selector),
    ]);
    expect(Object.fromEntries(values)).toEqual({
      entities: [a, b, c],
      keys: ['2', 'b', '1'],
      ids: [2, 'b', 1],
      entitiesMap: { 2: a, b, 1: c },
      size: 3,
      active: b,
      activeId: 'b',
      paginatedEntities: [c],
      latest: c,
      latestId: 1,
      loading: false,
      error: undefined,
      lastUpdated: new Date(5),
      age: 7,
      nth: b,
      byId: a,
      byIds: [c, a],
      has: true,
      field: 7,
      range: [b, c],
      pageIndex: 1,
      pageSize: 2,
      pageCount: 2,
      selectedIds: [1, 2],
      selected: [c, a],
    });
  });

  it('reads a state that has not loaded as an empty one', () => {
    const store = createStore([]);
    const values = Object.entries(selectorsOf(defineState())).map(([name, selector]) => [
      name,
      store.selectSnapshot<unknown>(selector),
    ]);
    expect(Object.fromEntries(values)).toMatchObject({
      entities: [],
      entitiesMap: {},
      size: 0,
      has: false,
      loading: false,
      pageCount: 0,
      selected: [],
    });
  });

  it.each([
    ['SetLoading', (S: any) => new SetLoading(S, true), ['loading']],
    ['SetActive', (S: any) => new SetActive(S, 1), ['active', 'activeId']],
    [
      'an update',
      (S: any) => new Update(S, 2, { title: 't' }),
      ['entities', 'entitiesMap', 'paginatedEntities', 'byId', 'byIds'],
    ],
    [
      'a move there and back',
      (S: any) => new Batch(S, [new Move(S, 2, 2), new Move(S, 2, 0)]),
      ['entitiesMap'],
    ],
  ])('emits only from the selectors whose value %s changes', (_, action, expected) => {
    jest.spyOn(Date, 'now').mockReturnValue(1);
    const { S, store } = storeWith(items(2, 'b', 1));
    const seen = Object.entries(selectorsOf(S)).map(
      ([name, selector]) => [name, record<unknown>(store, selector)] as const,
    );
    run(store, action(S));
    expect(seen.filter(([, values]) => values.length > 1).map(([name]) => name)).toEqual(expected);
  });

  it('gives the same static selector on each access, but a fresh age', () => {
    const { S, store } = storeWith([], { defaults: { lastUpdated: 0 } });
    expect([
      S.entities === S.entities,
      S.nthEntity(1) === S.nthEntity(1),
      S.size === entitySelectors(S).size,
    ]).toEqual([true, true, true]);
    const ages = [10, 20].flatMap((now) => {
      jest.spyOn(Date, 'now').mockReturnValue(now);
      return [store.selectSnapshot(S.age), store.selectSnapshot(entitySelectors(S).age)];
    });
    expect(ages).toEqual([10, 10, 20, 20]);
  });

  it('finds nothing for a missing id, even beside an entity named null', () => {
    const { S, store } = storeWith(items('null', 'undefined'));
    expect([
      store.selectSnapshot(entitySelectors(S).byId(null)),
      store.selectSnapshot(S.active),
    ]).toEqual([undefined, undefined]);
  });

  it('refuses a range that is no range, and a class that is no state', () => {
    const { S, store } = storeWith();
    expect(() => entitySelectors(S).range(-1, 5)).toThrow(/start of a range/);
    expect(() => entitySelectors(S).range(0, NaN)).toThrow(/length of a range/);
    expect(() => store.selectSnapshot(entitySelectors(class {} as any).size)).toThrow(
      /without @State/,
    );
  });
});

describe('injectEntities', () => {
  it('follows the state and the signals it is given', () => {
    const { S, store } = storeWith(items('a', 'b'));
    const all = TestBed.runInInjectionContext(() => injectEntities(S));
    const id = signal('a');
    const reads = [
      all.byId(id),
      all.has(id),
      all.field(id, 'n'),
      all.byIds(() => [id()]),
      all.nthEntity(2),
      all.range(1, all.size),
    ];
    expect(reads.map((read) => read())).toEqual([
      { id: 'a' },
      true,
      undefined,
      items('a'),
      undefined,
      items('b'),
    ]);
    id.set('c');
    expect(reads[1]()).toBe(false);
    const c = { id: 'c', n: 1 };
    run(store, new Add(S, c));
    expect(reads.map((read) => read())).toEqual([c, true, 1, [c], c, [{ id: 'b' }, c]]);
  });

  it('has an effect track nothing that its write reads', () => {
    const { S, store } = storeWith(items('a'));
    const facade = TestBed.runInInjectionContext(() => injectEntities(S));
    const [inUpdater, inSubscriber] = [signal(1), signal(1)];
    store.select(S.entities).subscribe(() => inSubscriber());
    const write = jest.fn(() => facade.update('a', () => ({ n: inUpdater() })));
    TestBed.runInInjectionContext(() => effect(() => void write()));
    TestBed.tick();

    inUpdater.set(2);
    inSubscriber.set(2);
    TestBed.tick();
    expect(write).toHaveBeenCalledTimes(1);
    expect(facade.entities()).toEqual([{ id: 'a', n: 1 }]);
  });

  it('has a method for each action', () => {
    const { S } = storeWith();
    const all = TestBed.runInInjectionContext(() => injectEntities(S));
    const error = new Error();
    const steps: [() => unknown, () => unknown, unknown][] = [
      [() => all.setAll(items('a', 'b')), all.keys, ['a', 'b']],
      [() => all.add({ id: 'c' }, { prepend: true }), all.keys, ['c', 'a', 'b']],
      [() => all.move('c', 2), all.latestId, 'c'],
      [() => all.updateAll({ n: 1 }), all.latest, { id: 'c', n: 1 }],
      [() => all.upsert({ id: 'c', title: 't' }), all.latest, { id: 'c', n: 1, title: 't' }],
      [() => all.createOrReplace({ id: 'c' }), all.latest, { id: 'c' }],
      [() => all.update('c', { n: 2 }), all.latest, { id: 'c', n: 2 }],
      [() => all.setActive('c'), all.activeId, 'c'],
      [() => all.updateActive({ n: 3 }), all.active, { id: 'c', n: 3 }],
      [() => all.removeActive(), all.keys, ['a', 'b']],
      [() => all.batch([new SetActive(S, 'a')]), all.activeId, 'a'],
      [() => all.clearActive(), all.activeId, undefined],
      [() => all.setSelected('b'), all.selectedIds, ['b']],
      [() => all.toggleSelected('a'), all.selectedIds, ['b', 'a']],
      [() => all.clearSelected(), all.selectedIds, []],
      [() => all.setLoading(true), all.loading, true],
      [() => all.setError(error), all.error, error],
      [() => all.setPageSize(1), all.pageCount, 2],
      [() => all.goToPage({ last: true }), all.pageIndex, 1],
      [() => all.remove('a'), all.keys, ['b']],
      [() => all.removeAll(), all.size, 0],
      [() => all.reset(), all.pageSize, 10],
    ];
    for (const [act, read, expected] of steps) {
      act();
      expect(read()).toEqual(expected);
    }
  });
});
