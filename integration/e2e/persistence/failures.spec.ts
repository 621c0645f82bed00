import { expect } from '@playwright/test';
import { errorsOf, rowsOf, started, test, until } from './harness';

test('a full quota is reported once, and the edits are saved when there is room', async ({
  blankTab,
  context,
  origin,
}) => {
  const page = await blankTab('/zones');
  const devTools = await context.newCDPSession(page);
  await devTools.send('Storage.overrideQuotaForOrigin', { origin, quotaSize: 500_000 });
  await started(page);
  await page.evaluate(() => {
    const noise = () => crypto.getRandomValues(new Uint8Array(60_000));
    return harness.run('Add', { id: 'big', data: Array.from({ length: 30 }, noise) });
  });
  await until(page, 'failed');
  await page.evaluate(() => harness.run('Add', { id: 'small' }));
  // With zone.js, a retry timer inside the zone would keep this from ever resolving.
  await page.evaluate(() => harness.whenStable());

  await devTools.send('Storage.overrideQuotaForOrigin', { origin });
  await expect.poll(() => page.evaluate(() => harness.status()), { timeout: 60_000 }).toBe('saved');
  expect(await errorsOf(page)).toEqual(['STORAGE_FULL']);
  const reopened = await started(await blankTab());
  expect(await reopened.evaluate(() => harness.model().ids)).toEqual(['big', 'small']);
});

test('a value that cannot be cloned is reported, and saved once it is mended', async ({
  blankTab,
}) => {
  const page = await started(await blankTab());
  await page.evaluate(() => harness.run('Add', [{ id: 'a', node: document.body }, { id: 'b' }]));
  await until(page, 'failed');
  const other = await started(await blankTab());
  expect([await rowsOf(other), await errorsOf(page)]).toEqual([[{ id: 'b' }], ['NOT_CLONEABLE']]);

  await page.evaluate(() => harness.run('Update', 'a', { node: null }));
  await until(page, 'saved');
  await expect.poll(() => rowsOf(other)).toEqual([{ id: 'a', node: null }, { id: 'b' }]);
});

test('a database that another page holds is reported, and opens when it lets go', async ({
  blankTab,
}) => {
  const first = await started(await blankTab());
  await first.evaluate(() => harness.run('Add', { id: 'a' }));
  await until(first, 'saved');
  await first.evaluate(
    () =>
      new Promise((resolve) => {
        const request = indexedDB.open('ngxs-entities:items');
        request.onsuccess = () => resolve(void Object.assign(window, { held: request.result }));
      }),
  );

  const page = await blankTab();
  await page.evaluate(async () => {
    await harness.start({ version: 2, migrations: { 2: (row) => ({ ...row, two: true }) } });
    await harness.run('Add', { id: 'meanwhile' });
  });
  await until(page, 'failed');
  await first.close();
  await until(page, 'saved');
  expect(await rowsOf(page)).toEqual([{ id: 'a', two: true }, { id: 'meanwhile' }]);
  expect(await errorsOf(page)).toEqual(['STORAGE_BLOCKED']);
});
