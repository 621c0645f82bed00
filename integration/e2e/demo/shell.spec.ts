import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { Page } from '@playwright/test';
import { expect, test } from './demo-test';
import { tabTo } from './keyboard';

const widths = { desktop: { width: 1280, height: 800 }, phone: { width: 360, height: 740 } };

async function expectAccessible(page: Page) {
  // Contrast is wrong halfway through a transition.
  await page.evaluate(() =>
    Promise.allSettled(
      document
        .getAnimations()
        .filter((animation) => animation.effect?.getTiming().iterations !== Infinity)
        .map((animation) => animation.finished),
    ),
  );
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect(overflow).toBeLessThanOrEqual(0);
}

for (const [width, viewport] of Object.entries(widths)) {
  for (const colorScheme of ['light', 'dark'] as const) {
    test.describe(`no axe finding and no sideways scroll: ${width}, ${colorScheme}`, () => {
      test.use({ viewport, colorScheme });

      test('Todos', async ({ page }) => {
        await page.goto('/todos');
        await expect(page.getByText('Nothing to do.')).toBeVisible();
        await expect(page.locator('html')).toHaveCSS('color-scheme', colorScheme);
        await expectAccessible(page);
        await page.getByRole('button', { name: 'Load examples' }).click();
        await page.getByRole('button', { name: 'More' }).click();
        await page.getByRole('menuitem', { name: 'Show an error' }).click();
        await page.getByRole('link', { name: 'Water the plants' }).click();
        await expect(page.getByLabel('Title')).toBeInViewport();
        await expectAccessible(page);
      });

      test('Flights', async ({ page }) => {
        await page.goto('/flights');
        await expect(page.getByTestId('heard')).not.toHaveText('0 heard');
        await page.getByRole('button', { name: 'Pause' }).click();
        await expectAccessible(page);
      });

      test('Orders', async ({ page, expectedErrors }) => {
        test.slow();
        expectedErrors.push(/status of 422/);
        const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
        const follow = (name: string) => page.getByRole('link', { name, exact: true }).click();
        await page.goto('/orders');
        await expect(page.getByRole('link', { name: 'Fjord Hotels' })).toBeVisible();
        await expectAccessible(page);

        await follow('PO-72081');
        await page.getByLabel('reference').fill('nonsense');
        await press('Save');
        await expect(page.getByText('was refused')).toBeVisible();
        await expectAccessible(page);

        await follow('Fjord Hotels');
        await expect(page.getByRole('button', { name: 'Load more' })).toBeVisible();
        await expectAccessible(page);
        await press('Delete customer');
        await expect(page.getByText('You can undo this.')).toBeVisible();
        await expectAccessible(page);
        await press('Cancel');

        await follow('New order');
        await press('Add line');
        await expectAccessible(page);

        await follow('Revenue');
        await expect(page.getByText('13,050 paid')).toBeVisible();
        await expectAccessible(page);
        await page.getByRole('radio', { name: 'Offline' }).click();
        await follow('All orders');
        await expect(page.getByText('The server cannot be reached.')).toBeVisible();
        await follow('PO-72081');
        await page.getByLabel('reference').fill('PO-1');
        await press('Save');
        await expect(page.getByText('waiting for the network')).toBeVisible();
        await expectAccessible(page);

        await press('Sign out');
        await expectAccessible(page);
        await press('Sign out anyway');
        await expect(page.getByText('You are signed out')).toBeVisible();
        await expectAccessible(page);
      });
    });
  }
}

test('each page loads its code, with its state, on the first visit', async ({ page }) => {
  const scripts: Promise<string>[] = [];
  page.on('response', (response) => {
    if (response.url().endsWith('.js')) scripts.push(response.text());
  });
  const loadedStates = async () =>
    (await Promise.all(scripts)).join().match(/(?<=name:")(todos|flights|orders)(?=",defaults)/g);

  await page.goto('/');
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Todos');
  expect(await loadedStates()).toEqual(['todos']);
  for (const name of ['Flights', 'Orders']) {
    await page.getByRole('link', { name }).click();
    await expect(page).toHaveTitle(`${name} · ngxs-entities`);
    await expect(page.getByRole('link', { name, exact: true })).toHaveAttribute(
      'aria-current',
      'page',
    );
  }
  expect(await loadedStates()).toEqual(['todos', 'flights', 'orders']);
});

test('an unknown address leads to the first page', async ({ page }) => {
  for (const path of ['/nowhere', '/todos/a/b']) {
    await page.goto(path);
    await expect(page).toHaveURL('/todos');
  }
});

test('the keyboard reaches the content, the pages and the theme, which is remembered', async ({
  page,
}) => {
  await page.goto('/todos');
  await tabTo(page.getByRole('button', { name: 'Skip to content' }));
  await expect(page.getByRole('button', { name: 'Skip to content' })).toBeInViewport();
  await page.keyboard.press('Enter');
  await expect(page.getByRole('main')).toBeFocused();

  await tabTo(page.getByRole('link', { name: 'Orders' }), 'Shift+Tab');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL('/orders');
  await tabTo(page.getByRole('button', { name: 'Use the dark theme' }));
  await page.keyboard.press('Enter');
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
  await page.reload();
  await expect(page.locator('html')).toHaveCSS('color-scheme', 'dark');
});

for (const path of ['/todos', '/flights', '/orders']) {
  test(`the code on ${path} is the code that runs`, async ({ page }) => {
    const squeeze = (code: string) => code.replace(/\s/g, '');
    await page.goto(path);
    await expect(page.getByRole('figure')).not.toHaveCount(0);
    for (const figure of await page.getByRole('figure').all()) {
      const file = await figure.locator('figcaption').innerText();
      const source = squeeze(readFileSync(`integration/src/app/${file}`, 'utf8'));
      for (const part of (await figure.locator('code').innerText()).split('…')) {
        expect(source).toContain(squeeze(part));
      }
    }
  });
}
