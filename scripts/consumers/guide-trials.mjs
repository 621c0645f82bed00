import { expect } from './visit.mjs';

const follow = (page, name) => page.getByRole('link', { name, exact: true }).click();
const rows = (page) => page.locator('tbody tr');
const shows = (page, text) => expect(page.getByText(text).first()).toBeVisible();

/** Waits until the server holds a row with these fields. */
const arrives = (page, path, fields) =>
  expect.poll(async () => (await page.request.get(`/api/${path}`)).json()).toMatchObject(fields);

async function placeOrder(page, click) {
  await follow(page, 'New order');
  await page.getByLabel('Customer').selectOption('Alpine Bakeries');
  await page.getByLabel('Reference').fill('PO-1');
  await click('Add line');
  await page.getByLabel('Product').nth(0).selectOption('Packing tape, small');
  await page.getByLabel('Product').nth(1).selectOption('Work gloves, large');
  await click('Place order');
  await shows(page, 'Total €32.10');
}

async function deleteCustomer(page, click) {
  await click('Delete customer');
  await click('Delete');
  await shows(page, '19,954 found');
}

/** What the guide asks its reader to try, by the heading of the step. Each starts at the table. */
export const TRIALS = {
  async '3. Show a table'(page, click) {
    await shows(page, '20,000 found');
    await page.getByLabel('Search').fill('fjord hotels');
    await click('total');
    const [cheapest] = await (
      await page.request.get('/api/orders?q=fjord+hotels&sort=total')
    ).json();
    await expect(rows(page).first()).toHaveText(new RegExp(`${cheapest.reference}.*Fjord Hotels`));
  },

  async '4. Edit an order'(page, click) {
    await follow(page, 'PO-72081');
    await shows(page, 'Total €762.00');
    const reference = page.getByLabel('reference');
    await reference.fill('PO-80000');
    await click('Save');
    await expect(reference).toHaveAccessibleDescription(/already has this reference/);
    await reference.fill('PO-1');
    await click('Save');
    await arrives(page, 'orders/19999', { reference: 'PO-1' });
  },

  async '5. Create an order with its lines'(page, click) {
    await placeOrder(page, click);
    await expect(page).toHaveURL('/orders/20001');
    await arrives(page, 'orders/20001', { total: 3210 });
  },

  async "6. Scroll through a customer's orders, and delete them"(page, click) {
    await follow(page, 'Fjord Hotels');
    const orders = page.locator('.scroller li');
    for (const count of [20, 40, 46]) {
      await expect(orders).toHaveCount(count);
      await orders.last().scrollIntoViewIfNeeded();
    }
    await deleteCustomer(page, click);
  },

  async '7. Undo'(page, click) {
    await follow(page, 'Fjord Hotels');
    await deleteCustomer(page, click);
    await click('Undo');
    await arrives(page, 'lines?customerId=501', { length: 113 });
    await shows(page, '20,000 found');
  },

  async '8. Work offline'(page, click) {
    const network = (name) => page.getByRole('radio', { name }).check();
    await shows(page, 'Fjord Hotels');
    await network('Offline');
    await placeOrder(page, click);
    await shows(page, '3 changes are waiting for the network');
    await page.reload();
    await shows(page, 'Total €32.10');
    await network('Normal');
    await arrives(page, 'orders/20001', { total: 3210 });
  },

  async "9. Follow other people's changes"(page) {
    await expect(rows(page).nth(1)).toHaveText(/PO-72081.*Fjord Hotels.*open/);
    await page.request.patch('/api/orders/19999', { data: { status: 'paid' } });
    await expect(rows(page).nth(1)).toHaveText(/PO-72081.*Fjord Hotels.*paid/);
  },

  async '10. Chart the revenue'(page) {
    await follow(page, 'Revenue');
    await shows(page, '1,008 cancelled');
    await shows(page, 'Lakeside Optics');
    await page.request.patch('/api/orders/19999', { data: { status: 'cancelled' } });
    await shows(page, '1,009 cancelled');
  },

  async '11. Sign out'(page, click) {
    const other = await page.context().newPage();
    await other.goto('/orders');
    await shows(other, '20,000 found');
    await click('Sign out');
    for (const tab of [page, other]) await shows(tab, 'You are signed out');
  },
};
