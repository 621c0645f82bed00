import { SetActive, Update, WipeEntities } from 'ngxs-entities';
import { lastValueFrom } from 'rxjs';
import { FetchAll } from '..';
import { eventually, useBrowserStorage } from '../../persistence/testing/browser';
import { gate, goOnline, offlineTab, Shop } from '../testing/offline-tab';

useBrowserStorage();

async function twoTabs(orders: any[] = []) {
  const shop = new Shop(orders);
  const [a, b] = [await offlineTab(shop), await offlineTab(shop)];
  await lastValueFrom(a.store.dispatch(new FetchAll(a.Orders)));
  await eventually(() => expect(b.rows()).toEqual(orders));
  return { shop, a, b };
}

/** Has `Date.now` jump past any lease, while no timer fires. So it is for a frozen tab. */
function passLease() {
  const now = Date.now;
  jest.spyOn(Date, 'now').mockImplementation(() => now() + 11_000);
}

describe('two tabs', () => {
  it('each write offline, show the writes of both, and send each once', async () => {
    const { shop, a, b } = await twoTabs([{ id: 1 }]);
    shop.isReachable = false;
    const { id, done } = a.orders.create({ by: 'a' });
    b.orders.save(1, { by: 'b' });
    await eventually(() => expect(b.rows()).toHaveLength(2));
    b.lines.create({ orderId: id });
    b.orders.save(id, { seenBy: 'b' });
    await eventually(() => expect(a.waiting()).toEqual({ count: 4, reason: 'offline' }));
    expect(a.rows()).toEqual([
      { id: 1, by: 'b' },
      { id, by: 'a', seenBy: 'b' },
    ]);

    goOnline(shop);
    expect(await done).toBe(100);
    for (const tab of [a, b]) {
      await tab.drained();
      expect([tab.rows(), tab.rows(tab.Lines), tab.errors]).toEqual([
        shop.all(),
        shop.all('lines'),
        [],
      ]);
    }
    expect([shop.received.length, shop.all('lines')]).toEqual([4, [{ id: 101, orderId: 100 }]]);
  });

  it('make one row when both retry a refused create before hearing of each other', async () => {
    const { shop, a, b } = await twoTabs();
    shop.before = () => Promise.reject({ status: 403 });
    a.orders.create({ by: 'a' }).done.catch(() => undefined);
    await eventually(() =>
      expect([a, b].map((tab) => tab.orders.failures().length)).toEqual([1, 1]),
    );

    shop.before = () => undefined;
    await Promise.all([a, b].map(({ orders }) => orders.retry(orders.failures()[0])));
    for (const tab of [a, b]) {
      await tab.drained();
      expect([tab.rows(), tab.orders.failures()]).toEqual([[{ id: 100, by: 'a' }], []]);
    }
    expect(shop.applied).toHaveLength(1);
  });

  it('agree on the order of writes that they made before hearing of each other', async () => {
    const { shop, a, b } = await twoTabs([{ id: 1 }]);
    shop.isReachable = false;
    a.orders.save(1, { by: 'a' });
    b.orders.save(1, { by: 'b' });
    await eventually(() => expect([a, b].map((tab) => tab.waiting().count)).toEqual([2, 2]));
    expect(a.rows()).toEqual(b.rows());
  });

  it('end the dispatch, and move the active id, in the tab that wrote when the other has sent', async () => {
    const { shop, a, b } = await twoTabs();
    shop.before = () => Promise.reject({ status: 401 });
    const { id, done } = a.orders.create({ note: 'a' });
    a.run(new SetActive<any>(a.Orders, id));
    await a.heldUp('unauthorized');
    await a.saved();
    shop.before = () => undefined;
    a.run(new Update<any, any>(a.Orders, id, { isOpen: true }));
    b.orders.resume();
    expect(await done).toBe(100);
    expect(a.store.selectSnapshot(a.Orders.activeId)).toBe(100);
    for (const tab of [a, b])
      await eventually(() => expect(tab.rows()).toEqual([{ id: 100, note: 'a', isOpen: true }]));
  });

  it('have one take over from the other that closes between the commit and its reply', async () => {
    const { shop, a, b } = await twoTabs();
    shop.after = () => gate();
    a.orders.create({ note: 'a' });
    await eventually(() => expect(shop.applied).toHaveLength(1));
    shop.after = () => undefined;
    await a.close();
    await eventually(() => expect(b.rows()).toEqual([{ id: 100, note: 'a' }]));
    expect(shop.received).toEqual([shop.applied[0], shop.applied[0]]);
  });

  it('have one take over from the other that froze, whose late reply then changes nothing', async () => {
    const { shop, a, b } = await twoTabs([{ id: 1 }]);
    const late = gate();
    shop.after = () => late;
    a.orders.save(1, { note: 'first' });
    await eventually(() => expect([shop.applied.length, b.waiting().count]).toEqual([1, 1]));
    shop.after = () => undefined;
    passLease();
    b.orders.resume();
    await b.orders.save(1, { note: 'second' });
    late.open();
    for (const tab of [a, b]) await tab.drained();
    await eventually(() => expect([a.rows(), b.rows()]).toEqual([shop.all(), shop.all()]));
    expect(shop.applied.map(({ body }) => body.note)).toEqual(['first', 'second']);
  });

  it('share a refusal, and its dismissal', async () => {
    const { shop, a, b } = await twoTabs([{ id: 1 }]);
    shop.before = () => Promise.reject({ status: 422, body: { note: 'Too short' } });
    await expect(a.orders.save(1, { note: 'x' })).rejects.toMatchObject({ status: 422 });
    await eventually(() => expect(b.orders.failures()).toHaveLength(1));
    expect([b.rows(), b.orders.status(1)(), b.orders.errorOf(1)()?.body]).toEqual([
      [{ id: 1 }],
      'failed',
      { note: 'Too short' },
    ]);
    b.orders.dismiss(b.orders.failures()[0]);
    await eventually(() =>
      expect([a.orders.failures(), a.orders.status(1)()]).toEqual([[], 'synced']),
    );
  });

  it('both drop the unsent writes when one signs out', async () => {
    const { shop, a, b } = await twoTabs();
    shop.isReachable = false;
    b.orders.create({ note: 'private' });
    await a.heldUp('offline');
    await lastValueFrom(a.store.dispatch(new WipeEntities()));
    await b.drained();
    goOnline(shop);
    await a.orders.create({ note: 'next' }).done;
    expect(shop.received.map(({ body }) => body)).toEqual([{ note: 'next' }]);
  });
});
