import { lastValueFrom } from 'rxjs';
import { Add, Remove, WipeEntities } from 'ngxs-entities';
import { WipeStorage } from '.';
import { items, run } from '../testing/store';
import { dump, eventually, loadedTab, storedKeys, useBrowserStorage } from './testing/browser';
import { compactNow } from './testing/compact-now';

useBrowserStorage();

type Tab = Awaited<ReturnType<typeof loadedTab>>;

const recordsOf = (tab: Tab) => Object.fromEntries(tab.port().records);
const storedRecords = async (database?: string) =>
  Object.fromEntries((await dump(database))['sync:items']);

function saveRecord(tab: Tab, key: string, value: unknown) {
  tab.port().set(key, value);
  return tab.until('saved');
}

async function tabWithRowAndRecord() {
  const tab = await loadedTab();
  run(tab.store, new Add(tab.S, items('a')));
  await saveRecord(tab, 'write', { n: 1 });
  return tab;
}

describe('the records of sync', () => {
  it('are saved with the rows of their task, or not at all', async () => {
    const tab = await loadedTab();
    const failing = jest
      .spyOn(IDBTransaction.prototype, 'commit')
      .mockImplementation(IDBTransaction.prototype.abort);
    run(tab.store, new Add(tab.S, items('a')));
    tab.port().set('write', { n: 1 });
    await tab.until('failed');
    expect([await storedKeys(), await storedRecords()]).toEqual([[], {}]);
    expect(tab.port().isUnsaved('write')).toBe(true);

    failing.mockRestore();
    const committed = jest.spyOn(IDBTransaction.prototype, 'commit');
    await tab.until('saved');
    expect(committed).toHaveBeenCalledTimes(1);
    expect([await storedKeys(), await storedRecords()]).toEqual([['a'], { write: { n: 1 } }]);
    expect(tab.port().isUnsaved('write')).toBe(false);
  });

  it('reach another tab, and leave it when they are deleted', async () => {
    const [one, two] = [await loadedTab(), await loadedTab()];
    await saveRecord(one, 'write', 1);
    await eventually(() => expect(recordsOf(two)).toEqual({ write: 1 }));
    await saveRecord(one, 'write', undefined);
    await eventually(() => expect(recordsOf(two)).toEqual({}));
    expect(await storedRecords()).toEqual({});
  });

  it('fail alone if one cannot be cloned', async () => {
    const tab = await loadedTab();
    run(tab.store, new Add(tab.S, items('a')));
    tab.port().set('bad', () => 1);
    tab.port().set('good', 1);
    await eventually(() => expect(tab.errors).toMatchObject([{ code: 'NOT_CLONEABLE' }]));
    expect([await storedKeys(), await storedRecords()]).toEqual([['a'], { good: 1 }]);
    await saveRecord(tab, 'bad', undefined);
  });

  it('are exchanged after what is due has been saved, by one tab at a time', async () => {
    const tabs = [await loadedTab(), await loadedTab()];
    const count = (tab: Tab) =>
      tab.port().exchange(['n'], (stored) => new Map([['n', (stored.get('n') as number) + 1]]));
    tabs[0].port().set('n', 1);
    expect(await count(tabs[0])).toBe(true);
    await Promise.all(tabs.map(count));
    expect(await storedRecords()).toEqual({ n: 4 });
  });

  it('are not exchanged by a tab that is closing', async () => {
    const tab = await loadedTab();
    const outcome = tab.port().exchange([], () => new Map([['n', 1]]));
    tab.close();
    expect([await outcome, await storedRecords()]).toEqual([false, {}]);
  });

  it('survive a compaction, and reach a tab that had not heard of them before it', async () => {
    const unaware = await loadedTab();
    jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation();
    await tabWithRowAndRecord();
    await compactNow();
    expect(recordsOf(await loadedTab())).toEqual({ write: { n: 1 } });
    unaware.port().catchUp();
    await eventually(() => expect(recordsOf(unaware)).toEqual({ write: { n: 1 } }));
  });

  it('survive a migration', async () => {
    (await tabWithRowAndRecord()).close();
    const tab = await loadedTab({
      version: 2,
      migrations: { 2: (row: any) => ({ ...row, n: 2 }) },
    });
    expect([tab.rows(), recordsOf(tab)]).toEqual([[{ id: 'a', n: 2 }], { write: { n: 1 } }]);
  });

  it('move to a `database` with the rows', async () => {
    (await tabWithRowAndRecord()).close();
    const tab = await loadedTab({ database: 'shop' });
    expect([tab.rows(), recordsOf(tab)]).toEqual([items('a'), { write: { n: 1 } }]);
    expect(await storedRecords('ngxs-entities:shop')).toEqual({ write: { n: 1 } });
    expect(await storedRecords()).toEqual({});
  });

  it.each([
    ['WipeEntities', () => new WipeEntities()],
    ['WipeStorage', (S: any) => new WipeStorage(S)],
  ])('go with %s in every tab, saved or not', async (_, wipe) => {
    const [one, two] = [await tabWithRowAndRecord(), await loadedTab()];
    one.port().set('unsaved', 1);
    await lastValueFrom(one.store.dispatch(wipe(one.S)));
    await saveRecord(one, 'next', 1);
    for (const tab of [one, two, await loadedTab()])
      await eventually(() => expect(recordsOf(tab)).toEqual({ next: 1 }));
    expect(await storedRecords()).toEqual({ next: 1 });
  });
});

describe('the default rows of a state that has stored only records', () => {
  const seeded = { defaults: { entities: { seed: { id: 'seed' } }, ids: ['seed'] } };

  async function compactRecords() {
    const tab = await loadedTab({}, seeded);
    for (const value of [1, 2]) {
      await saveRecord(tab, 'list', value);
      await compactNow();
    }
    tab.close();
  }

  it.each([
    ['compactions', {}],
    ['a migration', { version: 2, migrations: { 2: (row: object) => row } }],
    ['a move to a `database`', { database: 'shop' }],
  ])('stand after %s', async (_, options) => {
    await compactRecords();
    const tab = await loadedTab(options, seeded);
    expect([tab.rows(), recordsOf(tab)]).toEqual([items('seed'), { list: 2 }]);
  });

  it('go for good once one is removed, even when its tombstone has gone', async () => {
    await compactRecords();
    const tab = await loadedTab({}, seeded);
    await tab.save(new Remove(tab.S, 'seed'));
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
    await compactNow();
    await compactRecords();
    expect((await loadedTab({}, seeded)).rows()).toEqual([]);
  });
});
