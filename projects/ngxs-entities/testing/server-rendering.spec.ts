/** @jest-environment node */
import { provideHttpClient, withFetch } from '@angular/common/http';
import {
  Component,
  ErrorHandler,
  inject,
  InjectionToken,
  makeStateKey,
  provideAppInitializer,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
  TransferState,
} from '@angular/core';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { provideStore, select, Store } from '@ngxs/store';
import { interval, map } from 'rxjs';
import { Add, entityView, injectEntities, Upsert } from 'ngxs-entities';
import { historySelectors, Undo, withEntityHistory } from 'ngxs-entities/history';
import {
  persistenceSelectors,
  WipeStorage,
  withEntityPersistence,
} from 'ngxs-entities/persistence';
import { withStompTopics } from 'ngxs-entities/stomp';
import { FetchAll, withEntitySync } from 'ngxs-entities/sync';
import {
  TopicDispatchService,
  withEntityEvents,
  withTopicActions,
  withTopicSource,
} from 'ngxs-entities/topics';
import { heldServer } from '../sync/testing/servers';
import { defineState, Item, items } from './store';

// Only timers and promises: Node's own modules and classes are shared with the other test files.
for (const patch of ['EventTarget', 'on_property', 'XHR'])
  Object.assign(globalThis, { [`__Zone_disable_${patch}`]: true });
// Through `fetch` it would reach Node's own Promise, too.
const nativeFetch = fetch;
Object.assign(globalThis, { fetch: undefined });
jest.requireActual('zone.js');
Object.assign(globalThis, { fetch: nativeFetch });

// As in an app, the state, its view and its providers are made once, for all requests.
const S = defineState();
const sorted = entityView(S, { orderBy: 'id' });
const AFTER_FETCH = new InjectionToken<(store: Store, topics: TopicDispatchService) => unknown>('');
const USER = new InjectionToken<string>('');

@Component({
  selector: 'app-root',
  template: '[{{ ids() }}|{{ items.size() }}|{{ canUndo() }}|{{ status() }}]',
})
class Page {
  items = injectEntities(S);
  rows = select(sorted.entities);
  canUndo = select(historySelectors(S).canUndo);
  status = select(persistenceSelectors(S).status);
  ids = () => this.rows().map(({ id }) => id);

  constructor() {
    const [store, topics, then] = [
      inject(Store),
      inject(TopicDispatchService),
      inject(AFTER_FETCH),
    ];
    store
      .dispatch(new FetchAll(S, { query: { user: inject(USER) } }))
      .subscribe(() => then(store, topics));
  }
}

const openSocket = jest.fn();
const errors: unknown[] = [];
let server: Awaited<ReturnType<typeof heldServer>>;
let shared: any[];

beforeAll(async () => {
  // Angular says that it runs in development mode, and that zone.js is loaded.
  for (const method of ['log', 'warn'] as const) jest.spyOn(console, method).mockImplementation();
  server = await heldServer();
  shared = [
    provideServerRendering(),
    provideHttpClient(withFetch()),
    { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
    provideStore(
      [S],
      withEntitySync(S, { url: `${server.origin}/items` }),
      withEntityPersistence(S),
      withEntityHistory(S),
      withEntityEvents(S, 'item'),
      withTopicActions({ pushed: (event) => new Upsert(S, event as Item) }, { coalesce: 'frame' }),
      withTopicSource(() => interval(5).pipe(map((event) => ({ topic: 'tick', event })))),
      withStompTopics({ config: { webSocketFactory: openSocket }, subscribe: '#', forward: '#' }),
    ),
  ];
});
afterAll(() => server.close());
afterEach(() => expect([errors.splice(0), openSocket.mock.calls]).toEqual([[], []]));

it('has no browser globals to lean on', () => {
  const names = ['window', 'document', 'indexedDB', 'localStorage', 'requestAnimationFrame'];
  expect(names.filter((name) => name in globalThis)).toEqual([]);
});

describe.each([
  ['zoneless', provideZonelessChangeDetection],
  ['with zones', provideZoneChangeDetection],
])('rendering with every entry point, %s', (_, provideChangeDetection) => {
  function render(user: string, afterFetch: (...args: any[]) => unknown, ...more: any[]) {
    const providers = [
      provideChangeDetection(),
      { provide: USER, useValue: user },
      { provide: AFTER_FETCH, useValue: afterFetch },
      ...shared,
      ...more,
    ];
    return renderApplication((context) => bootstrapApplication(Page, { providers }, context), {
      document: '<html><body><!--nghm--><app-root></app-root></body></html>',
    });
  }

  it('waits for the fetch, and two requests under way together share nothing', async () => {
    const one = render('one', (store, topics) => {
      store.dispatch(new Add(S, items('1-local')));
      topics.publish('pushed', { id: '1-pushed' });
    });
    const first = await server.next();
    const two = render('two', (store) => store.dispatch(new Undo(S)));
    const second = await server.next();
    expect([first.line, second.line]).toEqual(['GET /items?user=one', 'GET /items?user=two']);

    first.reply(200, items('1-b', '1-a'));
    expect(await one).toContain('[1-a,1-b,1-local,1-pushed|4|true|loading]');
    second.reply(200, items('2-a'));
    expect(await two).toContain('[2-a|1|false|loading]');
  });

  it('resets the state on WipeStorage', async () => {
    const html = render('one', (store) => store.dispatch(new WipeStorage(S)));
    (await server.next()).reply(200, items('a'));
    expect(await html).toContain('[|0|false|loading]');
  });

  it('hands the reply and the entities to the browser, with text as text', async () => {
    const rows = [{ id: 'a', title: '</script><script>alert(1)' }];
    const handOver = provideAppInitializer(() => {
      const store = inject(Store);
      inject(TransferState).onSerialize(makeStateKey('items'), () =>
        store.selectSnapshot(S.entities),
      );
    });
    const html = render('one', () => undefined, provideClientHydration(), handOver);
    (await server.next()).reply(200, rows);
    const handed = JSON.parse(/id="ng-state"[^>]*>(.*?)<\/script>/s.exec(await html)![1]);
    expect(handed.items).toEqual(rows);
    expect(Object.values(handed)).toContainEqual(
      expect.objectContaining({ u: expect.stringContaining(`${server.origin}/items`) }),
    );
  });
});
