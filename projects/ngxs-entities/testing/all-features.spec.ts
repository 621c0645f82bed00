import { provideHttpClient } from '@angular/common/http';
import { provideStore } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import { Add, Move, Remove, SetActive, Update, Upsert } from 'ngxs-entities';
import { historySelectors, Redo, Undo, withEntityHistory } from 'ngxs-entities/history';
import {
  persistenceSelectors,
  WipeStorage,
  withEntityPersistence,
} from 'ngxs-entities/persistence';
import { Create, FetchAll, Save, withEntitySync } from 'ngxs-entities/sync';
import { TopicDispatchService, withEntityEvents, withTopicActions } from 'ngxs-entities/topics';
import {
  eventually,
  openApp,
  storedEntities,
  storedFields,
  useBrowserStorage,
} from '../persistence/testing/browser';
import { heldServer, settled } from '../sync/testing/servers';
import { defineState, Item, items, modelOf, run } from './store';

useBrowserStorage();

let server: Awaited<ReturnType<typeof heldServer>>;
beforeEach(async () => void (server = await heldServer()));
afterEach(() => server.close());

const stored = async () => [...(await storedEntities()).values()];

describe.each(['first', 'last'])('every feature on one state, with sync %s', (place) => {
  async function openTab() {
    const S = defineState();
    const features = [
      withEntitySync(S, { url: `${server.origin}/items`, retry: false }),
      withTopicActions({ 'pushed.item': (event) => new Upsert(S, event as Item) }),
      withEntityEvents(S, 'item'),
      withEntityPersistence(S),
      withEntityHistory(S),
    ];
    const { app, store, errors } = await openApp(
      provideHttpClient(),
      provideStore(
        [S],
        { developmentMode: true },
        ...(place === 'first' ? features : features.reverse()),
      ),
    );
    const status = () => store.selectSnapshot(persistenceSelectors(S).status);
    return {
      S,
      store,
      errors,
      status,
      topics: app.injector.get(TopicDispatchService),
      rows: () => store.selectSnapshot(S.entities),
      canUndo: () => store.selectSnapshot(historySelectors(S).canUndo),
      saved: () => eventually(() => expect(status()).toBe('saved')),
      /** Sends a request. The result answers it, and waits for the dispatch to end. */
      async send(action: object) {
        const ended = settled(store, action);
        const request = await server.next();
        return (code: number, body?: unknown) => (request.reply(code, body), ended);
      },
    };
  }

  it('undoes only local edits, and stores and shares only what is confirmed', async () => {
    const [tab, other] = [await openTab(), await openTab()];
    const { S, store } = tab;
    const heard: string[] = [];
    other.topics.on('item.added', (event: any) => void heard.push(event.id));
    await (
      await tab.send(new FetchAll(S))
    )(200, items('a', 'b'));
    expect(tab.canUndo()).toBe(false);

    const answerSave = await tab.send(new Save(S, 'a', { title: 'pending' }));
    const answerCreate = await tab.send(new Create(S, { title: 'new' }));
    run(store, new Update(S, ['a', 'b'], { n: 1 }), new Move(S, 'b', 0));
    run(store, new SetActive(S, tab.rows()[2].id));
    tab.topics.publish('pushed.item', { id: 'b', title: 'pushed' });
    await tab.saved();
    const confirmed = [
      { id: 'b', n: 1, title: 'pushed' },
      { id: 'a', n: 1 },
    ];
    expect(tab.rows().map((row) => row.title)).toEqual(['pushed', 'pending', 'new']);
    expect(await stored()).toEqual([confirmed[1], confirmed[0]]);
    expect(await storedFields()).toEqual(['lastUpdated']);
    await eventually(() => expect(other.rows()).toEqual(confirmed));

    await answerSave(200, { id: 'a', n: 1, title: 'pending' });
    await answerCreate(201, { id: 'c', title: 'new' });
    run(store, new Undo(S), new Undo(S));
    const undone = [
      { id: 'a', title: 'pending' },
      { id: 'b', title: 'pushed' },
      { id: 'c', title: 'new' },
    ];
    expect([tab.rows(), tab.canUndo()]).toEqual([undone, false]);
    await eventually(() => expect(other.rows()).toEqual(undone));

    run(store, new Redo(S));
    await tab.saved();
    const reloaded = await openTab();
    await reloaded.saved();
    expect(reloaded.rows()).toEqual([{ ...undone[0], n: 1 }, { ...undone[1], n: 1 }, undone[2]]);
    expect(modelOf(reloaded.store).active).toBe('c');
    expect([other.canUndo(), reloaded.canUndo(), heard.sort()]).toEqual([false, false, [...'abc']]);
    expect([server.seen.length, tab.errors, other.errors]).toEqual([3, [], []]);
  });

  it('does not bring back a refused value by undoing a removal', async () => {
    const tab = await openTab();
    run(tab.store, new Add(tab.S, items('a')));
    const answer = await tab.send(new Save(tab.S, 'a', { title: 'refused' }));
    run(tab.store, new Remove(tab.S, 'a'));
    await answer(400);
    run(tab.store, new Undo(tab.S));
    await tab.saved();
    expect([tab.rows(), await stored()]).toEqual([items('a'), items('a')]);
  });

  it.each(['before', 'after'])(
    'lets a fetch win that ends %s the stored rows load',
    async (when) => {
      const first = await openTab();
      run(first.store, new Add(first.S, [{ id: 'a', n: 1 }, { id: 'gone' }]));
      await first.saved();
      const refusal = jest.spyOn(indexedDB, 'open').mockImplementation(() => {
        throw new Error('Not yet');
      });
      const tab = await openTab();
      const answer = await tab.send(new FetchAll(tab.S));
      const fetched = [{ id: 'a', n: 2 }, { id: 'b' }];
      if (when === 'before') await answer(200, fetched);
      refusal.mockRestore();
      await tab.saved();
      if (when === 'after') await answer(200, fetched);
      await tab.saved();
      expect([tab.rows(), await stored()]).toEqual([fetched, fetched]);
    },
  );

  it('leaves nothing of the last user after a wipe: no step, pending row or late reply', async () => {
    const tab = await openTab();
    const { S, store } = tab;
    run(store, new Add(S, items('a', 'b')), new Remove(S, 'a'));
    const answerCreate = await tab.send(new Create(S, { title: 'secret' }));
    const answerFetch = await tab.send(new FetchAll(S));
    await lastValueFrom(store.dispatch(new WipeStorage(S)));
    expect(tab.rows()).toEqual([]);
    await answerFetch(200, items('late'));
    await answerCreate(201, { id: 'c', title: 'secret' });
    run(store, new Undo(S));
    await tab.saved();
    expect([tab.rows(), await stored()]).toEqual([[], []]);
  });
});
