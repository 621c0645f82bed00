import { ApplicationRef } from '@angular/core';
import { Remove, Reset, Update, WipeEntities } from 'ngxs-entities';
import { Undo } from 'ngxs-entities/history';
import { lastValueFrom } from 'rxjs';
import { z } from 'zod';
import { FetchAll, FetchPage, syncSelectors } from '..';
import { dump, eventually, useBrowserStorage } from '../../persistence/testing/browser';
import { gate, goOnline, OfflineOptions, offlineTab, Shop } from '../testing/offline-tab';

useBrowserStorage();

const records = async (state = 'orders') => (await dump('ngxs-entities:shop'))[`sync:${state}`];
const writesTo = (shop: Shop) =>
  shop.applied.map(({ state, operation }) => `${operation} ${state}`);

/** A tab that has fetched these orders, and has then lost its network. */
async function cutOff(orders: any[] = [], options?: OfflineOptions) {
  const shop = new Shop(orders);
  const tab = await offlineTab(shop, options);
  await lastValueFrom(tab.store.dispatch(new FetchAll(tab.Orders)));
  shop.isReachable = false;
  return { shop, tab };
}

describe('writes without a network', () => {
  it('show after a reload, and go out once when the browser comes online', async () => {
    const { shop, tab } = await cutOff([{ id: 1, note: 'a' }, { id: 2 }]);
    tab.orders.save(1, { note: 'b' });
    tab.orders.destroy(2);
    const { id } = tab.orders.create({ note: 'new' });
    await tab.heldUp('offline');
    await tab.close();

    const next = await offlineTab(shop);
    expect(next.rows()).toEqual([
      { id: 1, note: 'b' },
      { id, note: 'new' },
    ]);
    expect(next.orders.pendingIds()).toEqual([1, 2, id]);
    expect(next.store.selectSnapshot(syncSelectors<any, any>(next.Orders).status(1))).toBe(
      'pending',
    );
    await next.heldUp('offline');
    expect(next.orders.waiting()).toEqual({ count: 3, reason: 'offline' });

    goOnline(shop);
    await next.drained();
    expect(writesTo(shop).sort()).toEqual(['create orders', 'destroy orders', 'save orders']);
    expect(next.rows()).toEqual(shop.all());
    await eventually(async () =>
      expect((await records()).map(([, end]) => end.successor)).toEqual([100]),
    );
    expect([tab.errors, next.errors]).toEqual([[], []]);
  });

  it('are on disk when persistence says saved, and before they are sent', async () => {
    const shop = new Shop([{ id: 1 }]);
    const tab = await offlineTab(shop);
    let stored: any[] = [];
    shop.before = async () => (stored = await records());
    const done = tab.orders.save(1, { note: 'b' });
    expect([tab.statuses()[0], shop.received]).toEqual(['saving', []]);
    await done;
    const { key } = shop.received[0];
    expect(stored.map(([name]) => name)).toEqual([`sent:${key}`, `write:${key}`]);
    await tab.saved();
    expect(await records()).toEqual([]);
  });

  it('let the app become stable', async () => {
    const { tab } = await cutOff();
    tab.orders.create({});
    await tab.heldUp('offline');
    await expect(tab.app.injector.get(ApplicationRef).whenStable()).resolves.toBeUndefined();
  });

  it('keep the local edits of a row that is yet to be created', async () => {
    const { shop, tab } = await cutOff();
    const [kept, removed] = ['kept', 'removed'].map((note) => tab.orders.create({ note }).id);
    tab.run(
      new Update<any, any>(tab.Orders, kept, { isOpen: true }),
      new Remove<any, any>(tab.Orders, removed),
    );
    await tab.close();

    const next = await offlineTab(shop);
    expect(next.rows()).toEqual([{ id: kept, note: 'kept', isOpen: true }]);
    goOnline(shop);
    await next.drained();
    expect(next.rows()).toEqual([{ id: 100, note: 'kept', isOpen: true }]);
  });

  it('send a value object in the same form after a reload, and show it as the schema makes it', async () => {
    class Money {
      constructor(readonly cents: number) {}
      toJSON() {
        return `${this.cents}`;
      }
    }
    const total = z.any().transform((n) => (n instanceof Money ? n : new Money(+n)));
    const schema = z.object({ id: z.any(), total });
    const { shop, tab } = await cutOff([], { schema });
    tab.orders.create({ total: new Money(10) });
    await tab.close();
    const next = await offlineTab(shop, { schema });
    expect(next.rows()[0].total).toStrictEqual(new Money(10));
    goOnline(shop);
    await next.drained();
    expect(shop.applied.map(({ body }) => body)).toEqual([{ total: '10' }]);
  });

  it('can be undone, which queues the opposite write', async () => {
    const { shop, tab } = await cutOff([{ id: 1, note: 'a' }]);
    tab.orders.save(1, { note: 'b' });
    tab.store.dispatch(new Undo(tab.Orders));
    expect([tab.rows(), tab.waiting().count]).toEqual([[{ id: 1, note: 'a' }], 2]);
    goOnline(shop);
    await tab.drained();
    expect(shop.applied.map(({ body }) => body.note)).toEqual(['b', 'a']);
  });

  it('are refused past the limit, and the others are kept', async () => {
    const { tab } = await cutOff([{ id: 1, n: 0 }]);
    for (let n = 1; n <= 10_000; n++) tab.orders.save(1, { n });
    await expect(tab.orders.save(1, { n: -1 })).rejects.toMatchObject({
      code: 'OUTBOX_FULL',
      id: 1,
    });
    expect([tab.waiting().count, tab.rows()]).toEqual([10_000, [{ id: 1, n: 10_000 }]]);
    await lastValueFrom(tab.store.dispatch(new WipeEntities()));
  }, 60_000);

  it('go with WipeEntities, from memory and from storage', async () => {
    const { shop, tab } = await cutOff([{ id: 1 }]);
    const done = tab.orders.save(1, { note: 'private' });
    await tab.heldUp('offline');
    await lastValueFrom(tab.store.dispatch(new WipeEntities()));
    await expect(done).rejects.toMatchObject({ code: 'WIPED' });
    goOnline(shop);
    await tab.drained();
    await tab.saved();
    expect([await records(), shop.received]).toEqual([[], []]);
  });

  it('are still sent after a Reset and a reload, but show nowhere', async () => {
    const { shop, tab } = await cutOff();
    const other = await offlineTab(shop);
    tab.orders.create({ note: 'old' });
    await eventually(() => expect(other.rows()).toHaveLength(1));
    tab.run(new Reset(tab.Orders));
    await eventually(() => expect(other.rows()).toEqual([]));
    await tab.close();
    await other.close();

    const next = await offlineTab(shop);
    expect([next.rows(), next.waiting().count]).toEqual([[], 1]);
    goOnline(shop);
    await next.drained();
    expect([next.rows(), shop.all()]).toEqual([[], [{ id: 100, note: 'old' }]]);
  });
});

describe('the order of writes', () => {
  it('gives lines the real id of their order, with a reload between each two steps', async () => {
    const { shop, tab } = await cutOff();
    const { id } = tab.orders.create({ note: 'a' });
    await tab.close();
    const second = await offlineTab(shop);
    second.lines.create({ orderId: id, n: 1 });
    second.orders.save(id, { note: 'b' });
    await second.heldUp('offline');
    expect(second.lines.waiting()).toEqual({ count: 1, reason: 'offline' });

    shop.before = ({ operation, state }) => {
      if (operation !== 'create' || state !== 'orders') throw { status: 0 };
    };
    goOnline(shop);
    await eventually(() => expect(second.waiting()).toEqual({ count: 2, reason: 'offline' }));
    await second.close();

    shop.before = () => undefined;
    const third = await offlineTab(shop);
    await third.drained();
    expect(writesTo(shop)).toEqual(['create orders', 'save orders', 'create lines']);
    expect(third.rows(third.Lines)).toEqual([{ id: 101, orderId: 100, n: 1 }]);
    expect(third.rows()).toEqual([{ id: 100, note: 'b' }]);
  });

  it('sends a parent with an id of its own before the rows that refer to it', async () => {
    const shop = new Shop();
    const tab = await offlineTab(shop);
    const held = gate();
    shop.before = ({ state }) => state === 'orders' && held;
    tab.orders.create({ id: 'mine' });
    tab.lines.create({ orderId: 'mine' });
    await tab.lines.create({ orderId: 'other' }).done;
    expect(shop.all('lines')).toEqual([{ id: 100, orderId: 'other' }]);
    held.open();
    await tab.drained();
    expect(writesTo(shop)).toEqual(['create lines', 'create orders', 'create lines']);
  });

  it('destroys a parent only after the earlier write that moves a child away', async () => {
    const shop = new Shop([{ id: 1 }, { id: 2 }, { id: 3 }]);
    const tab = await offlineTab(shop);
    const line = await tab.lines.create({ orderId: 1 }).done;
    const held = gate();
    shop.before = ({ state }) => state === 'lines' && held;
    tab.lines.save(line, { orderId: 2 });
    tab.orders.destroy(1);
    await tab.orders.save(3, { note: 'free' });
    expect(shop.rows['orders'].has(1)).toBe(true);
    held.open();
    await tab.drained();
    expect(writesTo(shop).slice(-2)).toEqual(['save lines', 'destroy orders']);
  });

  it('sends four rows at a time, and the writes to one row in turn', async () => {
    const shop = new Shop([1, 2, 3, 4, 5].map((id) => ({ id })));
    const tab = await offlineTab(shop);
    const held = gate();
    shop.before = () => held;
    for (const id of [1, 1, 2, 3, 4, 5]) tab.orders.save(id, { at: tab.waiting().count });
    await eventually(() => expect(shop.received).toHaveLength(4));
    await tab.saved();
    expect(shop.received.map(({ id }) => id)).toEqual([1, 2, 3, 4]);
    held.open();
    await tab.drained();
    expect(shop.rows['orders'].get(1)).toEqual({ id: 1, at: 1 });
  });
});

describe('a version field', () => {
  const options = { sync: { version: 'version' } };

  it('has each queued write follow the version that the one before it made', async () => {
    const { shop, tab } = await cutOff([{ id: 1, version: 1 }], options);
    for (const n of [1, 2, 3]) tab.orders.save(1, { n });
    await tab.close();
    shop.isReachable = true;
    await (await offlineTab(shop, options)).drained();
    expect(shop.all()).toEqual([{ id: 1, version: 4, n: 3 }]);
  });

  it('refuses an edit of what somebody else has changed since, though a read has told of that', async () => {
    const { shop, tab } = await cutOff(
      [
        { id: 1, version: 1 },
        { id: 2, version: 1 },
      ],
      options,
    );
    tab.orders.save(2, { note: 'first' });
    await tab.heldUp('offline');
    tab.orders.save(1, { note: 'mine', version: 1 });
    shop.rows['orders'].set(1, { id: 1, version: 2, note: 'theirs' });
    shop.isReachable = true;
    await lastValueFrom(tab.store.dispatch(new FetchAll(tab.Orders)));
    tab.orders.resume();
    await tab.drained();
    const [failure] = tab.orders.failures();
    expect([failure.error.code, tab.rows()[0].note]).toEqual(['CONFLICT', 'theirs']);

    await tab.orders.retry(failure);
    expect(shop.all()[0]).toEqual({ id: 1, version: 3, note: 'mine' });
  });
});

describe('lists', () => {
  it('show after a reload without a network what they showed last', async () => {
    const shop = new Shop([{ id: 2 }, { id: 1 }]);
    const tab = await offlineTab(shop);
    const list = tab.inApp(() => tab.orders.list(() => ({ query: { open: true } })));
    await eventually(() => expect(list.status()).toBe('resolved'));
    await lastValueFrom(tab.store.dispatch(new FetchPage(tab.Orders, { index: 0, size: 2 })));
    await tab.close();

    shop.isReachable = false;
    const next = await offlineTab(shop);
    const [same, other] = [true, false].map((open) =>
      next.orders.list(() => ({ query: { open } })),
    );
    await eventually(() => expect([same.status(), other.status()]).toEqual(['error', 'error']));
    expect([same.ids(), same.total(), other.ids()]).toEqual([[2, 1], 2, []]);
    expect(next.store.selectSnapshot(syncSelectors(next.Orders).page)).toEqual(shop.all());
  });

  it('with `where` show the pending lines of an order that the server has never heard of', async () => {
    const { tab } = await cutOff();
    const { id } = tab.orders.create({});
    tab.lines.create({ orderId: id });
    tab.lines.create({ orderId: 7 });
    const where = (line: any) => line.orderId === id;
    const list = tab.lines.list(() => ({ query: { orderId: id } }), { where });
    expect(list.value()).toEqual([{ id: expect.anything(), orderId: id }]);
  });

  it('are stored a hundred at most, and go with a Reset', async () => {
    const tab = await offlineTab(new Shop());
    const lists = Array.from({ length: 101 }, (_, n) => tab.orders.list(() => ({ query: { n } })));
    await eventually(() => expect(lists.every((list) => list.status() === 'resolved')).toBe(true));
    await tab.saved();
    expect(await records()).toHaveLength(100);
    tab.run(new Reset(tab.Orders));
    await tab.saved();
    expect((await records()).map(([key]) => key)).toEqual(['reset:']);
  });
});
