import type { Customer, Order } from '../../src/app/orders/data/states';
import { backOffice, euros } from './back-office';
import { expect, test } from './demo-test';
import { tabTo } from './keyboard';

const startingWith = (orders: Order[]) =>
  orders.map(({ reference }) => new RegExp(`^${reference}`));
const sum = (orders: Order[]) => orders.reduce((cents, { total = 0 }) => cents + total, 0);

test('the server pages, sorts and searches the table, which names each customer', async ({
  page,
}) => {
  const app = backOffice(page);
  const sizes: Promise<number>[] = [];
  page.on('requestfinished', (request) => {
    if (request.url().includes('/api/orders'))
      sizes.push(request.response().then(async (reply) => (await reply!.json()).length));
  });
  const expectPage = async (query: string) =>
    expect(app.orders).toHaveText(startingWith(await app.held(`orders?_limit=15&${query}`)));

  await app.open();
  await expectPage('sort=date&direction=descending');
  await expect(app.orders.nth(1)).toHaveText(/PO-72081.*Fjord Hotels.*open.*€762.00/);
  await app.button('Next').click();
  await expect(page.getByText('20,000 found · page 2 of 1,334')).toBeVisible();
  await expectPage('sort=date&direction=descending&_page=2');

  await app.button('customer').click();
  await expect(app.orders.first()).toContainText('Alpine Bakeries');
  await expect(app.button('Previous')).toBeDisabled();
  await app.button('customer').click();
  await expect(app.orders.first()).toContainText('Tidewater Tools');
  await expect(page.getByRole('columnheader', { name: 'customer' })).toHaveAttribute(
    'aria-sort',
    'descending',
  );

  await page.getByLabel('Search').fill('fjord hot');
  await expect(page.getByText('46 found · page 1 of 4')).toBeVisible();
  await expect(app.orders).toHaveText(Array(15).fill(/Fjord Hotels/));
  await page.getByLabel('Search').fill('<b>&?');
  await expect(page.getByText('No order matches.')).toBeVisible();
  expect(Math.max(...(await Promise.all(sizes)))).toBe(15);
});

test("a customer's orders load as the list is scrolled, to the last", async ({ page }) => {
  const app = backOffice(page);
  const rows = page.getByRole('list', { name: 'Orders of this customer' }).getByRole('listitem');
  await app.open();
  await app.link('Fjord Hotels').click();
  for (const count of [20, 40]) {
    await expect(rows).toHaveCount(count);
    await rows.last().scrollIntoViewIfNeeded();
  }
  await expect(rows).toHaveText(
    startingWith(await app.held('orders?customerId=231&sort=date&direction=descending')),
  );
  await expect(app.button('Load more')).toBeHidden();
});

test.describe("an order's page", () => {
  test('saves the form, and undo and redo reach the server', async ({ page }) => {
    const app = backOffice(page);
    const held = async () => (await app.held('orders/19999')).status;
    await app.open('/19999');
    await app.saveStatus('shipped');
    await expect.poll(held).toBe('shipped');
    await app.saveStatus('paid');
    await expect.poll(held).toBe('paid');

    for (const [button, status] of [
      ['Undo', 'shipped'],
      ['Undo', 'open'],
      ['Redo', 'shipped'],
    ]) {
      await app.button(button).click();
      await expect(app.status).toHaveValue(status);
      await expect.poll(held).toBe(status);
    }
  });

  test('shows a 422 on the field, and keeps what was typed', async ({ page, expectedErrors }) => {
    expectedErrors.push(/status of 422/);
    const app = backOffice(page);
    await app.open('/19999');
    await app.reference.fill('PO-80000');
    await app.button('Save').click();
    await expect(app.reference).toHaveAccessibleDescription(
      'Order 20000 already has this reference.',
    );
    await expect(app.reference).toHaveAttribute('aria-invalid', 'true');
    await expect(app.reference).toHaveValue('PO-80000');
    await expect(page.getByRole('heading', { name: 'Order PO-72081' })).toBeVisible();
    await expect(app.refused).toHaveCount(1);

    await app.reference.fill('PO-1');
    await app.button('Save').click();
    await expect.poll(() => app.held('orders/19999')).toMatchObject({ reference: 'PO-1' });
    await expect(app.reference).toHaveAccessibleDescription('');
    await expect(app.refused).toHaveCount(0);
  });

  test('retries a refused change once it can pass', async ({ page, expectedErrors }) => {
    expectedErrors.push(/status of 422/);
    const app = backOffice(page);
    await app.open('/19999');
    await app.reference.fill('PO-80000');
    await app.button('Save').click();
    await expect(app.refused).toContainText('Order 20000 already has this reference.');
    await page.request.delete('/api/orders/20000');
    await app.button('Retry').click();
    await expect.poll(() => app.held('orders/19999')).toMatchObject({ reference: 'PO-80000' });
    await expect(app.refused).toHaveCount(0);
  });

  test('does not overwrite what somebody changed while the user typed', async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/status of 409/);
    const app = backOffice(page);
    await app.open('/19999');
    await app.status.selectOption('paid');
    await page.request.patch('/api/orders/19999', { data: { reference: 'PO-2' } });
    await expect(page.getByRole('heading', { name: 'Order PO-2' })).toBeVisible();
    await app.button('Save').click();
    await expect(app.refused).toContainText('Somebody else has changed it since.');
    expect(await app.held('orders/19999')).toMatchObject({ reference: 'PO-2', status: 'open' });

    await app.button('Dismiss').click();
    await expect(app.reference).toHaveValue('PO-2');
    await expect(app.status).toHaveValue('open');
  });

  test('adds, changes and removes lines, and the table has the new total', async ({
    page,
    expectedErrors,
  }) => {
    expectedErrors.push(/status of 422/);
    const app = backOffice(page);
    const quantity = page.getByLabel('Quantity of Label rolls, medium');
    await app.open('/19999');
    await quantity.fill('0');
    await quantity.blur();
    await expect(app.refused).toContainText('Enter a whole number from 1 to 999.');
    await expect(quantity).toHaveValue('10');

    await quantity.fill('2');
    await app.button('Remove Cardboard boxes, large').click();
    await page.getByLabel('Product to add').selectOption('Shelf units, small');
    await app.button('Add line').click();
    await expect(app.lines).toHaveText([/Label rolls.*€51.60/, /Shelf units.*€89.00/]);
    await expect(page.getByText('Total €140.60')).toBeVisible();
    await app.link('All orders').click();
    await expect(app.orders.nth(1)).toContainText('€140.60');
  });

  test('says so if there is no such order or customer', async ({ page, expectedErrors }) => {
    expectedErrors.push(/status of 404/);
    for (const path of ['/99999', '/customers/99999', '/nonsense', '/customers/nonsense']) {
      await backOffice(page).open(path);
      await expect(page.getByRole('alert')).toHaveText('This does not exist, or has been deleted.');
    }
  });
});

test.describe('a new order', () => {
  test("is made with its lines, under the server's id", async ({ page }) => {
    const app = backOffice(page);
    await app.open('/new');
    await app.fillOrder('PO-1');
    await app.button('Place order').click();
    await expect(page).toHaveURL('/orders/20001');
    await expect(app.lines).toHaveText([/Packing tape.*€20.70/, /Work gloves.*€25.20/]);
    await app.expectSettled();
    expect(await app.held('orders/20001')).toMatchObject({ customerId: 1, total: 4590 });
  });

  test('that is refused is back in the form, to be mended', async ({ page, expectedErrors }) => {
    expectedErrors.push(/status of 422/);
    const app = backOffice(page);
    await app.open('/new');
    await app.fillOrder('PO-80000');
    await app.button('Place order').click();
    await expect(app.reference).toHaveAccessibleDescription(/already has this reference/);
    await expect(page.getByLabel('Quantity').first()).toHaveValue('3');

    await app.reference.fill('PO-1');
    await app.button('Place order').click();
    await expect(page).toHaveURL('/orders/20001');
    await expect.poll(() => app.held('orders/20001')).toMatchObject({ total: 4590 });
    await expect(app.refused).toHaveCount(0);
  });
});

test('a customer is deleted with their orders, and undo brings every line back', async ({
  page,
}) => {
  const app = backOffice(page);
  const theirs = async () =>
    (await app.held('orders?q=Fjord+Hotels&sort=reference')).map(
      ({ reference, date, status, total }: Order) => [reference, date, status, total],
    );
  const before = await theirs();
  await app.open('/customers/231');
  await app.button('Delete customer').click();
  await expect(page.getByRole('dialog')).toContainText('Their 46 orders and 113 lines go too.');
  await app.button('Delete').click();
  await expect(page.getByText('19,954 found')).toBeVisible();
  await expect(app.link('PO-72081')).toBeHidden();
  expect(await theirs()).toEqual([]);

  await app.button('Undo').click();
  await expect.poll(theirs, { timeout: 45_000 }).toEqual(before);
  await expect(page.getByText('20,000 found')).toBeVisible();
  await expect(app.orders.filter({ hasText: 'PO-72081' })).toHaveText(/Fjord Hotels.*€762.00/);
  await app.expectSettled();
  await expect(app.refused).toHaveCount(0);
});

test('the charts total all orders, and follow a change without fetching them again', async ({
  page,
}) => {
  const app = backOffice(page);
  const chart = (name: string) => page.getByRole('list', { name }).getByRole('listitem');
  async function expectCharts() {
    const orders: Order[] = await app.held('orders');
    const customers: Customer[] = await app.held('customers');
    const sold = orders.filter(({ status }) => status !== 'cancelled');
    const best = customers
      .map(({ id, name }) => ({ name, cents: sum(sold.filter((one) => one.customerId === id)) }))
      .sort((a, b) => b.cents - a.cents)
      .slice(0, 10);
    await expect(chart('Revenue by customer')).toHaveText(
      best.map(({ name, cents }) => name + euros(cents)),
    );
    await expect(chart('Revenue by status')).toHaveText(
      ['paid', 'shipped', 'open', 'cancelled'].map((status) => {
        const group = orders.filter((order) => order.status === status);
        return `${group.length.toLocaleString('en')} ${status}${euros(sum(group))}`;
      }),
    );
  }
  await app.open('/revenue');
  await expectCharts();

  const fetched: string[] = [];
  page.on('request', (request) => fetched.push(new URL(request.url()).pathname));
  const line = { orderId: 19_999, productId: 1, quantity: 20, price: 1_000_000 };
  await page.request.post('/api/lines', { data: line });
  await page.request.patch('/api/orders/20000', { data: { status: 'cancelled' } });
  await page.request.delete('/api/customers/1');
  await expectCharts();
  await expect(chart('Revenue by customer').first()).toContainText('Fjord Hotels');
  expect(fetched).not.toContain('/api/orders');
});

test("somebody else's changes reach the table", async ({ page }) => {
  const app = backOffice(page);
  await app.open();
  await expect(app.link('Fjord Hotels')).toBeVisible();
  const order = { customerId: 231, reference: 'PO-1', status: 'paid', date: '2030-01-01' };
  await page.request.post('/api/orders', { data: order });
  await page.request.patch('/api/customers/231', { data: { name: 'Fjord <Inns>' } });
  await page.request.delete('/api/orders/20000');
  await expect(app.orders.nth(0)).toHaveText(/PO-1.*Fjord <Inns>/);
  await expect(app.orders.nth(1)).toHaveText(/PO-72081.*Fjord <Inns>/);
});

test('a second tab follows an edit, and signs out with the first', async ({ page, context }) => {
  const [app, other] = [backOffice(page), backOffice(await context.newPage())];
  await app.open('/19999');
  await other.open();
  await app.saveStatus('paid');
  await expect(other.orders.nth(1)).toContainText('paid');
  await app.expectSettled();

  await app.button('Sign out').click();
  for (const tab of [app, other]) await expect(tab.page).toHaveURL('/orders/signed-out');
  await page.request.patch('/api/orders/19999', { data: { status: 'shipped' } });
  await page.reload();
  await expect(page.getByText('You are signed out')).toBeVisible();

  // With no network, all that can show is what the browser has kept.
  await page.evaluate(() => localStorage.setItem('orders-network', 'Offline'));
  await app.open('/19999');
  await expect(page.getByRole('alert')).toContainText('cannot be reached');
  await expect(app.reference).toBeHidden();

  await app.network('Normal');
  await other.link('Sign in again').click();
  await expect(other.orders.nth(1)).toHaveText(/Fjord Hotels.*shipped/);
});

test('the keyboard alone finds, edits, undoes and deletes', async ({ page }) => {
  const app = backOffice(page);
  const enter = async (...control: Parameters<typeof tabTo>) => {
    await tabTo(...control);
    await page.keyboard.press('Enter');
  };
  await app.open();
  await tabTo(page.getByLabel('Search'));
  await page.keyboard.type('72081');
  await expect(app.orders).toHaveCount(1);
  await enter(app.link('PO-72081'));
  await tabTo(app.reference);
  await page.keyboard.type('PO-3\n');
  await expect.poll(() => app.held('orders/19999')).toMatchObject({ reference: 'PO-3' });
  await enter(app.button('Undo'), 'Shift+Tab');
  await expect(app.reference).toHaveValue('PO-72081');
  await expect(app.button('Undo')).toBeFocused();

  await tabTo(page.getByRole('radio', { name: 'Normal' }));
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('radio', { name: 'Slow' })).toBeChecked();
  await page.keyboard.press('ArrowLeft');

  await enter(app.link('Fjord Hotels'));
  await enter(app.button('Delete customer'));
  await expect(app.button('Cancel')).toBeFocused();
  await expect(app.button('Delete')).toBeEnabled();
  await enter(app.button('Delete'));
  await expect(page.getByText('19,954 found')).toBeVisible();
});
