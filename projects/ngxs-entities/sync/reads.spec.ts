import { inject } from '@angular/core';
import { Actions, ofActionCanceled, Store } from '@ngxs/store';
import { TestBed } from '@angular/core/testing';
import { EMPTY } from 'rxjs';
import { SetActive, SetSelected } from 'ngxs-entities';
import { Destroy, FetchAll, FetchOne, FetchPage, Save, withEntitySync } from '.';
import { defineState, items, record, run } from '../testing/store';
import { manualStore, syncedStore } from './testing/manual-backend';
import { settled } from './testing/servers';

describe('reads', () => {
  it('keep loading true until the last of several ends, and set and clear error', () => {
    const { S, store, start, calls, model } = manualStore();
    const loading = record(store, S.loading);
    const ends = [new FetchAll(S), new FetchOne(S, 'a'), new FetchOne(S, 'b')].map(start);
    calls[2].fail();
    calls[0].reply([]);
    expect([model().loading, model().error]).toEqual([true, ends[2].error]);
    calls[1].reply({ id: 'a' });
    expect(loading).toEqual([false, true, false]);
    expect(ends.map((end) => end.state)).toEqual(['done', 'done', 'failed']);
    start(new FetchAll(S));
    expect(model().error).toBeUndefined();
  });

  it('cancel the older FetchAll or FetchPage, which NGXS reports as canceled', () => {
    const { S, store, start, calls } = manualStore();
    const loading = record(store, S.loading);
    const actions = [new FetchAll(S), new FetchPage(S, { index: 0, size: 2 }), new FetchAll(S)];
    const canceled: unknown[] = [];
    TestBed.inject(Actions)
      .pipe(ofActionCanceled(...(actions as any[])))
      .subscribe((action) => canceled.push(action));
    actions.forEach(start);
    expect(canceled).toEqual(actions.slice(0, 2));
    expect(calls.map((call) => call.args[0].signal.aborted)).toEqual([true, true, false]);
    calls[2].reply([]);
    expect([loading, calls[2].args[0].signal.aborted]).toEqual([[false, true, false], false]);
  });

  it('FetchAll takes the order of the server, and lets go of the rows that it lacks', () => {
    const { S, store, start, calls, model } = manualStore(items(...'abc'));
    run(store, new SetActive(S, 'b'), new SetSelected(S, ['a', 'b']));
    start(new FetchAll(S));
    calls[0].reply(items(...'cda'));
    expect(model()).toMatchObject({ ids: [...'cda'], active: undefined, entitySelection: ['a'] });
  });

  it('wake no entity selector when nothing has changed', () => {
    const data = () => [{ id: 'a', tags: [{ name: 't' }] }];
    const { S, store, start, calls } = manualStore(data());
    const seen = record(store, S.entitiesMap);
    start(new FetchAll(S));
    calls[0].reply(data());
    expect(seen).toHaveLength(1);
  });

  it('show pending edits on the page', () => {
    const { S, store, start, calls, sync } = manualStore();
    const pages = record(store, sync.page);
    start(new FetchPage(S, { index: 0, size: 2 }));
    calls[0].reply(items('b', 'a'));
    start(new Save(S, 'a', { n: 1 }));
    start(new Destroy(S, 'b'));
    calls[2].fail();
    const a = { id: 'a', n: 1 };
    expect(pages).toEqual([[], items('b', 'a'), [{ id: 'b' }, a], [a], [{ id: 'b' }, a]]);
  });

  it('keep to maxSize, and drop the rows just fetched last', () => {
    const { S, start, calls, model } = manualStore(items(...'abc'), {}, { maxSize: 3 });
    start(new FetchPage(S, { index: 0, size: 2 }));
    calls[0].reply(items('a', 'd'));
    expect(model().ids).toEqual([...'acd']);
    start(new FetchAll(S));
    calls[1].reply(items(...'vwxyz'));
    expect(model().ids).toEqual([...'xyz']);
  });
});

describe('a backend', () => {
  it('is made in an injection context, may return promises, and is retried by status', async () => {
    let attempts = 0;
    const backend = () => {
      inject(Store);
      return {
        prefix: 'row',
        async fetchPage({ index, size, params, query }: any) {
          if (++attempts < 3) throw { status: 503 };
          return {
            entities: [{ id: `${this.prefix} ${index} ${size} ${params.p} ${query.q}` }],
            total: 8,
          };
        },
      };
    };
    const { S, store, model, sync } = syncedStore([], { backend, retry: { delay: 1 } });
    await settled(
      store,
      new FetchPage(S, { index: 1, size: 2, params: { p: 3 }, query: { q: 4 } }),
    );
    expect([model().ids, store.selectSnapshot(sync.total)]).toEqual([['row 1 2 3 4'], 8]);
  });

  it('fails clearly if it lacks a method, throws or gives no reply', () => {
    const cause = new Error('offline');
    const backend = {
      fetchAll: () => EMPTY,
      save() {
        throw cause;
      },
    };
    const { S, start, rows, model } = syncedStore(items('a'), { backend });
    expect(start(new Destroy(S, 'a')).error.message).toMatch('The backend has no "destroy" method');
    expect(start(new FetchAll(S)).error.message).toMatch('ended without a reply');
    const { error } = start(new Save(S, 'a', { n: 1 }));
    expect([error.code, error.cause, Object.isFrozen(cause)]).toEqual([
      'REQUEST_FAILED',
      cause,
      false,
    ]);
    expect([rows(), model().loading]).toEqual([items('a'), false]);
  });
});

it.each<[any, string]>([
  [{}, 'needs a url or a backend'],
  [undefined, 'needs a url or a backend'],
  [{ url: '/a', retry: 3 }, 'retry must be false or'],
  [{ url: '/a', retry: { count: -1 } }, 'retry.count must be an integer'],
])('withEntitySync refuses the options %j', (options, message) => {
  expect(() => withEntitySync(defineState(), options)).toThrow(message);
});
