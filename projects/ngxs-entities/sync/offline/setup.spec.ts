import { createEnvironmentInjector, PLATFORM_ID, runInInjectionContext } from '@angular/core';
import { provideStates, provideStore } from '@ngxs/store';
import { withEntityRelation } from 'ngxs-entities';
import { withEntityPersistence } from 'ngxs-entities/persistence';
import { lastValueFrom } from 'rxjs';
import { FetchAll, injectEntitySync, withEntitySync } from '..';
import { eventually, openApp, useBrowserStorage } from '../../persistence/testing/browser';
import { defineState } from '../../testing/store';
import { goOnline, offlineFeatures, offlineTab, Shop } from '../testing/offline-tab';

useBrowserStorage();

/** An app with orders and lines, and whichever features. */
async function appWith(features: (Orders: any, Lines: any) => any[], ...providers: any[]) {
  const [Orders, Lines] = ['orders', 'lines'].map((name) => defineState<any>({ name }));
  const { app, errors } = await openApp(
    provideStore([Orders, Lines], ...features(Orders, Lines)),
    ...providers,
  );
  const [orders, lines] = [Orders, Lines].map((S) =>
    runInInjectionContext(app.injector, () => injectEntitySync<any, any, any>(S)),
  );
  return { orders, lines, errors };
}

describe('a set-up that could lose writes', () => {
  it('is reported at start-up without persistence, and takes no write', async () => {
    const backend = new Shop().backend('orders');
    const { orders, errors } = await appWith((S) => [
      withEntitySync(S, { backend, offline: true }),
    ]);
    const error = {
      code: 'NOT_REGISTERED',
      message: expect.stringMatching(/withEntityPersistence/),
    };
    await eventually(() => expect(errors).toMatchObject([error]));
    await expect(orders.create({}).done).rejects.toMatchObject(error);
  });

  it.each([
    ['in another database', [{ database: 'other' }]],
    ['not stored', []],
  ])('is reported at start-up if a related state is %s', async (_, stored) => {
    for (const offline of [0, 1]) {
      const { errors } = await appWith((...states) => [
        ...offlineFeatures(states[offline], new Shop(), 'orders'),
        ...stored.map((options) => withEntityPersistence(states[1 - offline], options)),
        withEntityRelation(states[1], 'orderId', states[0]),
      ]);
      const message = expect.stringMatching(
        /"(orders|lines)" is not\. Give both the same "database"/,
      );
      await eventually(() => expect(errors).toMatchObject([{ code: 'INVALID_ARGUMENT', message }]));
    }
  });

  it('refuses a write that waits for a create which is not stored, and takes it once that is answered', async () => {
    const shop = new Shop();
    const { orders, lines } = await appWith((Orders, Lines) => [
      ...offlineFeatures(Orders, shop, 'orders', { sync: { offline: false } }),
      ...offlineFeatures(Lines, shop, 'lines'),
      withEntityRelation(Lines, 'orderId', Orders),
    ]);
    const { id, done } = orders.create({});
    await expect(lines.create({ orderId: id }).done).rejects.toThrow(
      /Give that state "offline" too/,
    );
    await done;
    await lines.create({ orderId: id }).done;
    expect(shop.received.map(({ body }) => body)).toEqual([{ orderId: 100 }]);
  });

  it('is reported if an app no longer has `offline` while writes wait, which then stay', async () => {
    const shop = Object.assign(new Shop(), { isReachable: false });
    const tab = await offlineTab(shop);
    tab.orders.create({});
    await tab.close();
    const plain = await offlineTab(shop, { sync: { offline: false } });
    await eventually(() => expect(plain.errors).toMatchObject([{ code: 'WRITES_STRANDED' }]));
    await plain.close();
    expect((await offlineTab(shop)).waiting().count).toBe(1);
  });

  it('refuses an option that is no boolean', () => {
    const options: any = { url: '/orders', offline: 'yes' };
    expect(() => withEntitySync(defineState(), options)).toThrow(/offline must be true or false/);
  });
});

describe('without working storage', () => {
  async function expectSentFromMemory(code: string) {
    const shop = Object.assign(new Shop(), { isReachable: false });
    const tab = await offlineTab(shop);
    const { id } = tab.orders.create({});
    tab.lines.create({ orderId: id });
    await tab.heldUp('offline');
    expect([tab.statuses()[0], tab.errors[0].code]).toEqual(['failed', code]);
    goOnline(shop);
    await tab.drained();
    expect([shop.all(), shop.all('lines')]).toEqual([[{ id: 100 }], [{ id: 101, orderId: 100 }]]);
  }

  it('a missing IndexedDB is reported, and writes go from memory', async () => {
    Object.assign(globalThis, { indexedDB: undefined });
    await expectSentFromMemory('STORAGE_MISSING');
  });

  it('a full disk is reported, and writes go from memory', async () => {
    await (await offlineTab(new Shop())).close();
    jest.spyOn(IDBTransaction.prototype, 'commit').mockImplementation(function (this: any) {
      this._abort('QuotaExceededError');
    });
    await expectSentFromMemory('STORAGE_FULL');
  });

  it('a write that cannot be stored is reported and sent, and others are stored', async () => {
    const shop = Object.assign(new Shop([{ id: 1 }]), { isReachable: false });
    const tab = await offlineTab(shop);
    tab.orders.save(1, { callback: () => 1 });
    await tab.heldUp('offline');
    tab.orders.create({ note: 'plain' });
    const other = await offlineTab(shop);
    await eventually(() => expect(other.rows()).toMatchObject([{ note: 'plain' }]));
    expect(tab.errors).toMatchObject([{ code: 'NOT_CLONEABLE' }]);
    goOnline(shop);
    await tab.drained();
    expect(shop.applied).toHaveLength(2);
  });

  it('a server renders without a queue, and a failed write fails at once', async () => {
    const shop = Object.assign(new Shop(), { isReachable: false });
    const server = { provide: PLATFORM_ID, useValue: 'server' };
    const { orders, errors } = await appWith((S) => offlineFeatures(S, shop, 'orders'), server);
    await expect(orders.create({}).done).rejects.toMatchObject({ status: 0 });
    expect(errors).toEqual([]);
  });
});

describe('the writes of an older version of the app', () => {
  async function queuedByOldApp() {
    const shop = new Shop([{ id: 1, title: 'a' }]);
    const tab = await offlineTab(shop);
    await lastValueFrom(tab.store.dispatch(new FetchAll(tab.Orders)));
    shop.isReachable = false;
    tab.orders.save(1, { title: 'b' });
    tab.orders.create({ title: 'c' });
    await tab.close();
    return shop;
  }
  const upgraded = (shop: Shop, migration: (row: any) => any) =>
    offlineTab(shop, { persistence: { version: 2, migrations: { 2: migration } } });

  it('show as the migrations make them, and are sent as they were queued', async () => {
    const shop = await queuedByOldApp();
    const tab = await upgraded(shop, ({ title, ...row }) => ({ ...row, name: title }));
    expect(tab.rows()).toEqual([
      { id: 1, name: 'b' },
      { id: expect.anything(), name: 'c' },
    ]);
    goOnline(shop);
    await tab.drained();
    expect(shop.applied.map(({ body }) => body)).toEqual([{ title: 'b' }, { title: 'c' }]);
  });

  it('are sent though a migration drops every row, and are among the failures if refused', async () => {
    const shop = await queuedByOldApp();
    const tab = await upgraded(shop, () => null);
    expect([tab.rows(), tab.waiting().count]).toEqual([[], 2]);
    shop.before = ({ operation }) => operation === 'save' && Promise.reject({ status: 400 });
    goOnline(shop);
    await tab.drained();
    expect(tab.rows()).toEqual([{ id: 100, title: 'c' }]);
    expect(tab.orders.failures()).toMatchObject([{ id: 1, changes: { title: 'b' } }]);
  });
});

describe('a lazy state', () => {
  async function lazyApp(shop: Shop, eager: 'orders' | 'lines') {
    const states: any = Object.fromEntries(
      ['orders', 'lines'].map((name) => [name, defineState<any>({ name })]),
    );
    const lazy = eager === 'orders' ? 'lines' : 'orders';
    const { app, errors } = await openApp(
      provideStore([states[eager]], ...offlineFeatures(states[eager], shop, eager)),
    );
    const enter = () => {
      const route = createEnvironmentInjector(
        [
          provideStates(
            [states[lazy]],
            ...offlineFeatures(states[lazy], shop, lazy),
            withEntityRelation(states.lines, 'orderId', states.orders),
          ),
        ],
        app.injector,
      );
      app.onDestroy(() => route.destroyed || route.destroy());
      return route;
    };
    const facade = runInInjectionContext(app.injector, () =>
      injectEntitySync<any, any, any>(states[eager]),
    );
    return { enter, facade, errors };
  }

  async function orderWithLine() {
    const shop = Object.assign(new Shop(), { isReachable: false });
    const tab = await offlineTab(shop);
    tab.lines.create({ orderId: tab.orders.create({}).id });
    await tab.close();
    shop.isReachable = true;
    return shop;
  }

  it('sends its writes when it loads, with the id that its parent got long before', async () => {
    const shop = await orderWithLine();
    const { enter } = await lazyApp(shop, 'orders');
    await eventually(() => expect(shop.all()).toHaveLength(1));
    enter();
    await eventually(() => expect(shop.all('lines')).toEqual([{ id: 101, orderId: 100 }]));
  });

  it('is waited for by the writes that refer to its rows, also when its route is left and entered again', async () => {
    const shop = await orderWithLine();
    const { enter, facade, errors } = await lazyApp(shop, 'lines');
    await facade.create({ orderId: 7 }).done;
    expect([shop.received.length, facade.waiting().count]).toEqual([1, 1]);

    shop.isReachable = false;
    const route = enter();
    await eventually(() => expect(facade.waiting().reason).toBe('offline'));
    route.destroy();
    shop.isReachable = true;
    enter();
    await eventually(() => expect(shop.all('lines').at(-1)).toEqual({ id: 102, orderId: 101 }));
    expect([facade.failures(), errors]).toEqual([[], []]);
  });
});
