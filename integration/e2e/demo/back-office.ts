import { Page } from '@playwright/test';
import { expect } from './demo-test';

export const euros = (cents: number) =>
  (cents / 100).toLocaleString('en', { style: 'currency', currency: 'EUR' });

/** The Orders app in one tab, and what its server holds. */
export function backOffice(page: Page) {
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const link = (name: string) => page.getByRole('link', { name, exact: true });
  const rowsOf = (name: string) => page.getByRole('table', { name }).locator('tbody tr');
  const outbox = page.locator('app-outbox');

  return {
    page,
    button,
    link,
    orders: rowsOf('Orders'),
    lines: rowsOf('Lines'),
    reference: page.getByLabel('reference'),
    status: page.getByLabel('Status', { exact: true }),
    waiting: outbox.getByRole('status'),
    waitingOrders: outbox.getByRole('navigation').getByRole('link'),
    refused: outbox.getByRole('list', { name: 'Refused changes' }).getByRole('listitem'),

    held: async (path: string) => (await page.request.get(`/api/${path}`)).json(),
    network: (name: string) => page.getByRole('radio', { name }).check(),

    async open(path = '') {
      await page.goto(`/orders${path}`);
      await expect(outbox).toBeVisible();
      await expect(page.locator('.progress.busy')).toHaveCount(0);
    },

    async saveStatus(status: string) {
      await this.status.selectOption(status);
      await button('Save').click();
    },

    /** Fills in a new order for Alpine Bakeries, of €45.90 in two lines. */
    async fillOrder(reference: string) {
      await page.getByLabel('Customer').selectOption('Alpine Bakeries');
      await this.reference.fill(reference);
      await page.getByLabel('Product').selectOption('Packing tape, small');
      await page.getByLabel('Quantity').fill('3');
      await button('Add line').click();
      await page.getByLabel('Product').nth(1).selectOption('Work gloves, large');
    },

    async expectSettled() {
      await expect(this.waiting).toHaveText('Nothing is waiting', { timeout: 45_000 });
    },
  };
}
