import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { BroadcastChannel } from 'node:worker_threads';
import { ApplicationRef, ErrorHandler, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, Store } from '@ngxs/store';
import { IDBFactory } from 'fake-indexeddb';
import { openDB } from 'idb';
import { LOG } from 'ngxs-entities/internals';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { defineState, modelOf, run } from '../../testing/store';

const apps: ApplicationRef[] = [];
let profile = 0;

/** Gives each test an empty IndexedDB, and what else jsdom lacks. */
export function useBrowserStorage() {
  beforeEach(newProfile);
  afterEach(() => {
    closeTabs();
    jest.restoreAllMocks();
  });
}

function closeTabs() {
  for (const app of apps.splice(0)) if (!app.destroyed) app.destroy();
}

export function newProfile() {
  closeTabs();
  const prefix = `${profile++}:`;
  Object.assign(globalThis, {
    indexedDB: new IDBFactory(),
    structuredClone: (value: unknown) => deserialize(serialize(value)),
    BroadcastChannel: class extends BroadcastChannel {
      constructor(name: string) {
        super(prefix + name);
      }
    },
  });
}

/** Waits until the assertions pass, and fails with their last error if they never do. */
export async function eventually(assertions: () => unknown) {
  for (const deadline = performance.now() + 15_000; ;) {
    try {
      return void (await assertions());
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 2));
    }
  }
}

/** An application of its own, with its own store, on the shared storage. */
export async function openApp(...providers: any[]) {
  const errors: any[] = [];
  const app = await createApplication({
    providers: [
      provideZonelessChangeDetection(),
      { provide: ErrorHandler, useValue: { handleError: (error: unknown) => errors.push(error) } },
      ...providers,
    ],
  });
  apps.push(app);
  return { app, errors, store: app.injector.get(Store) };
}

/** A tab with a stored `items` state. It has not loaded yet. */
export async function openTab(options: object = {}, definition: any = {}) {
  const S = defineState<any>(definition);
  const { app, errors, store } = await openApp(
    provideStore(
      [S, ...(definition.children ?? [])],
      { developmentMode: true },
      withEntityPersistence(S, options),
    ),
  );
  const status = () => store.selectSnapshot(persistenceSelectors(S).status);
  const until = (wanted: string) => eventually(() => expect(status()).toBe(wanted));
  return {
    S,
    store,
    errors,
    status,
    until,
    /** What sync sees of the state's storage. */
    port: () => app.injector.get(LOG).allFeeds()[0].log!.storage!,
    close: () => app.destroy(),
    model: (): any => modelOf(store),
    rows: () => store.selectSnapshot(S.entities),
    /** Dispatches, and waits until all is saved. */
    save: (...actions: object[]) => {
      run(store, ...actions);
      return until('saved');
    },
  };
}

export async function loadedTab(options?: object, definition?: object) {
  const tab = await openTab(options, definition);
  await tab.until('saved');
  return tab;
}

/** Keeps the timers of one length from firing until they are released. */
export function holdTimers(length: number) {
  const { setTimeout, clearTimeout } = globalThis;
  const held = new Set<() => void>();
  const start: any = (run: () => void, delay: number) =>
    delay === length ? (held.add(run), run) : setTimeout(run, delay);
  const clear = (timer: any) => held.delete(timer) || clearTimeout(timer);
  jest.spyOn(globalThis, 'setTimeout').mockImplementation(start);
  jest.spyOn(globalThis, 'clearTimeout').mockImplementation(clear);
  return {
    count: () => held.size,
    release: () => [...held].forEach((run) => held.delete(run) && run()),
  };
}

export type Dump = Record<string, [key: any, value: any][]>;

// Users hold data like this. Never edit the files: a new format gets a file of its own.
export const fixture = (format: number): Dump =>
  JSON.parse(readFileSync(join(__dirname, `format-${format}.json`), 'utf8'), (_, value) =>
    value?.$date ? new Date(value.$date) : value,
  );

/** Every record of every object store. */
export async function dump(name = 'ngxs-entities:items') {
  const db = await openDB(name);
  const stores: Dump = {};
  for (const store of Array.from(db.objectStoreNames)) {
    const [keys, values] = await Promise.all([db.getAllKeys(store), db.getAll(store)]);
    stores[store] = keys.map((key, at) => [key, values[at]]);
  }
  db.close();
  return stores;
}

/** The entities in a database, by key, as the manual says to read them when no two tabs have met. */
export async function storedEntities(state = 'items', database = `ngxs-entities:${state}`) {
  const stores = await dump(database);
  const records = [...(stores[`blocks:${state}`] ?? []), ...(stores[`recent:${state}`] ?? [])];
  const rows = new Map<string, any>();
  let floor = 0;
  for (const [, record] of records) {
    floor = Math.max(floor, record.floor?.time ?? 0);
    for (const row of record.rows ?? []) rows.set(`${row.id}`, row);
  }
  const live = [...rows].filter(([, row]) => row.entity && row.stamps.seen.time >= floor);
  return new Map(
    live.map(([key, row]) => [key, row.entity] as const).sort(([a], [b]) => (a < b ? -1 : 1)),
  );
}

export const storedKeys = async () => [...(await storedEntities()).keys()];
export const storedFields = async () => (await dump())['fields:items'].map(([name]) => name);

/** Makes a database without the library's help. */
export async function plant(stores: Dump, name = 'ngxs-entities:items') {
  const db = await openDB(name, 1, {
    upgrade(db) {
      for (const [store, records] of Object.entries(stores)) {
        const created = db.createObjectStore(store, {
          autoIncrement: /^(changes|blocks|recent)/.test(store),
        });
        for (const [key, value] of records) created.put(value, key);
      }
    },
  });
  db.close();
}
