import { expect, test } from './demo-test';

const order = { customerId: 1, reference: 'PO-1', status: 'open', date: '2026-01-31' };
const keyed = (data: object, key = '"a"') => ({ data, headers: { 'Idempotency-Key': key } });

test('a write that is repeated gets its first reply, and is made once', async ({ request }) => {
  const first = await (await request.post('/api/orders', keyed(order))).json();
  const line = { orderId: first.id, productId: 1, quantity: 2, price: 100 };
  await request.post('/api/lines', { data: line });

  const again = await request.post('/api/orders', keyed(order));
  expect([again.status(), await again.json()]).toEqual([201, first]);
  expect(await (await request.get('/api/orders?q=PO-1&sort=reference&_limit=1')).json()).toEqual([
    { ...first, id: 20_001, total: 200 },
  ]);
  expect((await request.get('/api/orders/20002')).status()).toBe(404);
});

test('a refusal is repeated too, and a key serves one request only', async ({ request }) => {
  const taken = { ...order, reference: 'PO-80000' };
  expect((await request.post('/api/orders', keyed(taken))).status()).toBe(422);
  await request.delete('/api/orders/20000');
  expect((await request.post('/api/orders', keyed(taken))).status()).toBe(422);

  const other = await request.post('/api/orders', keyed(order));
  expect([other.status(), (await other.json()).title]).toEqual([422, expect.stringMatching(/Key/)]);
  expect((await request.post('/api/orders', keyed(order, 'bare'))).status()).toBe(400);
  expect((await request.post('/api/orders', keyed(taken, '"b"'))).status()).toBe(201);
});

test.describe(() => {
  test.use({ apiOptions: { writeMs: 2000 } });

  test('a repeat of a write that is in progress gets 409', async ({ request }) => {
    const replies = await Promise.all([1, 2].map(() => request.post('/api/orders', keyed(order))));
    expect(replies.map((reply) => [reply.status(), reply.headers()['retry-after']]).sort()).toEqual(
      [
        [201, undefined],
        [409, '1'],
      ],
    );
  });
});

test('a stale version gets a 409 that does not ask for a retry', async ({ request }) => {
  const { version } = await (await request.get('/api/orders/1')).json();
  const save = () => request.patch('/api/orders/1', { data: { status: 'open', version } });
  expect((await (await save()).json()).version).toBeGreaterThan(version);
  const stale = await save();
  expect([stale.status(), stale.headers()['retry-after']]).toEqual([409, undefined]);
});

test('bad input is refused with its cause', async ({ request }) => {
  const data = { customerId: 0, reference: 7, status: 'lost', date: '2026-02-30' };
  const invalid = await request.post('/api/orders', { data });
  expect(invalid.status()).toBe(422);
  expect(Object.keys((await invalid.json()).errors)).toEqual(Object.keys(data));

  for (const [method, path, body, status] of [
    ['POST', 'orders', '{', 400],
    ['POST', 'orders', '[]', 400],
    ['GET', 'orders?_page=0', undefined, 400],
    ['GET', 'constructor', undefined, 404],
    ['PATCH', 'orders/0', '{}', 404],
    ['DELETE', 'products/1', undefined, 405],
    ['DELETE', 'orders', undefined, 405],
  ] as const) {
    const reply = await request.fetch(`/api/${path}`, { method, data: body && Buffer.from(body) });
    expect([method, path, reply.status()]).toEqual([method, path, status]);
  }
});
