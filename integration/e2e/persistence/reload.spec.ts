import { expect } from '@playwright/test';
import { crash, errorsOf, rowsOf, started, test, until } from './harness';

test('a reload restores everything but what is left out', async ({ blankTab }) => {
  const options = { omit: ['draft'] };
  const page = await started(await blankTab(), options);
  const before = await page.evaluate(async () => {
    await harness.run('Add', [
      { id: 'a', due: new Date(86_400_000), tags: ['x'] },
      { id: 2, owner: { name: null } },
      { id: 'gone' },
      { id: '1' },
    ]);
    await harness.run('Add', { id: 'first' }, { prepend: true });
    await harness.run('Move', '1', 1);
    await harness.run('Remove', 'gone');
    await harness.run('SetActive', 2);
    await harness.run('SetSelected', ['a', '1']);
    await harness.run('SetPageSize', 3);
    await harness.run('GoToPage', { last: true });
    await harness.run('SetLoading', true);
    await harness.run('SetError', new Error('Of this visit'));
    harness.patch({ filter: 'open', draft: 'not stored' });
    return { ...harness.model() };
  });
  await until(page, 'saved');

  await page.reload();
  await started(page, options);
  const after = await page.evaluate(() => ({ ...harness.model() }));
  expect(after).toEqual({ ...before, loading: false, error: undefined, draft: '' });
  expect(after).toMatchObject({ ids: ['first', '1', 'a', 2], active: 2, pageIndex: 1 });
  expect(after.entities.a.due).toEqual(new Date(86_400_000));
});

for (const ending of ['closed', 'crashed']) {
  test(`a page ${ending} amid a stream of writes keeps all that was saved, and no half write`, async ({
    blankTab,
    context,
  }) => {
    let reported = 0;
    await context.exposeFunction('saved', (step: number) => (reported = Math.max(reported, step)));
    let page = await started(await blankTab());

    for (let round = 1; round <= 3; round++) {
      await page.evaluate(() => {
        // Each step adds a row, drops the oldest past 50, and stamps every row and the page size.
        let step = harness.rows().at(-1)?.step ?? 0;
        harness.onStatus((status) => status === 'saved' && (window as any).saved(step));
        const write = () => {
          const id = ++step;
          void harness.run('Batch', [
            harness.action('Add', { id }),
            harness.action('Remove', id - 50),
            harness.action('UpdateAll', { step }),
            harness.action('SetPageSize', step),
          ]);
          setTimeout(write, step % 10 ? 0 : 150);
        };
        write();
      });
      const goal = reported + 30;
      await expect.poll(() => reported, { intervals: [7] }).toBeGreaterThan(goal);
      await page.waitForFunction(() => harness.status() === 'saving');
      if (ending === 'crashed') await crash(page);
      await page.close();

      page = await started(await blankTab());
      const step = await page.evaluate(() => harness.model().pageSize);
      expect(step).toBeGreaterThanOrEqual(reported);
      const ids = Array.from({ length: step }, (_, at) => at + 1).slice(-50);
      expect(await rowsOf(page)).toEqual(ids.map((id) => ({ id, step })));
    }
  });
}

test('an edit made as the page is left is saved, and reaches another tab', async ({ blankTab }) => {
  const other = await started(await blankTab());
  const page = await blankTab();
  await page.evaluate(() => addEventListener('pagehide', () => harness.run('Add', { id: 'last' })));
  await started(page);
  await page.reload();
  expect(await rowsOf(await started(page))).toEqual([{ id: 'last' }]);
  await expect.poll(() => rowsOf(other)).toEqual([{ id: 'last' }]);
});

test('version 1 migrates to 3, once, while a tab of version 1 is open', async ({ blankTab }) => {
  const old = await started(await blankTab());
  await old.evaluate(() =>
    harness.run('Add', [
      { id: 'b', text: 'Milk' },
      { id: 'a', text: 'Tea' },
    ]),
  );
  await until(old, 'saved');

  const page = await blankTab();
  const startVersion3 = (broken: boolean) =>
    page.evaluate(
      (broken) =>
        harness.start({
          version: 3,
          migrations: {
            2: ({ text, ...rest }) => ({ ...rest, title: text }),
            3: (row) =>
              broken && row.id === 'b' ? row.no.field : { ...row, title: `${row.title}!` },
          },
        }),
      broken,
    );
  await startVersion3(true);
  await until(page, 'failed');
  expect(await errorsOf(page)).toEqual(['MIGRATION_FAILED']);

  for (let visit = 0; visit < 2; visit++) {
    await page.reload();
    await startVersion3(false);
    await until(page, 'saved');
    expect(await rowsOf(page)).toEqual([
      { id: 'b', title: 'Milk!' },
      { id: 'a', title: 'Tea!' },
    ]);
    await old.evaluate(() => harness.run('UpdateAll', { text: 'Old shape' }));
    await until(old, 'failed');
  }
  expect(await errorsOf(old)).toEqual(['STORAGE_NEWER']);
});
