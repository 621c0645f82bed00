import { Page } from '@playwright/test';
import { expect, test } from './demo-test';
import { tabTo } from './keyboard';

const titles = (page: Page) => page.getByRole('list', { name: 'To-dos' }).getByRole('link');
const details = (page: Page) => page.getByRole('region', { name: 'Active to-do' });
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const saved = (page: Page) => expect(page.getByText('Saved', { exact: true })).toBeVisible();

async function add(page: Page, ...newTitles: string[]) {
  for (const title of newTitles) {
    await page.getByLabel('New to-do').fill(title);
    await page.getByLabel('New to-do').press('Enter');
  }
}

async function choose(page: Page, item: string) {
  await button(page, 'More').click();
  await page.getByRole('menuitem', { name: item }).click();
  await expect(page.getByRole('menu')).toBeHidden();
}

test.beforeEach(async ({ page }) => {
  await page.goto('/todos');
  await expect(page.getByText('Nothing to do.')).toBeVisible();
});

test('each of the 15 actions has its effect', async ({ page }) => {
  const range = page.getByRole('group', { name: 'Pages of to-dos' }).getByRole('status');
  await expect(page.getByText('0 of 15')).toBeVisible();

  await button(page, 'Load examples').click();
  await expect(titles(page)).toHaveCount(10);
  await page.getByLabel('Done: Tick me off').check();
  await expect(page.getByText('8 open')).toBeVisible();
  await choose(page, 'Load examples');
  await expect(page.getByLabel('Done: Tick me off')).not.toBeChecked();
  await expect(range).toHaveText('1 – 10 of 12');

  await button(page, 'Next page').click();
  await expect(titles(page)).toHaveText(['Buy coffee beans', 'Back up the laptop']);
  await add(page, 'Milk');
  await expect(titles(page).first()).toHaveText('Milk');
  await page.getByRole('combobox', { name: 'Items per page' }).press('Enter');
  await page.getByRole('option', { name: '5', exact: true }).click();
  await expect(titles(page)).toHaveCount(5);

  await titles(page).first().click();
  await details(page).getByLabel('Title').fill('Oat milk');
  await button(page, 'Close').click();
  await expect(titles(page).first()).toHaveText('Oat milk');
  await expect(details(page)).toContainText('Choose a to-do');
  await titles(page).first().click();
  await button(page, 'Delete').click();
  await expect(range).toHaveText('1 – 5 of 12');
  await expect(page).toHaveURL('/todos');

  await button(page, 'Delete Tick me off').click();
  await choose(page, 'Delete the done');
  await expect(range).toHaveText('1 – 5 of 8');
  await choose(page, 'Mark all done');
  await expect(page.getByText('0 open')).toBeVisible();
  await choose(page, 'Show an error');
  await expect(page.getByRole('alert')).toHaveText('This is the error you asked for.');
  await choose(page, 'Delete all');
  await expect(page.getByText('Nothing to do.')).toBeVisible();

  await choose(page, 'Reset to defaults');
  await expect(page.getByRole('alert')).toBeHidden();
  await button(page, 'Load examples').click();
  await expect(titles(page)).toHaveCount(10);
  await expect(page.getByText('15 of 15')).toBeVisible();
});

test('the address decides the active to-do', async ({ page }) => {
  await add(page, 'Milk', 'Bread');
  const title = details(page).getByLabel('Title');
  await page.getByRole('link', { name: 'Milk' }).click();
  await expect(page).toHaveURL(/\/todos\/[\da-f-]{36}$/);
  const milk = page.url();
  await page.getByRole('link', { name: 'Bread' }).click();
  await expect(title).toHaveValue('Bread');
  await page.goBack();
  await expect(title).toHaveValue('Milk');
  await page.goForward();
  await expect(title).toHaveValue('Bread');
  await saved(page);

  await page.goto(milk);
  await expect(title).toHaveValue('Milk');
  await button(page, 'Delete Milk').click();
  await expect(details(page)).toContainText('No to-do has the id');
  await button(page, 'Undo').click();
  await expect(title).toHaveValue('Milk');
  await saved(page);

  await page.goto('/todos');
  await expect(titles(page)).toHaveCount(2);
  await expect(details(page)).toContainText('Choose a to-do');
  await page.goto('/todos/__proto__');
  await expect(titles(page)).toHaveCount(2);
  await expect(details(page)).toContainText('No to-do has the id');
});

test('to-dos, their order and the page survive a reload', async ({ page }) => {
  await button(page, 'Load examples').click();
  await expect(titles(page)).toHaveCount(10);
  await add(page, 'Milk');
  await button(page, 'Next page').click();
  await page.getByLabel('Done: Back up the laptop').check();
  await saved(page);

  await page.reload();
  await expect(titles(page)).toHaveText([
    'Return the library books',
    'Buy coffee beans',
    'Back up the laptop',
  ]);
  await expect(page.getByLabel('Done: Back up the laptop')).toBeChecked();
  await button(page, 'First page').click();
  await expect(titles(page).first()).toHaveText('Milk');
});

test('two tabs follow each other, and each undoes only its own edits', async ({
  page,
  context,
}) => {
  const other = await context.newPage();
  await other.goto('/todos');
  await saved(other);

  await add(page, 'Milk');
  await expect(titles(other)).toHaveText(['Milk']);
  await expect(button(other, 'Undo')).toBeDisabled();
  await add(other, 'Bread');
  await other.getByLabel('Done: Bread').check();
  await expect(page.getByLabel('Done: Bread')).toBeChecked();

  await button(page, 'Undo').click();
  await expect(titles(page)).toHaveText(['Bread']);
  await expect(titles(other)).toHaveText(['Bread']);
});

test('undo and redo have the usual keys, and leave typing to the field', async ({ page }) => {
  await add(page, 'Milk', 'Bread');
  for (const [keys, expected] of [
    ['Control+z', ['Milk']],
    ['Control+Shift+Z', ['Bread', 'Milk']],
    ['Meta+z', ['Milk']],
    ['Control+y', ['Bread', 'Milk']],
  ] as const) {
    await page.keyboard.press(keys);
    await expect(titles(page)).toHaveText(expected);
  }

  await page.keyboard.type('E');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(page.getByLabel('New to-do')).toHaveValue('');
  await expect(titles(page)).toHaveText(['Bread', 'Milk']);
});

test('a title stays text, and a blank one is not taken', async ({ page }) => {
  const markup = '<img src=x onerror=alert(1)>';
  await add(page, '   ', markup);
  await expect(titles(page)).toHaveText([markup]);

  await titles(page).click();
  await details(page).getByLabel('Title').fill(' ');
  await page.keyboard.press('Tab');
  await expect(details(page).getByLabel('Title')).toHaveValue(markup);
});

test('a blank title is put back even if it comes and goes within one frame', async ({ page }) => {
  await add(page, 'Milk');
  await titles(page).click();
  const title = details(page).getByLabel('Title');
  await expect(title).toHaveValue('Milk');
  await title.evaluate((field: HTMLInputElement) => {
    field.value = ' ';
    for (const type of ['input', 'change']) field.dispatchEvent(new Event(type));
  });
  await expect(title).toHaveValue('Milk');
});

test('Escape keeps what was typed', async ({ page }) => {
  await add(page, 'Milk');
  await titles(page).click();
  await details(page).getByLabel('Notes').fill('Two litres');
  await page.keyboard.press('Escape');
  await expect(page).toHaveURL('/todos');
  await titles(page).click();
  await expect(details(page).getByLabel('Notes')).toHaveValue('Two litres');
});

test('text typed for one to-do never lands in another', async ({ page }) => {
  await add(page, 'Milk', 'Bread');
  await page.getByRole('link', { name: 'Milk' }).click();
  await page.getByRole('link', { name: 'Bread' }).click();
  await expect(details(page).getByLabel('Title')).toHaveValue('Bread');
  await details(page).getByLabel('Notes').pressSequentially('Rye');
  await page.goBack();
  await expect(details(page).getByLabel('Title')).toHaveValue('Milk');
  await expect(details(page).getByLabel('Notes')).toHaveValue('');
});

test('where site data is blocked, the list works and says it is not saved', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Site data is blocked/);
  await page.addInitScript(() => {
    const refuse = () => {
      throw new DOMException('Site data is blocked', 'SecurityError');
    };
    Object.defineProperty(window, 'localStorage', { get: refuse });
    indexedDB.open = refuse;
  });
  await page.reload();
  await expect(page.getByText('Nothing to do.')).toBeVisible();
  await add(page, 'Milk');
  await expect(titles(page)).toHaveText(['Milk']);
  await expect(page.getByText('Not saved')).toBeVisible();
});

test('shows that the examples are loading, and that they failed', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/Failed to load resource/);
  const progress = page.getByRole('progressbar', { name: 'Loading the to-dos' });
  await page.route('**/todos.json', async (route) => {
    await expect(progress).toBeVisible();
    await route.abort();
  });
  await button(page, 'Load examples').click();
  await expect(page.getByRole('alert')).toHaveText('The examples could not be loaded.');
  await expect(progress).toBeHidden();
  await button(page, 'Dismiss').click();
  await expect(page.getByRole('alert')).toBeHidden();
});

test('works with the keyboard alone', async ({ page }) => {
  const { keyboard } = page;
  await tabTo(page.getByLabel('New to-do'));
  await keyboard.type('Milk\nBread\n');
  await tabTo(page.getByLabel('Done: Bread'));
  await keyboard.press('Space');
  await expect(page.getByText('1 open')).toBeVisible();

  await tabTo(page.getByRole('link', { name: 'Milk' }));
  await keyboard.press('Enter');
  await expect(details(page)).toBeFocused();
  await tabTo(details(page).getByLabel('Title'));
  await keyboard.type('Tea\n');
  await keyboard.press('Escape');
  await expect(page.getByRole('link', { name: 'Tea' })).toBeFocused();
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await expect(titles(page)).toHaveText(['Bread']);
  await keyboard.press('Tab');
  await expect(page.getByLabel('Done: Bread')).toBeFocused();

  await tabTo(button(page, 'More'), 'Shift+Tab');
  await keyboard.press('Enter');
  await expect(page.getByRole('menuitem', { name: 'Mark all done' })).toBeFocused();
  await keyboard.press('ArrowDown');
  await keyboard.press('Enter');
  await expect(page.getByLabel('Done: Bread')).not.toBeChecked();
});
