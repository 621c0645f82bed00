import { createEnvironmentInjector } from '@angular/core';
import { provideStates, provideStore } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import { Add, Remove, SetActive, Transaction, Update } from 'ngxs-entities';
import { persistenceSelectors, WipeStorage, withEntityPersistence } from '.';
import { defineState, items, run } from '../testing/store';
import {
  dump,
  eventually,
  fixture,
  loadedTab,
  openApp,
  openTab,
  plant,
  storedEntities,
  useBrowserStorage,
} from './testing/browser';

useBrowserStorage();

const SHOP = 'ngxs-entities:shop';
const stored = async (state: string) => [...(await storedEntities(state, SHOP)).keys()];

/** A tab whose `orders` and `lines` share a database, once neither is loading. */
async function shopTab(ofOrders: object = {}) {
  const [Orders, Lines] = ['orders', 'lines'].map((name) => defineState<any>({ name }));
  const tab = await openApp(
    provideStore(
      [Orders, Lines],
      withEntityPersistence(Orders, { database: 'shop', ...ofOrders }),
      withEntityPersistence(Lines, { database: 'shop' }),
    ),
  );
  const { store } = tab;
  const statuses = () =>
    [Orders, Lines].map((S) => store.selectSnapshot(persistenceSelectors(S).status));
  const settled = () => eventually(() => expect(statuses().join()).not.toMatch(/loading|saving/));
  await settled();
  return {
    ...tab,
    Orders,
    Lines,
    statuses,
    ids: () => [Orders, Lines].map((S) => store.selectSnapshot(S.entities).map(({ id }) => id)),
    addToBoth: (id: string) =>
      run(store, new Transaction([new Add(Orders, { id }), new Add(Lines, { id })])),
    settled,
  };
}

async function filledShop(ofOrders?: object) {
  const tab = await shopTab(ofOrders);
  tab.addToBoth('a');
  await tab.settled();
  return tab;
}

describe('states that share a database', () => {
  it('are saved all or nothing', async () => {
    const tab = await shopTab();
    const { add } = IDBObjectStore.prototype;
    const failing = jest.spyOn(IDBObjectStore.prototype, 'add').mockImplementation(function (
      this: IDBObjectStore,
      block,
    ) {
      const request = add.call(this, block);
      if (this.name === 'recent:lines')
        request.onsuccess = () => add.call(this, block, request.result);
      return request;
    });
    jest.spyOn(IDBTransaction.prototype, 'commit').mockImplementation();
    tab.addToBoth('a');
    await eventually(() => expect(tab.statuses()).toEqual(['failed', 'failed']));
    expect([await stored('orders'), await stored('lines')]).toEqual([[], []]);

    failing.mockRestore();
    await eventually(() => expect(tab.statuses()).toEqual(['saved', 'saved']));
    expect((await shopTab()).ids()).toEqual([['a'], ['a']]);
  });

  it('reach another tab together', async () => {
    const [one, two] = [await shopTab(), await shopTab()];
    const seen: number[][] = [];
    two.store
      .select((root: any) => root)
      .subscribe(({ orders, lines }) => seen.push([orders.ids.length, lines.ids.length]));
    for (const id of 'abc') {
      one.addToBoth(id);
      await one.settled();
    }
    await eventually(() => expect(seen.at(-1)).toEqual([3, 3]));
    expect(seen.filter(([orders, lines]) => orders !== lines)).toEqual([]);
  });

  it('are wiped one at a time by WipeStorage, in every tab', async () => {
    const [one, two] = [await filledShop(), await shopTab()];
    run(two.store, new Add(two.Lines, { id: 'unsaved' }));
    await lastValueFrom(one.store.dispatch(new WipeStorage(one.Orders)));
    expect(await stored('orders')).toEqual([]);
    run(one.store, new Add(one.Orders, { id: 'next' }));
    await one.settled();
    for (const tab of [one, two, await shopTab()]) {
      await eventually(() => expect(tab.ids()).toEqual([['next'], ['a', 'unsaved']]));
      expect(tab.errors).toEqual([]);
    }
  });

  it.each([
    ['MIGRATION_FAILED', {}, { version: 2 }],
    ['STORAGE_NEWER', { version: 2 }, {}],
  ])('go on when one of them meets %s', async (code, before, after) => {
    (await filledShop(before)).app.destroy();
    const tab = await shopTab(after);
    tab.addToBoth('b');
    await tab.settled();
    expect([tab.statuses(), tab.errors]).toMatchObject([
      ['failed', 'saved'],
      [{ code, state: 'orders' }],
    ]);
    expect([await stored('orders'), await stored('lines')]).toEqual([['a'], ['a', 'b']]);
  });

  it('go on in an open tab when another tab migrates one of them', async () => {
    const old = await filledShop();
    const next = await shopTab({ version: 2, migrations: { 2: (row: any) => row } });
    old.addToBoth('b');
    await eventually(() => expect(next.ids()).toEqual([['a'], ['a', 'b']]));
    expect(old.errors).toMatchObject([{ code: 'STORAGE_NEWER', state: 'orders' }]);
  });

  it('are joined by a lazy state, and lose no edit meanwhile', async () => {
    const [one, two] = [await filledShop(), await shopTab()];
    const Notes = defineState<any>({ name: 'notes' });
    one.addToBoth('b');
    const providers = [provideStates([Notes], withEntityPersistence(Notes, { database: 'shop' }))];
    const route = createEnvironmentInjector(providers, one.app.injector);
    run(one.store, new Add(Notes, { id: 'note' }));
    two.addToBoth('c');
    await eventually(async () => expect(await stored('notes')).toEqual(['note']));
    route.destroy();
    one.addToBoth('d');
    for (const tab of [one, two]) {
      await eventually(() =>
        expect(tab.ids().map((ids) => ids.sort().join(''))).toEqual(['abcd', 'abcd']),
      );
      expect(tab.errors).toEqual([]);
    }
  });
});

describe('a state that is given a database', () => {
  const ids = ['', '__proto__', 'b', 7, 'a'];

  it.each([1, 2])(
    'takes its data of format %i along, though two tabs start together',
    async (format) => {
      await plant(fixture(format));
      const options = { version: 2, database: 'shop' };
      const tabs = await Promise.all([loadedTab(options), loadedTab(options)]);
      for (const tab of [...tabs, await loadedTab(options)]) {
        expect(tab.model()).toMatchObject({ ids, active: 7, filter: { text: 'fi' } });
        expect(tab.errors).toEqual([]);
      }
      expect(await dump()).toMatchObject({
        'blocks:items': [],
        'recent:items': [],
        'fields:items': [],
      });
    },
  );

  it.each([1, 2])('migrates its data of format %i on the way, once', async (format) => {
    await plant(fixture(format));
    const migrations = {
      3: (row: any) => (row.id === 'b' ? null : { ...row, title: `${row.title}!` }),
    };
    for (let visit = 0; visit < 2; visit++) {
      const tab = await loadedTab({ version: 3, migrations, database: 'shop' });
      expect(tab.rows().map(({ title }) => title)).toEqual([
        'First!',
        'Second!',
        'Fourth!',
        'Fifth!',
      ]);
    }
  });

  it('leaves its data where it is if that migration fails', async () => {
    await plant(fixture(1));
    const tab = await openTab({ version: 3, database: 'shop' });
    await tab.until('failed');
    expect([await dump(), tab.errors]).toMatchObject([fixture(1), [{ code: 'MIGRATION_FAILED' }]]);
    tab.close();
    // The app is rolled back, and later tries again.
    const back = await loadedTab({ version: 2 });
    expect(back.model().ids).toEqual(ids);
    back.close();
    const mended = { version: 3, migrations: { 3: (row: any) => row }, database: 'shop' };
    expect((await loadedTab(mended)).model().ids).toEqual(ids);
  });

  it('keeps edits made while it moves', async () => {
    await plant(fixture(2));
    const tab = await openTab({ version: 2, database: 'shop' });
    await tab.save(
      new Update(tab.S, 'a', { n: 1 }),
      new Remove(tab.S, 'b'),
      new SetActive(tab.S, 'a'),
    );
    expect((await loadedTab({ version: 2, database: 'shop' })).model()).toMatchObject({
      ids: ['', '__proto__', 7, 'a'],
      entities: { a: { title: 'Fifth', n: 1 } },
      active: 'a',
    });
  });

  it('does not bring back default rows that were all removed', async () => {
    const definition = { defaults: { entities: { a: { id: 'a' } }, ids: ['a'] } };
    const before = await loadedTab({}, definition);
    await before.save(new Remove(before.S, 'a'));
    before.close();
    expect((await loadedTab({ database: 'shop' }, definition)).rows()).toEqual([]);
  });

  it('stops an open tab that has none, which loses nothing that it had saved', async () => {
    const old = await loadedTab();
    await old.save(new Add(old.S, items('a')));
    const tab = await loadedTab({ database: 'shop' });
    await eventually(() => expect(old.errors).toMatchObject([{ code: 'STORAGE_NEWER' }]));
    expect(old.errors[0].message).toMatch(/has moved to a `database`/);
    expect([old.rows(), tab.rows()]).toEqual([items('a'), items('a')]);
  });
});
