// Runs in the browser. run.mjs bundles it with the built package.
import '@angular/compiler';
import { ErrorHandler, Injectable, provideZonelessChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { withNgxsStoragePlugin } from '@ngxs/storage-plugin';
import { Action, provideStore, State, Store } from '@ngxs/store';
import { defaultEntityState, EntityState, IdStrategy, SetAll, Update } from 'ngxs-entities';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { loadBlocks, saveBlocks } from './raw-blocks.mjs';

class Rows extends EntityState {
  constructor() {
    super(Rows, 'id', IdStrategy.EntityIdGenerator);
  }
}

class Write {
  static type = 'write';
  constructor(change) {
    this.change = change;
  }
}

/** The usual hand-written state: a dictionary and a list of ids. */
class PlainRows {
  write(context, { change }) {
    context.setState(change);
  }
}
Action(Write)(PlainRows.prototype, 'write');

const ours = {
  state: Rows,
  fill: (rows) => new SetAll(Rows, rows),
  edit: (id, changes) => new Update(Rows, id, changes),
};
const plain = {
  state: PlainRows,
  fill: (rows) =>
    new Write(() => ({
      entities: Object.fromEntries(rows.map((row) => [row.id, row])),
      ids: rows.map((row) => row.id),
    })),
  edit: (id, changes) =>
    new Write(({ entities, ids }) => ({
      entities: { ...entities, [id]: { ...entities[id], ...changes } },
      ids,
    })),
};
const storagePlugin = (name) => withNgxsStoragePlugin({ keys: '*', namespace: name });
const contenders = {
  'ngxs-entities/persistence': {
    ...ours,
    feature: (name) => withEntityPersistence(Rows, { name }),
    status: () => persistenceSelectors(Rows).status,
  },
  '@ngxs/storage-plugin, plain state': { ...plain, feature: storagePlugin },
  '@ngxs/storage-plugin, EntityState': { ...ours, feature: storagePlugin },
  'nothing stored': ours,
};

const { port1, port2 } = new MessageChannel();
const nextTask = () =>
  new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

const idOf = (n) => `row-${n}`;
const makeRows = (count) =>
  Array.from({ length: count }, (_, n) => ({
    id: idOf(n),
    title: `Task number ${n}`,
    done: n % 3 === 0,
    owner: `user-${n % 97}`,
    stamp: 0,
  }));
const errors = [];
let contender;
let store;
let size;
let edits = 0;
let status;
let onStatus;

async function saved() {
  while (status === 'loading' || status === 'saving')
    await new Promise((resolve) => (onStatus = resolve));
  if (status === 'failed') throw new Error('Saving failed', { cause: errors[0] });
}

function editOne() {
  store.dispatch(contender.edit(idOf((++edits * 7919) % size), { stamp: edits }));
}

globalThis.bench = {
  /** Resolves with the milliseconds until the stored rows are in the state. */
  async start(which, name) {
    contender = contenders[which];
    State({ name: 'rows', defaults: defaultEntityState() })(contender.state);
    Injectable()(contender.state);
    const features = contender.feature ? [contender.feature(name)] : [];
    const app = await createApplication({
      providers: [
        provideZonelessChangeDetection(),
        { provide: ErrorHandler, useValue: { handleError: (error) => errors.push(error) } },
        provideStore([contender.state], ...features),
      ],
    });
    const began = performance.now();
    store = app.injector.get(Store);
    if (contender.status) {
      store.select(contender.status()).subscribe((value) => {
        status = value;
        onStatus?.();
      });
    }
    await saved();
    return performance.now() - began;
  },

  async fill(count) {
    size = count;
    const rows = makeRows(count);
    const began = performance.now();
    store.dispatch(contender.fill(rows));
    await saved();
    return performance.now() - began;
  },

  /** Each edit has a task of its own. With `alone`, it is saved before the next is made. */
  async edit(count, alone) {
    for (let n = 0; n < count; n++) {
      editOne();
      if (alone) await saved();
      await nextTask();
    }
    await saved();
  },

  /** Edits every row once, some at a time. Each lot is saved before the next is made. */
  async editAll(lot) {
    for (let done = 0; done < size; done += lot) {
      for (let n = 0; n < lot; n++) editOne();
      await saved();
    }
  },

  saveBlocks: (name, count) => saveBlocks(name, makeRows(count)),
  loadBlocks,

  digest() {
    const { entities, ids } = store.snapshot().rows;
    return [ids.length, ids.reduce((sum, id, at) => sum + entities[id].stamp * (at + 1), 0)];
  },
};
