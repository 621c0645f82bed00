// Runs in the browser. serve.mjs bundles it with the built package.
import '@angular/compiler';
import { provideHttpClient } from '@angular/common/http';
import {
  ErrorHandler,
  Injectable,
  provideZonelessChangeDetection,
  runInInjectionContext,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, State, Store } from '@ngxs/store';
import {
  defaultEntityState,
  entitySelectors,
  EntityState,
  IdStrategy,
  WipeEntities,
} from 'ngxs-entities';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { FetchAll, injectEntitySync, withEntitySync } from 'ngxs-entities/sync';
import { lastValueFrom } from 'rxjs';

class Rows extends EntityState {
  constructor() {
    super(Rows, 'id', IdStrategy.EntityIdGenerator);
  }
}
State({ name: 'rows', defaults: defaultEntityState() })(Rows);
Injectable()(Rows);

const WRITES = {
  'saves of distinct rows': (n) => sync.save(n + 1, { title: `Edit ${n}` }),
  creates: (n) => sync.create({ title: `Edit ${n}`, done: false }),
  'saves of one row': (n) => sync.save(1, { title: `Edit ${n}` }),
};

const errors = [];
let store;
let sync;
let status;
let onChange;

async function until(isDone) {
  while (!errors.length && !isDone()) await new Promise((resolve) => (onChange = resolve));
  if (errors.length) throw errors[0];
}
const saved = () => until(() => status === 'saved');

globalThis.bench = {
  /** Resolves with the milliseconds until the stored rows and writes are in the state. */
  async start() {
    const handleError = (error) => {
      errors.push(error);
      onChange?.();
    };
    const { injector } = await createApplication({
      providers: [
        provideZonelessChangeDetection(),
        provideHttpClient(),
        { provide: ErrorHandler, useValue: { handleError } },
        provideStore(
          [Rows],
          withEntityPersistence(Rows),
          withEntitySync(Rows, { url: '/api/rows', offline: true }),
        ),
      ],
    });
    const began = performance.now();
    store = injector.get(Store);
    sync = runInInjectionContext(injector, () => injectEntitySync(Rows));
    store.select(entitySelectors(Rows).range(0, 50)).subscribe();
    store.select(persistenceSelectors(Rows).status).subscribe((value) => (status = value));
    store.subscribe(() => onChange?.());
    await saved();
    return performance.now() - began;
  },

  async fetchAll() {
    await lastValueFrom(store.dispatch(new FetchAll(Rows)));
    await saved();
  },

  /** Makes the writes numbered `from` up to `to`. Each lot is saved before the next is made. */
  async queue(kind, from, to, lot) {
    for (let first = from; first < to; first += lot) {
      for (let n = first; n < first + lot; n++) WRITES[kind](n);
      await saved();
    }
  },

  drained: () => until(() => status === 'saved' && !sync.waiting().count),

  async wipe() {
    await lastValueFrom(store.dispatch(new WipeEntities()));
    await saved();
  },

  waiting: () => sync.waiting().count,
  rows: () => store.selectSnapshot(Rows.entities).toSorted((a, b) => a.id - b.id),
};
