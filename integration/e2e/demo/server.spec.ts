import { Page } from '@playwright/test';
import { expect, test } from './demo-test';
import { tabTo } from './keyboard';

const names = (page: Page) => page.getByRole('rowheader');
const row = (page: Page, name: string) => page.getByRole('row', { name });
const stock = (page: Page, name: string) => row(page, name).getByTestId('stock');
const range = (page: Page) => page.getByRole('group', { name: 'Pages of' }).getByRole('status');
const click = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click();
const setNetwork = (page: Page, name: string) => page.getByRole('radio', { name }).click();
const onServer = async (page: Page, path: string) =>
  (await page.request.get(`/api/products${path}`)).json();

async function add(page: Page, name: string) {
  await page.getByLabel('New product').fill(name);
  await page.keyboard.press('Enter');
}

test.beforeEach(async ({ page }) => {
  await page.goto('/server');
  await expect(range(page)).toHaveText('1 – 8 of 42');
});

test('each page is asked of the server', async ({ page }) => {
  await page.request.patch('/api/products/42', { data: { name: 'Pecans' } });
  const request = page.waitForRequest(/api\/products/);
  await click(page, 'Last page');
  expect(new URL((await request).url()).search).toBe('?_page=6&_limit=8');
  await expect(names(page)).toHaveText(['Vinegar', 'Pecans']);

  await click(page, 'Delete Pecans');
  await click(page, 'Delete Vinegar');
  await expect(range(page)).toHaveText('33 – 40 of 40');
  await expect(names(page).last()).toHaveText('Vanilla');
  expect(await onServer(page, '')).toHaveLength(40);
});

test('a slow edit shows at once as pending, then reaches the server', async ({ page }) => {
  await setNetwork(page, 'Slow');
  await click(page, 'More Almonds');
  await expect(row(page, 'Almonds')).toContainText(/13.*Pending/);
  await expect(page.getByText('1 pending')).toBeVisible();

  await expect(row(page, 'Almonds')).toContainText(/13.*Synced/);
  expect(await onServer(page, '/1')).toMatchObject({ stock: 13 });
});

test('a failed edit is rolled back and marked, while another goes through', async ({ page }) => {
  await setNetwork(page, 'Slow');
  await click(page, 'More Apricots');
  await setNetwork(page, 'Failing');
  await click(page, 'More Almonds');
  await expect(row(page, 'Almonds')).toContainText(/13.*Pending/);

  await expect(row(page, 'Almonds')).toContainText(/12.*Failed/);
  await expect(page.getByText('The change to Almonds failed')).toBeVisible();
  await expect(row(page, 'Apricots')).toContainText(/30.*Synced/);
  expect(await onServer(page, '?id=1&id=2')).toMatchObject([{ stock: 12 }, { stock: 30 }]);

  await setNetwork(page, 'Normal');
  await click(page, 'Less Almonds');
  await expect(row(page, 'Almonds')).toContainText(/11.*Synced/);
});

test('an edit that json-server itself refuses is rolled back', async ({ page, expectedErrors }) => {
  expectedErrors.push(/status of 404/);
  await page.request.delete('/api/products/1');
  await click(page, 'More Almonds');
  await expect(row(page, 'Almonds')).toContainText(/12.*Failed/);
});

test('a failed delete puts the row back in its place, and a failed create leaves none', async ({
  page,
}) => {
  const before = await names(page).allInnerTexts();
  await setNetwork(page, 'Failing');
  await click(page, 'Delete Apricots');
  await expect(row(page, 'Apricots')).toBeHidden();
  await expect(row(page, 'Apricots')).toContainText('Failed');

  await add(page, 'Yeast');
  await expect(row(page, 'Yeast')).toContainText('Pending');
  await expect(page.getByText('Yeast could not be added.')).toBeVisible();
  await expect(names(page)).toHaveText(before);
});

test("a new row takes the server's id, and an edit made meanwhile follows it", async ({ page }) => {
  const name = '<i>Yeast</i>';
  await setNetwork(page, 'Slow');
  await add(page, name);
  await expect(row(page, name)).toContainText(/new.*Pending/);
  await click(page, `More ${name}`);
  await expect(stock(page, name)).toHaveText('2');

  await expect(row(page, name)).toContainText(/43.*Synced/);
  await expect(range(page)).toHaveText('1 – 8 of 43');
  expect(await onServer(page, '/43')).toEqual({ id: 43, name, stock: 2 });
});

test('a page that fails to load leaves the rows on show, and can be tried again', async ({
  page,
}) => {
  await setNetwork(page, 'Failing');
  await click(page, 'Next page');
  await expect(page.getByRole('progressbar', { name: 'Loading the products' })).toBeVisible();
  await expect(page.getByRole('alert')).toHaveText('The products could not be loaded.');
  await expect(range(page)).toHaveText('1 – 8 of 42');
  await expect(names(page).first()).toHaveText('Almonds');

  await setNetwork(page, 'Normal');
  await click(page, 'Try again');
  await expect(names(page).first()).toHaveText('Capers');
  await expect(range(page)).toHaveText('9 – 16 of 42');
  await expect(page.getByRole('alert')).toBeHidden();
});

test('when pages are turned faster than they load, the last one asked for shows', async ({
  page,
}) => {
  await setNetwork(page, 'Slow');
  await click(page, 'Last page');
  await click(page, 'Previous page');
  await expect(names(page).last()).toHaveText('Vanilla');
  await expect(range(page)).toHaveText('33 – 40 of 42');
});

test('says so when the server has no products', async ({ page }) => {
  for (let id = 1; id <= 42; id++) await page.request.delete(`/api/products/${id}`);
  await page.reload();
  await expect(page.getByText('The pantry is empty.')).toBeVisible();
  await add(page, 'Yeast');
  await expect(range(page)).toHaveText('1 – 1 of 1');
  await expect(names(page)).toHaveText(['Yeast']);
});

test('works with the keyboard alone', async ({ page }) => {
  await tabTo(page.getByRole('radio', { name: 'Normal' }));
  await page.keyboard.press('ArrowRight');
  await tabTo(page.getByRole('button', { name: 'More Almonds' }));
  await page.keyboard.press('Enter');
  await expect(row(page, 'Almonds')).toContainText(/13.*Pending/);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('table')).toBeFocused();
  await expect(range(page)).toHaveText('1 – 8 of 41');

  await tabTo(page.getByRole('button', { name: 'Next page' }));
  await page.keyboard.press('Enter');
  await expect(names(page).first()).toHaveText('Cardamom');
});
