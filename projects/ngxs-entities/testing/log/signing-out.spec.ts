import { provideStore, withNgxsPlugin } from '@ngxs/store';
import { Add, Reset, Update, WipeEntities } from 'ngxs-entities';
import { Undo } from 'ngxs-entities/history';
import { WipeStorage } from 'ngxs-entities/persistence';
import { Create, FetchAll, FetchOne, Save } from 'ngxs-entities/sync';
import { lastValueFrom } from 'rxjs';
import { eventually, openApp, useBrowserStorage } from '../../persistence/testing/browser';
import { defineState } from '../store';
import { expectEverywhere, pause, readyTab, reloadedTab, storedRows, Tab } from './full-tab';

useBrowserStorage();

const ann = { id: 1, title: 'Ann' };
const bob = { id: 1, title: 'Bob' };

describe.each([
  ['WipeStorage', (tab: Tab) => new WipeStorage(tab.S)],
  ['WipeEntities', () => new WipeEntities()],
])('after %s', (_name, wipe) => {
  const signOut = (tab: Tab) => lastValueFrom(tab.store.dispatch(wipe(tab)));

  /** Ann has one save under way and one queued when Bob takes over and fetches the same id. */
  async function handOver() {
    const tab = await readyTab([ann]);
    const first = tab.send(new Save(tab.S, 1, { title: 'Ann, first' }));
    tab.send(new Save(tab.S, 1, { title: 'Ann, second' }));
    await signOut(tab);
    tab.send(new FetchOne(tab.S, 1)).reply(bob);
    return { tab, first };
  }

  it("does not send a queued save in the next user's name", async () => {
    const { tab, first } = await handOver();
    first.reply({ id: 1, title: 'Ann, first' });
    expect(tab.calls.map((call) => call.operation)).toEqual(['save', 'fetchOne']);
  });

  it("neither shows nor stores the last user's late reply", async () => {
    const { tab, first } = await handOver();
    first.reply({ id: 1, title: 'Ann, first' });
    expect(tab.rows()).toEqual([bob]);
    await expectEverywhere([tab], [bob]);
  });

  it("does not make a late 401 the next user's error", async () => {
    const { tab, first } = await handOver();
    first.fail({ status: 401 });
    expect(tab.model().error).toBeUndefined();
    expect(tab.status(1)).toBe('synced');
  });

  it("does not hold up the next user's save behind the last one's", async () => {
    const { tab } = await handOver();
    tab.send(new Save(tab.S, 1, { title: 'Bob, first' }));
    expect(tab.calls.map((call) => call.operation)).toEqual(['save', 'fetchOne', 'save']);
    expect(tab.calls[2].args[1]).toEqual({ title: 'Bob, first' });
  });

  it('does not send a save that waited for a create', async () => {
    const tab = await readyTab();
    const create = new Create(tab.S, { title: 'Ann' });
    const created = tab.send(create);
    tab.send(new Save(tab.S, tab.createdId(create), { title: 'Ann, again' }));
    await signOut(tab);
    created.reply(ann);
    expect(tab.calls.map((call) => call.operation)).toEqual(['create']);
    await expectEverywhere([tab], []);
  });

  it('does not send the queued save of another tab', async () => {
    const other = await readyTab([ann]);
    const first = other.send(new Save(other.S, 1, { title: 'Ann, first' }));
    other.send(new Save(other.S, 1, { title: 'Ann, second' }));
    await signOut(await readyTab());
    await eventually(() => expect(other.rows()).toEqual([]));
    first.reply();
    expect(other.calls).toHaveLength(1);
  });

  it('drops an event that waits in coalesce', async () => {
    const tab = await readyTab([], { coalesce: 50 });
    tab.push('saved', ann);
    await signOut(tab);
    await pause(100);
    await expectEverywhere([tab], []);
  });

  it('does not load what was still loading', async () => {
    const tab = await reloadedTab([ann]);
    tab.run(new Add(tab.S, { id: 2, title: 'Ann, early' }));
    await signOut(tab);
    await expectEverywhere([tab], []);
  });

  it('has nothing to undo', async () => {
    const tab = await readyTab([ann]);
    tab.run(new Update(tab.S, 1, { title: 'Ann, edited' }));
    await signOut(tab);
    tab.run(new Undo(tab.S));
    await expectEverywhere([tab], []);
  });
});

it('WipeEntities deletes the storage of a state that has not loaded', async () => {
  (await readyTab([ann])).app.destroy();
  const { store } = await openApp(provideStore([defineState({ name: 'other' })]));
  await lastValueFrom(store.dispatch(new WipeEntities()));
  expect(await storedRows()).toEqual([]);
});

describe('after Reset', () => {
  it('sends a queued save, which neither shows nor lands', async () => {
    const tab = await readyTab([ann]);
    const first = tab.send(new Save(tab.S, 1, { title: 'Ann, first' }));
    tab.send(new Save(tab.S, 1, { title: 'Ann, second' }));
    tab.run(new Reset(tab.S));
    tab.send(new FetchOne(tab.S, 1)).reply(bob);
    first.reply();
    expect(tab.rows()).toEqual([bob]);
    expect(tab.calls[2].args[1]).toEqual({ title: 'Ann, second' });
    tab.calls[2].reply();
    await expectEverywhere([tab], [bob]);
  });

  it('sets no error when an earlier save is refused', async () => {
    const tab = await readyTab([ann]);
    const save = tab.send(new Save(tab.S, 1, { title: 'Ann, first' }));
    tab.run(new Reset(tab.S));
    save.fail({ status: 401 });
    expect(tab.model().error).toBeUndefined();
  });
});

describe('when a plugin empties the root state', () => {
  const clear = { type: 'Clear' };
  function clearingPlugin(state: unknown, action: unknown, next: any) {
    return next(action === clear ? {} : state, action);
  }
  const open = () => readyTab([ann], { providers: [withNgxsPlugin(clearingPlugin)] });

  it('empties storage too', async () => {
    const tab = await open();
    tab.run(clear);
    await tab.saved();
    expect(await storedRows()).toEqual([]);
  });

  it('ends a read under way, without an error', async () => {
    const tab = await open();
    const read = tab.send(new FetchAll(tab.S));
    tab.run(clear);
    read.reply([ann]);
    await pause(10);
    expect(['canceled', 'done']).toContain(read.dispatch.state);
    expect(tab.errors).toEqual([]);
    expect(tab.rows()).toEqual([]);
  });

  it('ends a read under way that fails, without an error', async () => {
    const tab = await open();
    const read = tab.send(new FetchAll(tab.S));
    tab.run(clear);
    read.fail({ status: 401 });
    await pause(10);
    expect(tab.errors).toEqual([]);
    expect(['canceled', 'done']).toContain(read.dispatch.state);
  });

  it('does not bring back the row of a save under way', async () => {
    const tab = await open();
    const save = tab.send(new Save(tab.S, 1, { title: 'Ann, first' }));
    tab.run(clear);
    save.reply({ id: 1, title: 'Ann, first' });
    await expectEverywhere([tab], []);
    expect(save.dispatch.state).not.toBe('running');
  });
});

it('drops a read under way after store.reset to the start', async () => {
  const tab = await readyTab();
  const start = tab.store.snapshot();
  tab.run(new Add(tab.S, ann));
  const read = tab.send(new FetchAll(tab.S));
  tab.store.reset(start);
  read.reply([ann, { id: 2, title: 'Ann too' }]);
  await expectEverywhere([tab], []);
});
