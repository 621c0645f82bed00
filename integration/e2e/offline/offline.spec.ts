import { expect, type Page } from '@playwright/test';
import { listen } from '../../serve/listen.mjs';
import { crash } from '../persistence/harness';
import type { Api } from './api';
import { openBareTab } from './bare-tab.mjs';
import {
  eventually,
  expectSettled,
  NO_RETRIES,
  QUICK_RETRIES,
  reload,
  rowsOf,
  saved,
  started,
  type Tab,
  test,
  waitingIn,
} from './harness';

const NEW_ORDER = 'POST /api/orders {"note":"new"}';
const QUOTED_UUID = /^"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"$/;

const attemptsAt = (api: Api, write: string) =>
  api.received.filter(({ payload }) => payload === write);

async function tabWithOrders<T extends Tab>(opening: Promise<T>) {
  const tab = await opening;
  await tab.evaluate(() => shop.fetchOrders());
  await saved(tab);
  return tab;
}

/** Writes in two tabs without a network, closes one, and returns the other after a reload. */
async function writeInTwoTabs(openTab: () => Promise<Page>, goOffline: () => Promise<void>) {
  const [one, two] = [await tabWithOrders(openTab()), await openTab()];
  await goOffline();

  const orderId = await one.evaluate(() => {
    const { id } = shop.orders.create({ note: 'new' });
    shop.lines.create({ orderId: id, item: 'tea' });
    shop.orders.save(1, { note: 'first' });
    shop.orders.destroy(2);
    return id;
  });
  await waitingIn(two).toEqual({ count: 4, reason: 'offline' });
  await two.evaluate((orderId) => {
    shop.lines.create({ orderId, item: 'milk' });
    shop.orders.save(orderId, { isPaid: true });
    shop.orders.save(1, { note: 'second' });
  }, orderId);
  for (const tab of [one, two]) {
    await waitingIn(tab).toEqual({ count: 7, reason: 'offline' });
    await saved(tab);
  }

  await one.close();
  await reload(two, NO_RETRIES);
  await waitingIn(two).toEqual({ count: 7, reason: 'offline' });
  expect(await rowsOf(two)).toMatchObject({
    orders: [
      { id: 1, note: 'second' },
      { id: 3, note: 'three' },
      { id: orderId, note: 'new', isPaid: true },
    ],
    lines: [
      { orderId, item: 'tea' },
      { orderId, item: 'milk' },
    ],
  });
  return two;
}

function expectEachAppliedOnce({ applied, rows }: Api) {
  expect([...applied].sort()).toEqual([
    'DELETE /api/orders/2',
    'PATCH /api/orders/1 {"note":"first"}',
    'PATCH /api/orders/1 {"note":"second"}',
    'PATCH /api/orders/100 {"isPaid":true}',
    'POST /api/lines {"orderId":100,"item":"milk"}',
    'POST /api/lines {"orderId":100,"item":"tea"}',
    NEW_ORDER,
  ]);
  expect(rows['orders'][0]).toEqual({ id: 1, note: 'second' });
}

test.describe('writes made offline in two tabs, of which one closes and the other reloads,', () => {
  test('arrive once when the browser comes online', async ({
    api,
    context,
    goOffline,
    openTab,
  }) => {
    const tab = await writeInTwoTabs(() => openTab(NO_RETRIES), goOffline);
    expect(api.received).toEqual([]);

    await context.setOffline(false);
    await expectSettled(api, tab);
    await expectSettled(api, await openTab(NO_RETRIES));
    expectEachAppliedOnce(api);
    expect(api.received.map(({ key }) => key)).toEqual(
      Array(7).fill(expect.stringMatching(QUOTED_UUID)),
    );
  });

  test("arrive once if the page crashes between the server's commit and its reply", async ({
    api,
    context,
    goOffline,
    openTab,
  }) => {
    const tab = await writeInTwoTabs(() => openTab(NO_RETRIES), goOffline);
    const committed = api.hold(NEW_ORDER, 'before its reply');
    await context.setOffline(false);
    await committed;
    await crash(tab);
    await tab.close();
    expect(api.applied).toContain(NEW_ORDER);

    await expectSettled(api, await openTab(NO_RETRIES));
    expectEachAppliedOnce(api);
    expect(attemptsAt(api, NEW_ORDER).map(({ status }) => status)).toEqual([undefined, 201]);
  });

  test('arrive once without Web Locks and crypto.randomUUID, as on plain http', async ({
    api,
    context,
    goOffline,
    openTab,
  }) => {
    await context.addInitScript(() => {
      for (const name of ['locks', 'storage']) Reflect.deleteProperty(Navigator.prototype, name);
      for (const name of ['randomUUID', 'subtle']) Reflect.deleteProperty(Crypto.prototype, name);
    });
    const one = await writeInTwoTabs(() => openTab(NO_RETRIES), goOffline);
    const two = await openTab(NO_RETRIES);
    await waitingIn(two).toEqual({ count: 7, reason: 'offline' });
    expect(await two.evaluate(() => 'locks' in navigator || 'randomUUID' in crypto)).toBe(false);

    // Both tabs hear `online`, and only one of them may send each write.
    await context.setOffline(false);
    await expectSettled(api, one, two);
    expectEachAppliedOnce(api);
    expect(api.received).toHaveLength(7);
  });
});

test('an open tab finishes an order whose sender crashed before the reply', async ({
  api,
  openTab,
}) => {
  const sender = await tabWithOrders(openTab(NO_RETRIES));
  const committed = api.hold(NEW_ORDER, 'before its reply');
  await sender.evaluate(() => {
    shop.lines.create({ orderId: shop.orders.create({ note: 'new' }).id, item: 'tea' });
  });
  await committed;
  const other = await openTab(NO_RETRIES);
  await waitingIn(other).toMatchObject({ count: 2 });
  await crash(sender);

  await expectSettled(api, other);
  expect(api.applied).toEqual([NEW_ORDER, 'POST /api/lines {"orderId":100,"item":"tea"}']);
  expect(attemptsAt(api, NEW_ORDER)).toHaveLength(2);
});

test('a reload repeats the key and the payload, until the 409 of a request in progress ends', async ({
  api,
  openTab,
}) => {
  const tab = await tabWithOrders(openTab(QUICK_RETRIES));
  const inProgress = api.hold('POST', 'before its commit');
  await tab.evaluate(() => void shop.orders.create({ note: 'naïve ☕', due: new Date(0) }));
  const commit = await inProgress;
  await reload(tab, QUICK_RETRIES);

  // A 409 that does not say why would be given up on before this.
  await eventually(
    () => api.received.filter(({ status }) => status === 409).length,
  ).toBeGreaterThan(5);
  await waitingIn(tab).toEqual({ count: 1, reason: 'retrying' });
  commit();
  await expectSettled(api, tab);

  const payload = 'POST /api/orders {"note":"naïve ☕","due":"1970-01-01T00:00:00.000Z"}';
  expect(api.applied).toEqual([payload]);
  for (const attempt of api.received)
    expect(attempt).toMatchObject({ key: api.received[0].key, payload });
});

/** Runs in a page. It resolves when a transaction has begun, and keeps that busy with reads. */
function prolongNextTransaction() {
  const { transaction } = IDBDatabase.prototype;
  return new Promise<void>((begun) => {
    IDBDatabase.prototype.transaction = function (...args) {
      IDBDatabase.prototype.transaction = transaction;
      const prolonged = transaction.apply(this, args);
      const store = prolonged.objectStore(prolonged.objectStoreNames[0]);
      const read = () => (store.count().onsuccess = read);
      read();
      begun();
      return prolonged;
    };
  });
}

for (const moment of ['while idle', 'in a transaction']) {
  test(`another tab takes over from a page that froze ${moment}, whose late reply undoes nothing`, async ({
    api,
    browser,
    site,
  }) => {
    const openTab = async () => started(await openBareTab(browser, site), NO_RETRIES);
    const [first, second] = ['first', 'second'].map(
      (note) => `PATCH /api/orders/1 {"note":"${note}"}`,
    );
    const sleeper = await tabWithOrders(openTab());
    const committed = api.hold(first, 'before its reply');
    await sleeper.evaluate(() => void shop.orders.save(1, { note: 'first' }));
    const reply = await committed;
    if (moment === 'in a transaction') await sleeper.evaluate(prolongNextTransaction);
    await sleeper.send('Page.setWebLifecycleState', { state: 'frozen' });

    const other = await openTab();
    await other.evaluate(() => void shop.orders.save(1, { note: 'second' }));
    await expectSettled(api, other);
    const [sent, repeated] = attemptsAt(api, first);
    // The lease of ten seconds began a little before the first request came.
    expect(repeated.time - sent.time).toBeGreaterThan(7000);

    reply();
    await sleeper.send('Page.setWebLifecycleState', { state: 'active' });
    await expectSettled(api, sleeper, other);
    expect(api.applied).toEqual([first, second]);
    expect(api.received.map(({ payload }) => payload)).toEqual([first, first, second]);
    for (const tab of [sleeper, other]) await tab.close();
  });
}

test('writes to another origin wait until its CORS allows the header', async ({ api, openTab }) => {
  const elsewhere = await listen((request, response) => api.handle(request, response));
  try {
    api.allowedHeaders = 'Content-Type';
    const tab = await tabWithOrders(openTab({ ...QUICK_RETRIES, api: elsewhere.url }));
    await tab.evaluate(() => {
      shop.orders.create({ note: 'new' });
      shop.orders.save(1, { note: 'first' });
      shop.orders.destroy(2);
    });
    // A page cannot tell a refused preflight from a missing network.
    await waitingIn(tab).toEqual({ count: 3, reason: 'offline' });
    expect(api.preflights).toBeGreaterThan(0);
    expect(api.received).toEqual([]);

    api.allowedHeaders = 'Content-Type, Idempotency-Key';
    await expectSettled(api, tab);
    expect([...api.applied].sort()).toEqual([
      'DELETE /api/orders/2',
      'PATCH /api/orders/1 {"note":"first"}',
      NEW_ORDER,
    ]);
  } finally {
    await elsewhere.close();
  }
});
