import { backOffice } from './back-office';
import { expect, test } from './demo-test';

const placed = { reference: 'PO-1', customerId: 1, total: 4590 };

/** Places an order with two lines while the switch is at Offline. */
async function placeOffline(app: ReturnType<typeof backOffice>, reference = 'PO-1') {
  await app.open('/new');
  await app.fillOrder(reference);
  await app.network('Offline');
  await app.button('Place order').click();
  await expect(app.waiting).toHaveText('3 changes are waiting for the network');
}

test('on a slow network an edit shows before the server has it', async ({ page }) => {
  const app = backOffice(page);
  await app.open('/19999');
  await app.network('Slow');
  await app.reference.fill('PO-1');
  // Stops the clock, so that the switch holds the request for as long as the test looks.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 5000);
  await app.button('Save').click();
  await page.clock.runFor(100);
  await expect(page.getByRole('heading', { name: 'Order PO-1' })).toBeVisible();
  await expect(app.waiting).toHaveText('1 change is being sent');
  expect(await app.held('orders/19999')).toMatchObject({ reference: 'PO-72081' });

  await page.clock.resume();
  await app.expectSettled();
  expect(await app.held('orders/19999')).toMatchObject({ reference: 'PO-1' });
});

test('edits wait while the server fails, and then arrive in order', async ({ page }) => {
  const app = backOffice(page);
  await app.open('/19999');
  await app.network('Failing');
  await app.saveStatus('shipped');
  await app.saveStatus('paid');
  await expect(app.waiting).toHaveText('2 changes are waiting for the server');
  await expect(app.waitingOrders).toHaveText(['PO-72081']);

  await app.network('Normal');
  await app.expectSettled();
  expect(await app.held('orders/19999')).toMatchObject({ status: 'paid' });
  await expect(app.refused).toHaveCount(0);
});

test('an edit waits while the browser is offline', async ({ page, context, expectedErrors }) => {
  expectedErrors.push(/ERR_INTERNET_DISCONNECTED/);
  const app = backOffice(page);
  await app.open('/19999');
  await context.setOffline(true);
  await app.saveStatus('paid');
  await expect(app.waiting).toHaveText('1 change is waiting for the network');

  await context.setOffline(false);
  await app.expectSettled();
  expect(await app.held('orders/19999')).toMatchObject({ status: 'paid' });
});

test('an order that is placed offline survives a reload, and arrives with its lines', async ({
  page,
}) => {
  const app = backOffice(page);
  await placeOffline(app);
  await page.reload();
  await expect(app.lines).toHaveText([/Packing tape.*€20.70/, /Work gloves.*€25.20/]);
  await expect(app.link('Alpine Bakeries')).toBeVisible();
  await expect(app.waiting).toHaveText('3 changes are waiting for the network');
  expect(await app.held('orders?customerId=1')).not.toContainEqual(
    expect.objectContaining({ reference: 'PO-1' }),
  );

  await app.network('Normal');
  await expect(page).toHaveURL('/orders/20001');
  await app.expectSettled();
  await expect(app.lines).toHaveCount(2);
  expect(await app.held('orders?sort=id&direction=descending&_limit=1')).toMatchObject([
    { id: 20_001, ...placed },
  ]);
});

test('the app opens offline with what it has seen, and takes a new order', async ({ page }) => {
  const app = backOffice(page);
  await app.open();
  await app.link('PO-72081').click();
  await expect(app.lines).toHaveCount(2);
  await app.network('Offline');
  // Storage has all that came before a change that is stored.
  await app.saveStatus('paid');
  await expect(app.waiting).toHaveText('1 change is waiting for the network');

  await page.goto('/orders');
  await expect(app.orders).toHaveCount(15);
  await expect(app.orders.nth(1)).toHaveText(/PO-72081.*Fjord Hotels.*paid/);
  await app.link('New order').click();
  await app.fillOrder('PO-1');
  await app.button('Place order').click();
  await expect(app.waitingOrders).toHaveText(['PO-72081', 'PO-1']);
  await app.link('New order').click();
  await expect(app.reference).toHaveValue('');
});

test('a second tab shows a waiting order, and sends it when the first has closed', async ({
  page,
  context,
}) => {
  const [app, other] = [backOffice(await context.newPage()), backOffice(page)];
  await other.open();
  await placeOffline(app);
  await other.waitingOrders.click();
  await expect(other.lines).toHaveCount(2);
  await app.page.close();

  await other.network('Normal');
  await other.expectSettled();
  expect(await other.held('orders?sort=id&direction=descending&_limit=1')).toMatchObject([
    { id: 20_001, ...placed },
  ]);
  await expect(other.lines).toHaveCount(2);
});

test('an order whose reply is lost is sent again, and made once', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_CONNECTION_RESET/);
  const app = backOffice(page);
  await app.open('/new');
  await app.fillOrder('PO-1');
  let posts = 0;
  await page.route('/api/orders', async (route) => {
    if (route.request().method() !== 'POST' || ++posts > 1) return route.fallback();
    await route.fetch();
    await route.abort('connectionreset');
  });
  await app.button('Place order').click();
  await expect(page).toHaveURL('/orders/20001');
  await app.expectSettled();
  expect(posts).toBe(2);
  expect(await app.held('orders?sort=id&direction=descending&_limit=1')).toMatchObject([
    { id: 20_001, ...placed },
  ]);
  await expect(app.refused).toHaveCount(0);
});

test('an order that is refused later can be mended after a reload', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 422/);
  const app = backOffice(page);
  await placeOffline(app, 'PO-80000');
  await app.link('All orders').click();
  await app.network('Normal');
  await expect(app.refused).toHaveText([/A new order\s+was refused. Order 20000 already/]);
  await app.expectSettled();

  await page.reload();
  await app.link('A new order').click();
  await expect(app.reference).toHaveAccessibleDescription(/already has this reference/);
  await app.reference.fill('PO-1');
  await app.button('Place order').click();
  await expect.poll(() => app.held('orders/20001')).toMatchObject(placed);
  await expect(app.refused).toHaveCount(0);
});

test('a refused order is retried with its lines, and holds up signing out until then', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 422/);
  const app = backOffice(page);
  await app.open('/new');
  await app.fillOrder('PO-80000');
  await app.button('Place order').click();
  await expect(app.refused).toHaveCount(1);
  await app.expectSettled();
  await app.button('Sign out').click();
  await expect(page.getByRole('dialog')).toContainText('the server has not accepted: 3');
  await app.button('Stay').click();

  await page.request.delete('/api/orders/20000');
  await app.button('Retry').click();
  await expect(page).toHaveURL('/orders/20001');
  await expect.poll(() => app.held('orders/20001')).toMatchObject({ total: placed.total });
  await expect(app.refused).toHaveCount(0);
});

test('signing out asks first if changes are waiting, and then drops them', async ({ page }) => {
  const app = backOffice(page);
  await placeOffline(app);
  await app.button('Sign out').click();
  await expect(page.getByRole('dialog')).toContainText('the server has not accepted: 3');
  await app.button('Stay').click();
  await expect(app.lines).toHaveCount(2);

  await app.button('Sign out').click();
  await app.button('Sign out anyway').click();
  await app.link('Sign in again').click();
  await app.network('Normal');
  await expect(page.getByText('20,000 found')).toBeVisible();
  await page.reload();
  await expect(page.getByText('20,000 found')).toBeVisible();
  await app.expectSettled();
  expect((await page.request.get('/api/orders/20001')).status()).toBe(404);
});
