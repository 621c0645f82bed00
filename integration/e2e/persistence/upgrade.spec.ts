import { expect, type Page } from '@playwright/test';
import { crash, errorsOf, idsOf, started, test, testOnDisk, until } from './harness';

const modelOf = (page: Page) => page.evaluate(() => ({ ...harness.model() }));

/** Stores rows for several blocks, a large one among them, and fields. Returns the model. */
async function fill(page: Page) {
  await page.evaluate(async () => {
    const rows = Array.from({ length: 100 }, (_, id) => ({
      id,
      text: 'x'.repeat(id === 7 ? 70_000 : 700),
    }));
    await harness.run('Add', [...rows, { id: 'dated', due: new Date(5) }, { id: 'gone' }]);
    await harness.run('Move', 50, 0);
    await harness.run('Remove', 'gone');
    await harness.run('SetActive', 3);
    await harness.run('SetSelected', [4, 5]);
    harness.patch({ filter: 'open' });
  });
  await until(page, 'saved');
  return modelOf(page);
}

/**
 * Runs `work` in the page, and kills the page at the given step, if it gets that far. A step is a
 * call that changes IndexedDB, or the end of a transaction that does. Says whether it was killed.
 */
async function killAt(page: Page, step: number, work: () => Promise<unknown>) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Debugger.enable');
  await page.evaluate((left) => {
    const count = () => {
      // eslint-disable-next-line no-debugger -- It holds the page still until it is killed.
      if (--left === 0) debugger;
    };
    const seen = new WeakSet<IDBTransaction>();
    for (const [{ prototype }, methods] of [
      [IDBObjectStore, ['add', 'put', 'delete', 'clear']],
      [IDBDatabase, ['createObjectStore', 'deleteObjectStore']],
      [IDBFactory, ['deleteDatabase']],
    ] as [any, string[]][]) {
      for (const method of methods) {
        const original = prototype[method];
        prototype[method] = function (...args: unknown[]) {
          const result = original.apply(this, args);
          if (this.transaction instanceof IDBTransaction && !seen.has(this.transaction)) {
            seen.add(this.transaction);
            this.transaction.addEventListener('complete', count);
          }
          count();
          return result;
        };
      }
    }
  }, step);
  const paused = new Promise<true>((resolve) =>
    devTools.once('Debugger.paused', () => resolve(true)),
  );
  const isKilled = await Promise.race([paused, work().then(() => false)]);
  if (isKilled) await crash(page, devTools);
  await page.close();
  return isKilled;
}

const startAndLoad = (page: Page, options: object) =>
  page.evaluate(async (options) => {
    await harness.start(options);
    await new Promise((resolve) => harness.onStatus((status) => status === 'saved' && resolve(0)));
  }, options);

/** The model that a new visit finds, and its errors. */
async function visit(page: Page, options: object) {
  await started(page, options);
  const found = [await modelOf(page), await errorsOf(page)];
  await page.evaluate(() => harness.stop());
  return found;
}

test('what the released version stored opens whole, Blobs and all', async ({
  blankTab,
  origin,
}) => {
  const page = await started(await blankTab('/released'));
  const model = await fill(page);
  await page.evaluate(() =>
    harness.run('Add', { id: 'rich', blob: new Blob(['text']), tags: new Set([1]) }),
  );
  await until(page, 'saved');
  for (let visit = 0; visit < 2; visit++) {
    await page.goto(origin);
    await started(page);
    expect(await modelOf(page)).toMatchObject({
      ...model,
      ids: [...model.ids, 'rich'],
      lastUpdated: expect.any(Number),
    });
    const rich = await page.evaluate(async () => {
      const { blob, tags } = harness.rows().at(-1);
      return [await blob.text(), [...tags]];
    });
    expect([rich, await errorsOf(page)]).toEqual([['text', [1]], []]);
  }
});

testOnDisk.describe('a page that is killed loses nothing, at each step of', () => {
  testOnDisk.describe.configure({ timeout: 300_000 });

  for (const [change, from, options] of [
    ['the upgrade from format 1', '/released', {}],
    ['the move into a database, which upgrades first', '/released', { database: 'shop' }],
  ] as const) {
    testOnDisk(change, async ({ blankTab }) => {
      const [writer, witness] = [await blankTab(from), await blankTab()];
      let step = 0;
      for (let isKilled = true; isKilled;) {
        await witness.evaluate(() => harness.deleteDatabases());
        const model = await fill(await started(writer));
        await writer.evaluate(() => harness.stop());

        const page = await blankTab();
        isKilled = await killAt(page, ++step, () => startAndLoad(page, options));
        expect(await visit(witness, options), `step ${step}`).toEqual([model, []]);
      }
      expect(step).toBeGreaterThan(10);
    });
  }

  testOnDisk('a compaction', async ({ blankTab }) => {
    const witness = await blankTab();
    /** Removed rows are compacted away when a minute has passed. */
    const compact = (page: Page) =>
      page.evaluate(async () => {
        const before = await harness.compactedUpTo();
        (window as any).passMinute();
        while ((await harness.compactedUpTo()) === before);
        await harness.compactedUpTo();
      });
    let step = 0;
    for (let isKilled = true; isKilled;) {
      await witness.evaluate(() => harness.deleteDatabases());
      const page = await blankTab();
      await page.evaluate(() => {
        const { setTimeout } = window;
        (window as any).setTimeout = (run: () => void, delay: number) => {
          if (delay === 60_000) (window as any).passMinute = run;
          return setTimeout(run, delay);
        };
      });
      await startAndLoad(page, {});
      await fill(page);
      await page.evaluate(() => harness.run('Remove', 8));
      await until(page, 'saved');
      await compact(page);
      // So the second one has blocks to keep, to rewrite and to add.
      await page.evaluate(async () => {
        await harness.run('Remove', [9, 90]);
        await harness.run('Update', [7, 50], { edited: true });
        await harness.run('Add', { id: 'new' });
      });
      await until(page, 'saved');
      const model = await modelOf(page);

      isKilled = await killAt(page, ++step, () => compact(page));
      expect(await visit(witness, {}), `step ${step}`).toEqual([model, []]);
    }
    expect(step).toBeGreaterThan(8);
  });
});

for (const options of [{}, { database: 'shop' }]) {
  test(`a released tab that writes meanwhile loses nothing that it reported saved: ${JSON.stringify(options)}`, async ({
    blankTab,
  }) => {
    const old = await started(await blankTab('/released'));
    const pages = [await blankTab(), await blankTab()];
    await old.evaluate(() => {
      const saved = ((window as any).saved = new Set());
      harness.onStatus((status) => {
        if (status === 'saved') for (const id of harness.model().ids) saved.add(id);
      });
      let id = 0;
      const write = () => {
        void harness.run('Add', { id: ++id });
        (window as any).timer = setTimeout(write, id % 3 ? 0 : 25);
      };
      write();
    });
    await old.waitForFunction(() => (window as any).saved.size > 20);
    await Promise.all(pages.map((page) => started(page, options)));
    // It goes on for a while, as its user would.
    await old.waitForTimeout(1000);
    const saved = await old.evaluate(() => {
      clearTimeout((window as any).timer);
      return [...(window as any).saved];
    });
    expect(await errorsOf(old)).toEqual(['STORAGE_NEWER']);
    await old.close();

    for (const page of [...pages, await started(await blankTab(), options)]) {
      await expect.poll(() => idsOf(page)).toEqual(expect.arrayContaining(saved));
      expect(await errorsOf(page)).toEqual([]);
    }
  });
}
