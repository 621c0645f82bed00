import { provideStore } from '@ngxs/store';
import { deepMerge, EntityId, Remove, SetAll, Upsert } from 'ngxs-entities';
import { ClearHistory, withEntityHistory } from 'ngxs-entities/history';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { syncSelectors, withEntitySync } from 'ngxs-entities/sync';
import { TopicDispatchService, withTopicActions } from 'ngxs-entities/topics';
import { eventually, openApp } from '../../persistence/testing/browser';
import { manualBackend, track } from '../../sync/testing/manual-backend';
import { defineState, modelOf, run } from '../store';

export interface TabOptions {
  schema?: any;
  /** Whether `onUpdate` is `deepMerge`. */
  deep?: boolean;
  coalesce?: number;
  /** More options of `withEntitySync`. */
  sync?: object;
  /** False leaves out persistence. */
  stored?: boolean;
  providers?: any[];
}

export const pause = (milliseconds: number) =>
  new Promise((resolve) => setTimeout(resolve, milliseconds));

/** The library stamps by the clock, so what a test does in order must not share a millisecond. */
function nextMillisecond() {
  for (const now = Date.now(); Date.now() === now;);
}

/** A tab whose `items` state has every feature, on a manual backend. Its storage has not loaded yet. */
export async function loadingTab({
  schema,
  deep,
  coalesce,
  sync,
  stored = true,
  providers = [],
}: TabOptions = {}) {
  const S = defineState<any>({ schema });
  if (deep) S.prototype.onUpdate = deepMerge;
  const { backend, calls } = manualBackend();
  const { app, store, errors } = await openApp(
    provideStore(
      [S],
      { developmentMode: true },
      withEntitySync(S, { backend, retry: false, ...sync }),
      withEntityHistory(S),
      withTopicActions(
        {
          saved: (row: any) => new Upsert(S, row),
          deleted: (id: any) => new Remove(S, id),
        },
        { coalesce },
      ),
      ...(stored ? [withEntityPersistence(S)] : []),
    ),
    ...providers,
  );
  const selectors = syncSelectors<any, any>(S);
  const storageStatus = () => store.selectSnapshot(persistenceSelectors(S).status);
  const inOrder =
    <A extends unknown[], R>(act: (...args: A) => R) =>
    (...args: A) => (nextMillisecond(), act(...args));

  return {
    S,
    app,
    store,
    errors,
    calls,
    storageStatus,
    run: inOrder((action: object) => run(store, action)),
    /** Dispatches a sync action. `reply` and `fail` answer the request that it sent at once, if any. */
    send: inOrder((action: object) => {
      const at = calls.length;
      return {
        dispatch: track(store, action),
        reply: inOrder((value?: unknown) => calls[at].reply(value)),
        fail: inOrder((error?: unknown) => calls[at].fail(error)),
      };
    }),
    push: inOrder((topic: 'saved' | 'deleted', event: unknown) =>
      app.injector.get(TopicDispatchService).publish(topic, event),
    ),
    rows: (): any[] => store.selectSnapshot(S.entities),
    model: () => modelOf(store),
    status: (id: EntityId) => store.selectSnapshot(selectors.status(id)),
    createdId: (action: any) => store.selectSnapshot(selectors.createdId(action)),
    saved: () => eventually(() => expect(stored ? storageStatus() : 'saved').toBe('saved')),
  };
}

export type Tab = Awaited<ReturnType<typeof loadingTab>>;

/** A tab that has loaded. Given rows, it holds and has stored them, with no undo step. */
export async function readyTab(rows?: object[], options?: TabOptions) {
  const tab = await loadingTab(options);
  await tab.saved();
  if (rows) {
    tab.run(new SetAll(tab.S, rows));
    tab.run(new ClearHistory(tab.S));
    await tab.saved();
  }
  return tab;
}

/** A tab that is still loading these stored rows. */
export async function reloadedTab(rows: object[], options?: TabOptions) {
  (await readyTab(rows, options)).app.destroy();
  const tab = await loadingTab(options);
  expect(tab.storageStatus()).toBe('loading');
  return tab;
}

/** What a new tab loads. */
export async function storedRows() {
  const tab = await readyTab();
  const rows = tab.rows();
  tab.app.destroy();
  return rows;
}

/** Expects these rows in storage and in each tab, once the tabs have saved. */
export async function expectEverywhere(tabs: Tab[], rows: object[]) {
  for (const tab of tabs) await tab.saved();
  expect(await storedRows()).toEqual(rows);
  await eventually(() => tabs.forEach((tab) => expect(tab.rows()).toEqual(rows)));
}
