import { expect } from '@playwright/test';
import { errorsOf, rowsOf, started, test, until } from './harness';

test('two tabs converge under concurrent edits, and keep their edits of different rows', async ({
  blankTab,
}) => {
  const tabs = [await started(await blankTab()), await started(await blankTab())];
  const STEPS = 150;
  const startAt = Date.now() + 500;
  const sawOtherTab = await Promise.all(
    tabs.map((tab, me) =>
      tab.evaluate(
        async ({ me, STEPS, startAt }) => {
          const pause = (time: number) => new Promise((resolve) => setTimeout(resolve, time));
          let seed = me + 1;
          const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
          let overlapped = false;
          await pause(startAt - Date.now());
          for (let step = 0; step < STEPS; step++) {
            const id = `shared-${random(5)}`;
            await harness.run('Add', { id: `own-${me}-${step}` }, { prepend: step % 2 === 0 });
            await harness.run('Update', `own-${me}-${step - 3}`, { edited: true });
            await harness.run('Upsert', { id: 'contested', by: me, step });
            if (step % 3 === 0) await harness.run('CreateOrReplace', { id, by: me, step });
            else if (step % 7 === 0) await harness.run('Remove', id);
            else await harness.run('Move', id, random(2 * step));
            const { entities } = harness.model();
            overlapped ||= !!entities[`own-${1 - me}-0`] && !entities[`own-${1 - me}-${STEPS - 1}`];
            await pause(random(8));
          }
          return overlapped;
        },
        { me, STEPS, startAt },
      ),
    ),
  );
  expect(sawOtherTab).toContain(true);

  for (const tab of tabs) await until(tab, 'saved');
  const stored = await rowsOf(await started(await blankTab()));
  for (const tab of tabs) {
    await expect.poll(() => rowsOf(tab)).toEqual(stored);
    expect(await errorsOf(tab)).toEqual([]);
  }
  const own = stored.filter(({ id }) => id.startsWith('own'));
  expect([own.length, own.filter((row) => row.edited).length]).toEqual([2 * STEPS, 2 * STEPS - 6]);
  expect(stored.find(({ id }) => id === 'contested').step).toBe(STEPS - 1);
});

test('a wipe empties every tab and the database', async ({ blankTab }) => {
  const [one, two] = [await started(await blankTab()), await started(await blankTab())];
  await one.evaluate(() => harness.run('Add', { id: 'secret' }));
  await expect.poll(() => rowsOf(two)).toEqual([{ id: 'secret' }]);

  await two.evaluate(() => harness.run('WipeStorage'));
  expect([await rowsOf(one), await rowsOf(two)]).toEqual([[], []]);
  await one.evaluate(() => harness.run('Add', { id: 'next' }));
  await expect.poll(() => rowsOf(two)).toEqual([{ id: 'next' }]);
  expect(await rowsOf(await started(await blankTab()))).toEqual([{ id: 'next' }]);
});

test('clearing the site data resets an open tab, which goes on saving', async ({
  blankTab,
  context,
  origin,
}) => {
  const page = await started(await blankTab());
  await page.evaluate(() => harness.run('Add', { id: 'old' }));
  await until(page, 'saved');

  const devTools = await context.newCDPSession(page);
  await devTools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'indexeddb' });
  await expect.poll(() => rowsOf(page)).toEqual([]);
  await page.evaluate(() => harness.run('Add', { id: 'new' }));
  await until(page, 'saved');
  expect(await rowsOf(await started(await blankTab()))).toEqual([{ id: 'new' }]);
});

test('a page that may not make a BroadcastChannel loads, saves, catches up and wipes', async ({
  blankTab,
  context,
}) => {
  await context.addInitScript(() => {
    (window as any).BroadcastChannel = function () {
      throw new DOMException('Denied', 'SecurityError');
    };
  });
  const [one, two] = [await started(await blankTab()), await started(await blankTab())];
  await one.evaluate(() => harness.run('Add', { id: 'a' }));
  await until(one, 'saved');
  await two.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
  await expect.poll(() => rowsOf(two)).toEqual([{ id: 'a' }]);

  await one.evaluate(() => harness.wipeEntities());
  await expect.poll(() => rowsOf(two)).toEqual([]);
  expect([await errorsOf(one), await errorsOf(two)]).toEqual([[], []]);
});

for (const options of [{}, { database: 'shop' }]) {
  test(`WipeEntities empties two tabs, and the next user's rows stay: ${JSON.stringify(options)}`, async ({
    blankTab,
  }) => {
    const [one, two] = [
      await started(await blankTab(), options),
      await started(await blankTab(), options),
    ];
    await one.evaluate(() => harness.run('Add', { id: 'secret' }));
    await expect.poll(() => rowsOf(two)).toEqual([{ id: 'secret' }]);

    await two.evaluate(async () => {
      void harness.run('Add', { id: 'unsaved' });
      await harness.wipeEntities();
      await harness.run('Add', { id: 'next' });
    });
    await until(two, 'saved');
    for (const tab of [one, two, await started(await blankTab(), options)]) {
      await expect.poll(() => rowsOf(tab)).toEqual([{ id: 'next' }]);
      expect(await errorsOf(tab)).toEqual([]);
    }
  });
}

test("WipeEntities deletes the databases of states that have not loaded, and nobody else's", async ({
  blankTab,
}) => {
  for (const [path, options] of [
    ['/', { database: 'shop' }],
    ['/released', { name: 'old' }],
  ] as const) {
    const earlier = await started(await blankTab(path), options);
    await earlier.evaluate(() => harness.run('Add', { id: 'secret' }));
    await until(earlier, 'saved');
    await earlier.close();
  }
  const page = await blankTab();
  const left = await page.evaluate(async () => {
    await new Promise((resolve) => (indexedDB.open('of the app').onsuccess = resolve));
    await harness.start(null);
    await harness.wipeEntities();
    return (await indexedDB.databases()).map(({ name }) => name);
  });
  expect(left).toEqual(['of the app']);
});
