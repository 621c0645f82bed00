import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStates } from '@ngxs/store';
import {
  Add,
  Batch,
  defaultEntityState,
  Move,
  Remove,
  RemoveAll,
  Reset,
  SetAll,
  Update,
  WipeEntities,
} from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';
import { historySelectors, Undo, withEntityHistory } from 'ngxs-entities/history';
import { Create, Destroy, FetchAll, FetchPage, Save, syncSelectors, withEntitySync } from '.';
import { createStore, defineState, items, modelOf, record, run } from '../testing/store';
import { manualBackend, manualStore, track } from './testing/manual-backend';

const row = { id: 'a', x: 0, y: 0 };

describe('local actions on rows with pending edits', () => {
  it('Update changes the confirmed row, and the pending edit stays on top, in one emission', () => {
    const { S, store, start, calls, confirmed } = manualStore([row]);
    start(new Save(S, 'a', { x: 1 }));
    const seen = record(store, S.entities);
    run(store, new Update(S, 'a', { y: 2 }));
    expect(confirmed()).toEqual([{ ...row, y: 2 }]);
    run(store, new Update(S, 'a', { x: 3 }));
    calls[0].fail();
    expect(seen.map(([{ x, y }]) => [x, y])).toEqual([
      [1, 0],
      [1, 2],
      [3, 2],
    ]);
  });

  it('Remove takes a row away for good, and its writes are still sent', () => {
    const { S, store, start, calls, rows, model } = manualStore([row]);
    const ends = [new Save(S, 'a', { x: 1 }), new Save(S, 'a', { y: 1 }), new Create(S, {})].map(
      start,
    );
    run(store, new Remove(S, model().ids));
    calls[0].fail();
    calls[1].reply({ id: 'b' });
    calls[2].reply({ ...row, y: 1 });
    expect(rows()).toEqual([]);
    expect(ends.map((end) => end.state)).toEqual(['failed', 'done', 'done']);
  });

  it('Add, Move and Remove leave a destroyed row its way back', () => {
    const { S, store, start, calls, model } = manualStore(items(...'abc'));
    start(new Destroy(S, 'b'));
    run(store, new Add(S, { id: 'd' }), new Move(S, 'c', 0), new Remove(S, ['c', 'd']));
    run(store, new Remove(S, 'a'));
    calls[0].fail();
    expect(model().ids).toEqual(['b']);
  });

  it.each<[string, (S: any, store: any) => unknown]>([
    ['Reset', (S, store) => run(store, new Reset(S))],
    ['a Reset from a topic', (S, store) => run(store, withOrigin(new Reset(S), { kind: 'topic' }))],
    ['RemoveAll', (S, store) => run(store, new RemoveAll(S))],
    ['SetAll in a Batch', (S, store) => run(store, new Batch(S, [new SetAll(S, [])]))],
    ['store.reset', (_, store) => store.reset({ items: defaultEntityState() })],
  ])('after %s, no answer brings a row back', (_, clear) => {
    const { S, store, start, calls, rows, confirmed } = manualStore();
    run(store, new Add(S, items('a', 'b')));
    [new Save(S, 'a', { x: 1 }), new Destroy(S, 'b'), new Create(S, {})].forEach(start);
    clear(S, store);
    expect([rows(), confirmed()]).toEqual([[], []]);
    calls[0].reply({ id: 'a', x: 1 });
    calls[1].fail();
    calls[2].reply({ id: 'c' });
    expect([rows(), confirmed()]).toEqual([[], []]);
  });

  it('Reset cancels the reads, and forgets the page and the failures', () => {
    const { S, store, start, calls, model, sync, status } = manualStore([row]);
    start(new FetchPage(S, { index: 0, size: 1 }));
    calls[0].reply({ entities: [row], total: 9 });
    start(new Save(S, 'a', { x: 1 }));
    calls[1].fail();
    const fetched = start(new FetchAll(S));
    run(store, new Reset(S));
    expect([fetched.state, calls[2].open, model().loading]).toEqual(['canceled', false, false]);
    expect([status('a'), store.selectSnapshot(sync.total)]).toEqual(['synced', undefined]);
  });

  it('WipeEntities cancels every request, and drops the unconfirmed rows', () => {
    const { S, start, calls, rows } = manualStore();
    const ends = [new FetchAll(S), new Create(S, {})].map(start);
    start(new WipeEntities());
    calls[1].reply({ id: 'b' });
    expect([ends.map(({ state }) => state), rows()]).toEqual([['canceled', 'canceled'], []]);
  });

  it('store.reset to an earlier snapshot keeps the pending edits on top', () => {
    const { S, store, start, calls, rows } = manualStore([row, { id: 'b' }]);
    const earlier = store.snapshot();
    run(store, new Update(S, 'a', { y: 5 }));
    [new Save(S, 'a', { x: 1 }), new Destroy(S, 'b')].forEach(start);
    store.reset(earlier);
    expect(rows()).toEqual([{ ...row, x: 1 }]);
    calls.forEach((call) => call.fail());
    expect(rows()).toEqual([row, { id: 'b' }]);
  });

  it('store.reset to a copy of the present state confirms nothing', () => {
    const { S, store, start, calls, rows, confirmed } = manualStore([row, { id: 'b' }]);
    [new Save(S, 'a', { x: 1 }), new Destroy(S, 'b'), new Create(S, { x: 2 })].forEach(start);
    store.reset(JSON.parse(JSON.stringify(store.snapshot())));
    expect(confirmed()).toEqual([row, { id: 'b' }]);
    calls.forEach((call) => call.fail());
    expect(rows()).toEqual([row, { id: 'b' }]);
  });

  it('history makes no step of a write, and undoes a local change underneath it', () => {
    const S = defineState<any>({ defaults: { entities: { a: row }, ids: ['a'] } });
    const { store, start, calls, rows } = manualStore(
      [],
      {},
      { state: S, providers: [withEntityHistory(S)] },
    );
    start(new Save(S, 'a', { x: 1 }));
    expect(store.selectSnapshot(historySelectors(S).canUndo)).toBe(false);
    run(store, new Update(S, 'a', { y: 2 }), new Undo(S));
    expect(rows()).toEqual([{ ...row, x: 1 }]);
    calls[0].fail();
    expect(rows()).toEqual([row]);
  });
});

describe('the lifetime of sync', () => {
  function lazyRoute() {
    const S = defineState({ defaults: { entities: { a: row }, ids: ['a'] } });
    const store = createStore([]);
    const { backend, calls } = manualBackend();
    const enter = () =>
      createEnvironmentInjector(
        [provideStates([S], withEntitySync(S, { backend }))],
        TestBed.inject(EnvironmentInjector),
      );
    return { S, store, calls, enter };
  }

  it('ends with its injector: requests abort, edits roll back and their dispatches say so', () => {
    const { S, store, calls, enter } = lazyRoute();
    const route = enter();
    const ends = [new FetchAll(S), new Save(S, 'a', { n: 1 }), new Create(S, {})].map((action) =>
      track(store, action),
    );
    route.destroy();
    expect(ends.map((end) => end.error?.code ?? end.state)).toEqual([
      'canceled',
      'SYNC_ENDED',
      'SYNC_ENDED',
    ]);
    expect(calls.filter((call) => call.open)).toEqual([]);
    expect([modelOf(store).entities, modelOf(store).loading]).toEqual([{ a: row }, false]);
    expect(track(store, new FetchAll(S)).error.message).toMatch(/Pass withEntitySync/);

    enter();
    track(store, new Save(S, 'a', { n: 2 }));
    expect(store.selectSnapshot(syncSelectors(S).pendingIds)).toEqual(['a']);
  });

  it('is refused a second time for one state, so that no write is sent twice', () => {
    jest.useFakeTimers();
    const { S, store, calls, enter } = lazyRoute();
    enter();
    const second = enter();
    expect(() => jest.runAllTimers()).toThrow(/Provide withEntitySync once/);
    jest.useRealTimers();
    track(store, new Create(S, {}));
    second.destroy();
    expect(calls.map((call) => call.open)).toEqual([true]);
    expect(store.selectSnapshot(syncSelectors(S).pendingIds)).toHaveLength(1);
  });
});
