import { runInInjectionContext } from '@angular/core';
import { provideStore } from '@ngxs/store';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { injectEntitySync, syncSelectors, withEntitySync } from '..';
import {
  eventually,
  fixture,
  openApp,
  plant,
  useBrowserStorage,
} from '../../persistence/testing/browser';
import { defineState } from '../../testing/store';
import { manualBackend } from '../testing/manual-backend';

useBrowserStorage();

const key = (n: number) => `00000000-0000-4000-8000-00000000000${n}`;

it.each([
  ['where it is', undefined],
  ['and moves it to a database', 'shop'],
])('opens the outbox in the fixture of format 2, %s', async (_, database) => {
  // An hour after it was written, when the ends of its writes have not expired.
  jest.spyOn(Date, 'now').mockImplementation(() => 1772370000000 + Math.round(performance.now()));
  await plant(fixture(2));
  const S = defineState<any>();
  const { backend, calls } = manualBackend();
  const migrations = { 2: ({ name, ...row }: any) => ({ ...row, title: name }) };
  const { app, store, errors } = await openApp(
    provideStore(
      [S],
      withEntityPersistence(S, { version: 2, migrations, database }),
      withEntitySync(S, { backend, offline: true }),
    ),
  );
  const sync = runInInjectionContext(app.injector, () => injectEntitySync<any, any, any>(S));
  const list = sync.list(() => ({ query: { open: true } }));
  const sent = (operation: string) => calls.find((call) => call.operation === operation)?.args;
  await eventually(() => expect(calls).toHaveLength(5));

  expect(store.selectSnapshot(S.entities)).toMatchObject([
    { id: '__proto__' },
    { id: 'b', title: 'Edited' },
    { id: 7 },
    { id: 'a' },
    { id: -9000000000000001, title: 'New', isOpen: true },
  ]);
  expect([sent('save'), sent('create'), sent('destroy'), sent('fetchOne')]).toMatchObject([
    ['b', { title: 'Edited', rev: 3 }, { idempotencyKey: key(1) }],
    [
      { title: 'New', parent: 7 },
      { idempotencyKey: key(2), params: { shop: 'north' } },
    ],
    ['', { idempotencyKey: key(5) }],
    ['a', {}],
  ]);
  const [{ changes, error }] = sync.failures();
  expect([changes, error.status, error.body]).toEqual([
    { title: 'X' },
    422,
    { title: 'Too short' },
  ]);
  expect([list.ids(), store.selectSnapshot(syncSelectors(S).total), errors]).toEqual([
    ['a', 'b'],
    5,
    [],
  ]);
});
