import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStates, provideStore } from '@ngxs/store';
import { Add, Remove } from 'ngxs-entities';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { Create, Destroy, Save, withEntitySync } from 'ngxs-entities/sync';
import { eventually, openApp, useBrowserStorage } from '../../persistence/testing/browser';
import { createStore, defineState, run } from '../store';
import { linesFor, relate, rowsOf, waitingBackend } from './shop';

useBrowserStorage();

const route = (...providers: any[]) =>
  createEnvironmentInjector(providers, TestBed.inject(EnvironmentInjector));

function states() {
  const [Orders, Lines] = ['orders', 'lines'].map((name) => defineState<any>({ name }));
  const { backend, requests } = waitingBackend();
  return {
    Orders,
    Lines,
    requests,
    relation: () => relate(Lines, 'orderId', Orders, 'cascade'),
    sync: (S: any) => withEntitySync(S, { backend, retry: false }),
    fill: [new Add(Orders, [{ id: 1 }, { id: 2 }]), new Add(Lines, linesFor({ a: 1, b: 2 }))],
  };
}

it.each([
  ['Orders', 'Lines', 'the root'],
  ['Lines', 'Orders', 'the root'],
  ['Orders', 'Lines', 'the route'],
  ['Lines', 'Orders', 'the route'],
] as const)('begins when %s is joined by a lazy %s, declared in %s', (eager, lazy, where) => {
  const all = states();
  const atRoot = where === 'the root';
  const store = createStore([all[eager]], {}, ...(atRoot ? [all.relation()] : []));
  route(provideStates([all[lazy]], ...(atRoot ? [] : [all.relation()])));
  run(store, ...all.fill, new Remove(all.Orders, 1));
  expect(rowsOf(store, all.Lines)).toEqual(linesFor({ b: 2 }));
});

it('hides the children of a Destroy that began before their state loaded', () => {
  const { Orders, Lines, relation, sync, fill, requests } = states();
  const store = createStore([Orders], {}, relation(), sync(Orders));
  run(store, fill[0]);
  store.dispatch(new Destroy(Orders, 1)).subscribe({ error: () => undefined });
  route(provideStates([Lines]));
  run(store, fill[1]);
  expect(rowsOf(store, Lines)).toEqual(linesFor({ b: 2 }));
  requests[0].refuse();
  expect(rowsOf(store, Lines)).toHaveLength(2);
});

it('ends with its injector, and a cascade that is pending then still rolls back', () => {
  const { Orders, Lines, relation, sync, fill, requests } = states();
  const store = createStore([Orders, Lines], {}, sync(Orders));
  const injector = route(relation());
  run(store, ...fill);
  store.dispatch(new Destroy(Orders, 1)).subscribe({ error: () => undefined });
  injector.destroy();
  requests[0].refuse();
  run(store, new Remove(Orders, 2));
  expect(rowsOf(store, Lines)).toEqual(linesFor({ a: 1, b: 2 }));
});

it('goes on while one of two routes that declare it is left', () => {
  const { Orders, Lines, relation, sync, requests } = states();
  const store = createStore([Orders, Lines], {}, sync(Orders), sync(Lines));
  route(relation());
  route(relation()).destroy();
  store.dispatch(new Create(Orders, {}));
  store.dispatch(new Save(Lines, 'a', { orderId: rowsOf(store, Orders)[0].id }));
  requests[0].reply({ id: 3 });
  expect(requests[1].sent).toEqual(['save', 'a', { orderId: 3 }]);
});

it('knows the children that store.reset has brought back', () => {
  const { Orders, Lines, relation, fill } = states();
  const store = createStore([Orders, Lines], {}, relation());
  run(store, ...fill);
  const saved = JSON.stringify(store.snapshot());
  run(store, new Remove(Orders, 1));
  store.reset(JSON.parse(saved));
  expect(rowsOf(store, Lines)).toHaveLength(2);
  run(store, new Remove(Orders, 1));
  expect(rowsOf(store, Lines)).toEqual(linesFor({ b: 2 }));
});

it('keeps two stores with the same providers apart', async () => {
  const { Orders, Lines, relation, fill } = states();
  const providers = provideStore([Orders, Lines], relation());
  const stores = [(await openApp(providers)).store, (await openApp(providers)).store];
  stores.forEach((store) => run(store, ...fill));
  stores.forEach((store, at) => run(store, new Remove(Orders, at + 1)));
  expect(stores.map((store) => rowsOf(store, Lines))).toEqual([
    linesFor({ b: 2 }),
    linesFor({ a: 1 }),
  ]);
});

it('removes the children that storage loads after their parent has gone', async () => {
  const { Orders, Lines, relation, fill } = states();
  const open = () =>
    openApp(provideStore([Orders, Lines], relation(), withEntityPersistence(Lines)));
  const saved = ({ store }: any) =>
    eventually(() =>
      expect(store.selectSnapshot(persistenceSelectors(Lines).status)).toBe('saved'),
    );
  const first = await open();
  run(first.store, ...fill);
  await saved(first);
  first.app.destroy();

  const second = await open();
  run(second.store, fill[0], new Remove(Orders, 1));
  expect(rowsOf(second.store, Lines)).toEqual([]);
  await saved(second);
  expect(rowsOf(second.store, Lines)).toEqual(linesFor({ b: 2 }));
});
