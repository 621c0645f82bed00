import { HttpHeaders } from '@angular/common/http';
import { lastValueFrom } from 'rxjs';
import { FetchAll } from '..';
import { dump, eventually, useBrowserStorage } from '../../persistence/testing/browser';
import { gate, offlineTab, OfflineOptions, Shop } from '../testing/offline-tab';

useBrowserStorage();

const QUICK = { sync: { retry: { count: 0, delay: 1, maxDelay: 4 } } };

async function loaded(options?: OfflineOptions) {
  const shop = new Shop([{ id: 1 }, { id: 2 }]);
  const tab = await offlineTab(shop, options);
  await lastValueFrom(tab.store.dispatch(new FetchAll(tab.Orders)));
  return { shop, tab };
}

/** Throws each of these for one write, and then no more. */
const failWith =
  (...errors: unknown[]) =>
  ({ key }: any) =>
    key && errors.length ? Promise.reject(errors.shift()) : undefined;

describe('a failure that should pass', () => {
  it.each([
    ['a network error', { status: 0 }, 'offline'],
    ['the error of fetch', new TypeError('Failed to fetch'), 'offline'],
    ['408', { status: 408 }, 'retrying'],
    ['429', { status: 429 }, 'retrying'],
    ['503', { status: 503 }, 'retrying'],
    [
      'a 409 that names the key',
      { status: 409, body: { title: 'Idempotency-Key in use' } },
      'retrying',
    ],
    ['401', { status: 401 }, 'unauthorized'],
  ])('keeps the write after %s, and sends it again with its key', async (_, error, reason) => {
    const { shop, tab } = await loaded();
    shop.before = failWith(error);
    const done = tab.orders.save(1, { note: 'a' });
    await tab.heldUp(reason);
    expect([tab.rows()[0], tab.orders.failures()]).toEqual([{ id: 1, note: 'a' }, []]);
    tab.lines.resume();
    await done;
    expect([shop.received, tab.waiting()]).toEqual([
      [shop.applied[0], shop.applied[0]],
      { count: 0, reason: undefined },
    ]);
  });

  it('is retried after waits that double, and no sooner than Retry-After asks', async () => {
    const { shop, tab } = await loaded({ sync: { retry: { count: 0, delay: 10, maxDelay: 40 } } });
    jest.spyOn(Math, 'random').mockReturnValue(0);
    const timers = jest.spyOn(globalThis, 'setInterval');
    const asks = { status: 503, headers: new HttpHeaders({ 'Retry-After': '1' }) };
    shop.before = failWith(...Array(4).fill({ status: 500 }), asks);
    await tab.orders.save(1, { note: 'a' });
    const waits = timers.mock.calls.map(([, wait]) => wait).filter((wait) => wait! <= 1000);
    expect(waits).toEqual([10, 20, 40, 40, 1000]);
  });

  it('includes a timeout', async () => {
    const { shop, tab } = await loaded({ sync: { timeout: 200, ...QUICK.sync } });
    shop.after = () => shop.received.length === 1 && gate();
    await tab.orders.save(1, { note: 'a' });
    expect([shop.received.length > 1, shop.applied.length]).toEqual([true, 1]);
  });

  it('holds up no other write if the server fails one alone', async () => {
    const { shop, tab } = await loaded();
    shop.before = ({ id }) => id === 1 && Promise.reject({ status: 500 });
    tab.orders.save(1, { note: 'a' });
    await tab.heldUp('retrying');
    await tab.orders.save(2, { note: 'b' });
    await eventually(() => expect(tab.waiting()).toEqual({ count: 1, reason: 'retrying' }));
  });

  it('does not bring back a created row that was deleted before the repeat was answered', async () => {
    const { shop, tab } = await loaded();
    shop.after = failWith({ status: 0 });
    tab.orders.create({ note: 'a' });
    await tab.heldUp('offline');
    shop.rows['orders'].delete(100);
    tab.orders.resume();
    await tab.drained();
    await eventually(() => expect(tab.rows()).toEqual(shop.all()));
  });

  it('holds the queue after a 401, even when the browser comes online', async () => {
    const { shop, tab } = await loaded(QUICK);
    shop.before = failWith({ status: 401 });
    tab.orders.save(1, { note: 'a' });
    await tab.heldUp('unauthorized');
    tab.orders.save(2, { note: 'b' });
    window.dispatchEvent(new Event('online'));
    await tab.lines.create({}).done;
    expect([shop.all(), tab.orders.waiting()]).toEqual([
      [{ id: 1 }, { id: 2 }],
      { count: 2, reason: 'unauthorized' },
    ]);
  });

  it('does not hold the queue for a 401 that answers a request from before `resume`', async () => {
    const { shop, tab } = await loaded();
    const held = gate();
    shop.before = () =>
      shop.received.length === 1 && held.then(() => Promise.reject({ status: 401 }));
    const done = tab.orders.save(1, { note: 'a' });
    await eventually(() => expect(shop.received).toHaveLength(1));
    tab.orders.resume();
    held.open();
    await expect(done).resolves.toBeUndefined();
  });

  it('has a repeat try a bare 409 three more times, and a first attempt not at all', async () => {
    const { shop, tab } = await loaded(QUICK);
    shop.before = failWith({ status: 0 }, ...Array(5).fill({ status: 409 }));
    await expect(tab.orders.save(1, { note: 'a' })).rejects.toMatchObject({ status: 409 });
    expect(shop.received).toHaveLength(5);
    await expect(tab.orders.save(2, { note: 'a' })).rejects.toMatchObject({ status: 409 });
    expect(shop.received).toHaveLength(6);
  });

  it('has the row read again after a replayed reply, even if that takes a reload', async () => {
    const { shop, tab } = await loaded();
    shop.after = failWith({ status: 0 });
    tab.orders.save(1, { note: 'mine' });
    await tab.heldUp('offline');
    shop.rows['orders'].set(1, { id: 1, note: 'theirs, later' });
    shop.before = ({ key }) => !key && Promise.reject({ status: 0 });
    tab.orders.resume();
    await tab.drained();
    await tab.close();

    shop.before = () => undefined;
    const next = await offlineTab(shop);
    await eventually(() => expect(next.rows()).toEqual(shop.all()));
    await next.saved();
    expect([(await dump('ngxs-entities:shop'))['sync:orders'], tab.errors]).toEqual([[], []]);
  });
});

describe('a refused write', () => {
  it('is rolled back, and stays among the failures through a reload until it is retried', async () => {
    const { shop, tab } = await loaded();
    shop.before = failWith({ status: 422, body: { note: 'Too short' } });
    const refused = tab.orders.save(1, { note: 'x' });
    await tab.orders.save(1, { other: true });
    await expect(refused).rejects.toMatchObject({ status: 422 });
    await tab.close();

    const next = await offlineTab(shop);
    const [failure] = next.orders.failures();
    expect(next.rows()[0]).toEqual({ id: 1, other: true });
    expect(failure).toMatchObject({ operation: 'save', id: 1, changes: { note: 'x' } });
    const { code, status, body, state, message } = failure.error;
    expect([code, status, body, state]).toEqual([
      'REQUEST_FAILED',
      422,
      { note: 'Too short' },
      'orders',
    ]);
    await expect(refused).rejects.toMatchObject({ message });

    await next.orders.retry(failure);
    await next.close();
    const last = await offlineTab(shop);
    expect([last.orders.failures(), last.rows()[0]]).toEqual([
      [],
      { id: 1, other: true, note: 'x' },
    ]);
    expect(JSON.stringify((await dump('ngxs-entities:shop'))['sync:orders'])).not.toMatch(/note/);
  });

  async function refusedOrder() {
    const { shop, tab } = await loaded();
    shop.before = failWith({ status: 422 });
    const { id } = tab.orders.create({ note: 'a' });
    tab.orders.save(id, { more: true });
    await expect(tab.lines.create({ orderId: id }).done).rejects.toMatchObject({
      code: 'CREATE_FAILED',
    });
    await tab.close();
    return { shop, next: await offlineTab(shop) };
  }

  it('takes the lines of an order along, also when it is retried', async () => {
    const { shop, next } = await refusedOrder();
    expect([next.orders.failures().length, next.lines.failures().length]).toEqual([1, 1]);
    next.orders.retry(next.orders.failures()[0]);
    await next.drained();
    expect(shop.all().at(-1)).toEqual({ id: 100, note: 'a', more: true });
    expect([shop.all('lines'), next.lines.failures()]).toEqual([[{ id: 101, orderId: 100 }], []]);
  });

  it('takes them along when it is dismissed', async () => {
    const { next } = await refusedOrder();
    expect(next.outbox.failures().map(({ state }) => state)).toEqual(['orders', 'lines']);
    next.outbox.dismiss(next.outbox.failures()[0]);
    expect(next.outbox.failures()).toEqual([]);
  });

  it('leaves nothing in storage thirty days after it was dismissed', async () => {
    const { shop, next } = await refusedOrder();
    next.orders.dismiss(next.orders.failures()[0]);
    await next.close();
    const now = Date.now;
    jest.spyOn(Date, 'now').mockImplementation(() => now() + 31 * 86_400_000);
    await (await offlineTab(shop)).saved();
    const stores = await dump('ngxs-entities:shop');
    expect([stores['sync:orders'], stores['sync:lines']]).toEqual([[], []]);
  });
});
