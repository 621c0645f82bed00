import { createEnvironmentInjector, Injectable } from '@angular/core';
import { provideStates, provideStore, State } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import {
  Add,
  Batch,
  Move,
  patchEntityState,
  Remove,
  RemoveAll,
  Reset,
  SetActive,
  SetAll,
  SetError,
  SetLoading,
  SetPageSize,
  SetSelected,
  Update,
} from 'ngxs-entities';
import { persistenceSelectors, WipeStorage, withEntityPersistence } from '.';
import { defineState, items, manyItems, modelOf, record, run } from '../testing/store';
import {
  dump,
  eventually,
  loadedTab,
  openApp,
  openTab,
  storedFields,
  storedKeys,
  useBrowserStorage,
} from './testing/browser';

useBrowserStorage();

async function store(...make: ((S: any) => object)[]) {
  const tab = await loadedTab();
  await tab.save(...make.map((one) => one(tab.S)));
  tab.close();
}

describe('saving', () => {
  it('goes from loading to saved, and is saving from the moment of an edit', async () => {
    const tab = await openTab();
    const seen = record(tab.store, persistenceSelectors(tab.S).status);
    await tab.until('saved');
    run(tab.store, new SetLoading(tab.S, true));
    expect(tab.status()).toBe('saved');
    run(tab.store, new Add(tab.S, items('a')));
    expect(tab.status()).toBe('saving');
    await tab.until('saved');
    expect(seen).toEqual(['loading', 'saved', 'saving', 'saved']);
  });

  const all = manyItems(500);
  it.each<[string, (S: any) => object]>([
    ['an update', (S) => new Update<any>(S, 'row-7', { n: -1 })],
    ['a move', (S) => new Move(S, 'row-7', 400)],
    ['a prepend', (S) => new Add<any>(S, { id: 'new' }, { prepend: true })],
  ])('writes one row of 500, in one transaction, for %s', async (_, make) => {
    const tab = await loadedTab();
    await tab.save(new SetAll(tab.S, all));
    const transactions = jest.spyOn(IDBDatabase.prototype, 'transaction');
    const puts = jest.spyOn(IDBObjectStore.prototype, 'add');
    await tab.save(make(tab.S));
    expect(puts.mock.calls.flatMap(([block]) => block.rows)).toHaveLength(1);
    expect(transactions).toHaveBeenCalledTimes(1);
    expect((await loadedTab()).rows()).toEqual(tab.rows());
  });

  it('leaves out loading, error, omitted fields and child states', async () => {
    @State({ name: 'child', defaults: 1 })
    @Injectable()
    class Child {}
    await store((S) => new SetPageSize(S, 3));
    const tab = await loadedTab({ omit: ['secret', 'pageSize'] }, { children: [Child] });
    const own = patchEntityState<any>({ secret: 1, filter: 'x', child: 2 });
    tab.store.reset({ items: own(tab.model()) });
    await tab.save(new SetLoading(tab.S, true), new SetError(tab.S, new Error('no')));
    expect([await storedFields(), tab.model().pageSize]).toEqual([['filter'], 10]);
  });

  it('stores the default rows at first, and does not bring back one that was removed', async () => {
    const definition = {
      defaults: { entities: { a: { id: 'a' }, b: { id: 'b' } }, ids: [...'ab'] },
    };
    const first = await loadedTab({}, definition);
    await first.save(new Remove(first.S, 'a'));
    expect((await loadedTab({}, definition)).rows()).toEqual(items('b'));
  });

  it('loads a lazy state with its route, and keeps edits made between two visits', async () => {
    await store((S) => new Add(S, items(...'ab')));
    const S = defineState();
    const { app, store: lazy } = await openApp(provideStore([]));
    const visit = async () => {
      const providers = [provideStates([S], withEntityPersistence(S))];
      const route = createEnvironmentInjector(providers, app.injector);
      await eventually(() =>
        expect(lazy.selectSnapshot(persistenceSelectors(S).status)).toBe('saved'),
      );
      return route;
    };
    const route = await visit();
    run(lazy, new Add(S, items('c')));
    route.destroy();
    expect(await storedKeys()).toEqual([...'abc']);
    run(lazy, new Remove(S, 'a'));
    await store((Other) => new Update<any>(Other, 'b', { n: 1 }));
    (await visit()).destroy();
    expect(modelOf(lazy).entities).toEqual({ b: { id: 'b', n: 1 }, c: { id: 'c' } });
  });

  it.each([
    ['visibilitychange', () => document],
    ['pagehide', () => window],
  ])('starts the write within the %s event', async (type, target) => {
    const tab = await loadedTab();
    jest.spyOn(document, 'visibilityState', 'get').mockReturnValue('hidden');
    const commits = jest.spyOn(IDBTransaction.prototype, 'commit');
    run(tab.store, new Add(tab.S, items('a')));
    expect(commits).toHaveBeenCalledTimes(0);
    target().dispatchEvent(new Event(type));
    expect(commits).toHaveBeenCalledTimes(1);
  });
});

describe('what is done before the stored data arrives', () => {
  beforeEach(() =>
    store(
      (S) =>
        new Add(
          S,
          [...'abc'].map((id) => ({ id, title: 'stored' })),
        ),
      (S) => new SetActive(S, 'c'),
      (S) => new SetSelected(S, ['a', 'b']),
      (S) => new SetPageSize(S, 2),
    ),
  );
  const kept = (id: string) => ({ id, title: 'stored' });

  it.each<[string, (S: any) => object, object[], object]>([
    [
      'an add',
      (S) => new Add(S, items('x', 'b')),
      [kept('a'), { id: 'b' }, kept('c'), { id: 'x' }],
      { active: 'c', pageSize: 2 },
    ],
    [
      'a prepend',
      (S) => new Add(S, items('x', 'y'), { prepend: true }),
      [...items('x', 'y'), ...[...'abc'].map(kept)],
      {},
    ],
    [
      'an update and a removal of rows that have not loaded',
      (S) => new Batch(S, [new Update<any>(S, 'b', { n: 1 }), new Remove(S, ['a', 'c'])]),
      [{ ...kept('b'), n: 1 }],
      { active: undefined, entitySelection: ['b'] },
    ],
    ['SetActive', (S) => new SetActive(S, 'a'), [...'abc'].map(kept), { active: 'a' }],
    ['SetAll', (S) => new SetAll(S, items('c', 'x', 'a')), items('c', 'x', 'a'), { active: 'c' }],
    ['RemoveAll', (S) => new RemoveAll(S), [], { active: undefined, pageSize: 2 }],
    ['Reset', (S) => new Reset(S), [], { active: undefined, pageSize: 10 }],
  ])('wins, and is stored: %s', async (_, make, rows, fields) => {
    const tab = await openTab();
    expect(tab.status()).toBe('loading');
    await tab.save(make(tab.S));
    for (const each of [tab, await loadedTab()]) {
      expect(each.rows()).toEqual(rows);
      expect(each.model()).toMatchObject(fields);
    }
  });
});

describe('a failure', () => {
  it('of a value that cannot be cloned is reported once, and holds up nothing else', async () => {
    const tab = await loadedTab();
    run(tab.store, new Add(tab.S, [{ id: 'a', f: () => 1 }, { id: 'b' }]));
    await tab.until('failed');
    run(tab.store, new Add(tab.S, items('c')));
    await eventually(async () => expect(await storedKeys()).toEqual(['b', 'c']));
    expect([tab.status(), tab.errors]).toMatchObject([
      'failed',
      [{ code: 'NOT_CLONEABLE', id: 'a' }],
    ]);
    await tab.save(new Update(tab.S, 'a', { f: 1 }));
    expect((await loadedTab()).model().ids).toEqual([...'abc']);
  });

  it('to open is retried, and the edits made meanwhile join the stored rows', async () => {
    await store((S) => new Add(S, items('a')));
    jest.spyOn(indexedDB, 'open').mockImplementationOnce(() => {
      throw new DOMException('Denied', 'SecurityError');
    });
    const tab = await openTab();
    await tab.until('failed');
    await tab.save(new Add(tab.S, items('b')));
    expect(await storedKeys()).toEqual(['a', 'b']);
    expect(tab.errors).toMatchObject([
      { code: 'STORAGE_FAILED', cause: { name: 'SecurityError' } },
    ]);
  });

  it('for want of IndexedDB leaves the app working in memory', async () => {
    Object.assign(globalThis, { indexedDB: undefined });
    const tab = await openTab();
    await tab.until('failed');
    run(tab.store, new Add(tab.S, items('a')));
    expect([tab.rows(), tab.errors]).toMatchObject([items('a'), [{ code: 'STORAGE_MISSING' }]]);
    await lastValueFrom(tab.store.dispatch(new WipeStorage(tab.S)));
    expect(tab.rows()).toEqual([]);
  });
});

describe('WipeStorage', () => {
  it('empties the storage and every tab, unsaved edits too, and saving goes on', async () => {
    const [one, two] = [await loadedTab(), await loadedTab()];
    await one.save(new Add(one.S, items('a')), new SetActive(one.S, 'a'));
    run(two.store, new Add(two.S, items('late')));
    run(one.store, new Add(one.S, items('unsaved')));
    await lastValueFrom(one.store.dispatch(new WipeStorage(one.S)));
    await Promise.all([one.until('saved'), two.until('saved')]);
    expect(await dump()).toMatchObject({
      'blocks:items': [],
      'recent:items': [],
      'fields:items': [],
    });
    expect([one.rows(), two.rows(), one.model().active]).toEqual([[], [], undefined]);

    await two.save(new Add(two.S, items('next')));
    await eventually(() => expect(one.rows()).toEqual(items('next')));
    expect([...one.errors, ...two.errors]).toEqual([]);
  });

  it('removes data of a newer version, and data that has not loaded yet', async () => {
    const newer = await loadedTab({ version: 2 });
    await newer.save(new Add(newer.S, items('a')));
    newer.close();
    const tab = await openTab();
    await lastValueFrom(tab.store.dispatch(new WipeStorage(tab.S)));
    await tab.until('saved');
    expect([tab.rows(), await storedKeys()]).toEqual([[], []]);
  });

  it('errors if the data cannot be deleted, and does not load it again', async () => {
    const tab = await loadedTab();
    await tab.save(new Add(tab.S, items('a')));
    const refusal = jest.spyOn(indexedDB, 'deleteDatabase').mockImplementation(() => {
      throw new Error('Refused');
    });
    await expect(lastValueFrom(tab.store.dispatch(new WipeStorage(tab.S)))).rejects.toMatchObject({
      code: 'STORAGE_FAILED',
    });
    await tab.until('failed');
    refusal.mockRestore();
    await tab.until('saved');
    expect([tab.rows(), await storedKeys()]).toEqual([[], []]);
  });
});
