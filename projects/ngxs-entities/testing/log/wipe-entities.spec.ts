import {
  Actions,
  getActionTypeFromInstance,
  ofActionSuccessful,
  provideStore,
  withNgxsPlugin,
} from '@ngxs/store';
import { openDB } from 'idb';
import { Add, SetLoading, Transaction, WipeEntities } from 'ngxs-entities';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { EMPTY, lastValueFrom } from 'rxjs';
import {
  eventually,
  loadedTab,
  openApp,
  useBrowserStorage,
} from '../../persistence/testing/browser';
import { Handle, storeWithHandler } from '../own-handler';
import { createStore, defineState, items, modelOf, record, run } from '../store';

useBrowserStorage();

const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
const wipe = (store: any) => lastValueFrom(store.dispatch(new WipeEntities()));

it('resets states that have no feature, child states too, in one emission', async () => {
  const Child = defineState({ name: 'child', defaults: { pageSize: 3 } });
  const Parent = defineState({ name: 'parent', children: [Child] });
  const store = createStore([Parent, Child]);
  run(store, new Add(Parent, items(1)), new Add(Child, items(2)), new SetLoading(Child, true));
  const roots = record(store, (root: any) => root);
  await wipe(store);
  expect(roots.slice(1)).toMatchObject([
    { parent: { ids: [], child: { ids: [], loading: false, pageSize: 3 } } },
  ]);
});

describe("a state's own handler", () => {
  it('changes nothing if it began before', async () => {
    const { S, store, model } = storeWithHandler();
    const late = new Handle(async (ctx) => {
      await pause();
      ctx.patchState({ loading: true });
      ctx.dispatch([new Add(S, items(1)), new Transaction([new Add(S, items(2))])]);
    });
    await Promise.all([lastValueFrom(store.dispatch(late)), wipe(store)]);
    expect(model()).toMatchObject({ ids: [], loading: false });
  });

  it('goes on if it dispatched the wipe, but not after the next one', async () => {
    const { S, store, model } = storeWithHandler();
    const switchUser = new Handle(async (ctx) => {
      await lastValueFrom(ctx.dispatch(new WipeEntities()));
      ctx.dispatch(new Add(S, items(1)));
      await Promise.resolve();
      expect(model().ids).toEqual([1]);
      await wipe(store);
      ctx.dispatch(new Add(S, items(2)));
    });
    await lastValueFrom(store.dispatch(switchUser));
    expect(model().ids).toEqual([]);
  });

  it("goes on if it is a lifecycle hook's", async () => {
    const S = defineState();
    let kept: any;
    Object.assign(S.prototype, { ngxsOnInit: (ctx: any) => (kept = ctx) });
    const store = createStore([S]);
    await wipe(store);
    kept.patchState({ loading: true });
    kept.dispatch(new Add(S, items(1)));
    expect(modelOf(store)).toMatchObject({ ids: [1], loading: true });
  });
});

describe('with databases on the origin and no entity state', () => {
  const all = ['app', 'ngxs-entities', 'ngxs-entities:a', 'ngxs-entities:b'];
  const names = async () => (await indexedDB.databases()).map(({ name }) => name).sort();
  beforeEach(async () => {
    for (const name of all) (await openDB(name)).close();
  });

  it('has deleted ours, and no other, when the dispatch completes', async () => {
    await wipe((await openApp(provideStore([]))).store);
    expect(await names()).toEqual(all.slice(0, 2));
  });

  it('does so when dispatched from a subscriber of ofActionSuccessful', async () => {
    class SignOut {
      static readonly type = '[Auth] sign out';
    }
    const { app, store } = await openApp(provideStore([]));
    app.injector
      .get(Actions)
      .pipe(ofActionSuccessful(SignOut))
      .subscribe(() => store.dispatch(new WipeEntities()));
    store.dispatch(new SignOut());
    await eventually(async () => expect(await names()).toEqual(all.slice(0, 2)));
  });

  it('does so when its type is read outside a store', async () => {
    getActionTypeFromInstance(new WipeEntities());
    await eventually(async () => expect(await names()).toEqual(all.slice(0, 2)));
  });

  it('fails with the cause if the browser refuses', async () => {
    const cause = new Error('The disk is read-only');
    jest.spyOn(indexedDB, 'deleteDatabase').mockImplementation(() => {
      const request: any = { error: cause };
      queueMicrotask(() => request.onerror());
      return request;
    });
    await expect(wipe((await openApp(provideStore([]))).store)).rejects.toMatchObject({
      code: 'STORAGE_FAILED',
      message: expect.stringContaining('could not be deleted'),
      cause,
    });
  });

  it('deletes nothing when it is only made', async () => {
    new WipeEntities();
    await pause();
    expect(await names()).toEqual(all);
  });

  it('deletes nothing when a plugin drops it', async () => {
    function plugin(state: any, action: any, next: any) {
      return getActionTypeFromInstance(action) === WipeEntities.type ? EMPTY : next(state, action);
    }
    const { store } = await openApp(provideStore([], withNgxsPlugin(plugin)));
    store.dispatch(new WipeEntities());
    await pause();
    expect(await names()).toEqual(all);
  });
});

it('resets the states of another tab, those that are not stored too', async () => {
  const [Stored, Plain] = [defineState(), defineState({ name: 'plain' })];
  const other = await openApp(provideStore([Stored, Plain], withEntityPersistence(Stored)));
  run(other.store, new Add(Plain, items(1)));
  await wipe((await openApp(provideStore([]))).store);
  await eventually(() => expect(modelOf(other.store, 'plain').ids).toEqual([]));
});

it('deletes the databases of its states where the browser cannot list them', async () => {
  const tab = await loadedTab();
  await tab.save(new Add(tab.S, items(1)));
  Object.assign(indexedDB, { databases: undefined });
  await wipe(tab.store);
  tab.close();
  expect((await loadedTab()).rows()).toEqual([]);
});

it('works where the browser refuses a channel', async () => {
  const BroadcastChannel = jest.fn(() => {
    throw new Error('Refused');
  });
  Object.assign(globalThis, { BroadcastChannel });
  const tab = await loadedTab();
  await tab.save(new Add(tab.S, items(1)));
  await wipe(tab.store);
  expect([tab.rows(), tab.errors]).toEqual([[], []]);
});

it('resets the states where there is no IndexedDB, as on a server, and tells nobody', async () => {
  const BroadcastChannel = jest.fn();
  Object.assign(globalThis, { indexedDB: undefined, BroadcastChannel });
  const S = defineState();
  const store = createStore([S]);
  run(store, new Add(S, items(1)));
  await wipe(store);
  expect([modelOf(store).ids, BroadcastChannel.mock.calls]).toEqual([[], []]);
});
