import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { errorsOf, idsOf, started, testOnDisk as test, until } from './harness';

const reportsOf = (page: Page) =>
  page.evaluate(() => harness.reports.map(({ code, id, ids }) => [code, ids ?? id]));

/** Has the user pick a file, which is then `window.picked`. Returns its path. */
async function pickFile(page: Page, folder: string) {
  const path = join(folder, 'photo.txt');
  writeFileSync(path, 'A photo');
  await page.evaluate(() => (document.body.innerHTML = '<input type="file">'));
  await page.setInputFiles('input', path);
  await page.evaluate(() => {
    const file = document.querySelector('input')!.files![0];
    // Upload widgets hang such fields on a File.
    (window as any).picked = Object.assign(file, { preview: `${file.size} bytes` });
  });
  return path;
}

/** Deletes the files that Chromium keeps beside the database, for Blobs and large values. */
function loseFiles(profile: string) {
  const files = readdirSync(join(profile, 'Default/IndexedDB'), {
    recursive: true,
    withFileTypes: true,
  }).filter((entry) => entry.isFile() && entry.parentPath.includes('.blob'));
  expect(files.length).toBeGreaterThan(0);
  for (const { parentPath, name } of files) rmSync(join(parentPath, name));
}

/** Writes enough to cause a compaction, and waits for its end. */
async function compact(page: Page) {
  const before = await page.evaluate(() => harness.compactedUpTo());
  await page.evaluate(async () => {
    const ids = Array.from({ length: 600 }, (_, at) => `filler-${at}`);
    await harness.run(
      'Add',
      ids.map((id) => ({ id })),
    );
    await harness.compactedUpTo();
    await harness.run('Remove', ids);
  });
  await expect.poll(() => page.evaluate(() => harness.compactedUpTo())).toBeGreaterThan(before);
}

/** Saves the rows a, big and z. Chromium puts the value or the Blob of `big` in a file. */
async function saveRows(page: Page, kind: 'value' | 'Blob' = 'value') {
  await page.evaluate((kind) => {
    const noise = [1, 2, 3].map(() => crypto.getRandomValues(new Uint8Array(60_000)));
    const data = kind === 'Blob' ? new Blob(noise) : noise;
    return harness.run('Add', [{ id: 'a' }, { id: 'big', data }, { id: 'z' }]);
  }, kind);
  await until(page, 'saved');
}

test.describe('a File that has left the disk', () => {
  test('fails its row alone, through a compaction, until it is mended', async ({
    blankTab,
    profile,
  }) => {
    const page = await started(await blankTab());
    rmSync(await pickFile(page, profile));
    await page.evaluate(() =>
      harness.run('Add', [{ id: 'a' }, { id: 'photo', files: [(window as any).picked] }]),
    );
    await until(page, 'failed');
    await page.evaluate(() => harness.run('Add', { id: 'later' }));
    await compact(page);
    const other = await started(await blankTab());
    expect(await idsOf(other)).toEqual(['a', 'later']);

    await page.evaluate(() => harness.run('Update', 'photo', { files: [] }));
    await until(page, 'saved');
    await expect.poll(() => idsOf(other)).toEqual(['a', 'photo', 'later']);
    expect(await reportsOf(page)).toEqual([['FILE_UNREADABLE', 'photo']]);
  });

  test('fails its model field alone, until it is mended', async ({ blankTab, profile }) => {
    const page = await started(await blankTab());
    rmSync(await pickFile(page, profile));
    await page.evaluate(() => harness.patch({ draft: (window as any).picked, filter: 'open' }));
    await until(page, 'failed');
    await page.evaluate(() => harness.run('Add', { id: 'later' }));
    await compact(page);
    const stored = async () =>
      (await started(await blankTab())).evaluate(() => ({ ...harness.model() }));
    expect(await stored()).toMatchObject({ ids: ['later'], filter: 'open', draft: '' });

    await page.evaluate(() => harness.patch({ draft: 'mended' }));
    await until(page, 'saved');
    expect([(await stored()).draft, await errorsOf(page)]).toEqual(['mended', ['FILE_UNREADABLE']]);
  });

  test('stays readable if it was saved before, through a compaction', async ({
    blankTab,
    profile,
  }) => {
    const page = await started(await blankTab());
    const path = await pickFile(page, profile);
    await page.evaluate(() => harness.run('Add', { id: 'photo', file: (window as any).picked }));
    await until(page, 'saved');
    rmSync(path);
    await compact(page);
    const other = await started(await blankTab());
    expect(await other.evaluate(() => harness.rows()[0].file.text())).toBe('A photo');
    expect(await errorsOf(page)).toEqual([]);
  });
});

test.describe('a record whose file is missing from the profile', () => {
  const LOST = [['STORED_ROW_LOST', ['big']]];

  for (const place of ['recent', 'compacted']) {
    test(`is reported at load, and the other rows load: ${place}`, async ({
      blankTab,
      profile,
    }) => {
      const page = await started(await blankTab());
      await saveRows(page);
      if (place === 'compacted') await compact(page);
      await page.reload();
      loseFiles(profile);
      await started(page);
      expect([await idsOf(page), await reportsOf(page)]).toEqual([['a', 'z'], LOST]);

      await compact(page);
      await page.reload();
      await started(page);
      expect([await idsOf(page), await errorsOf(page)]).toEqual([['a', 'z'], []]);
    });
  }

  test('is reported by another tab that reads it', async ({ blankTab, profile }) => {
    const other = await started(await blankTab());
    const page = await started(await blankTab());
    // The other tab must not read before the file is gone.
    await page.evaluate(() => void (BroadcastChannel.prototype.postMessage = () => undefined));
    await saveRows(page);
    loseFiles(profile);
    await other.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
    await expect.poll(() => idsOf(other)).toEqual(['a', 'z']);
    expect(await reportsOf(other)).toEqual(LOST);
  });

  for (const place of ['recent', 'compacted']) {
    test(`is reported by a compaction, and saved again from memory: ${place}`, async ({
      blankTab,
      profile,
    }) => {
      const page = await started(await blankTab());
      await saveRows(page);
      if (place === 'compacted') await compact(page);
      loseFiles(profile);
      await compact(page);
      await expect.poll(() => reportsOf(page)).toEqual(LOST);
      await until(page, 'saved');
      const other = await started(await blankTab());
      expect([await idsOf(other), await errorsOf(other)]).toEqual([['a', 'big', 'z'], []]);
    });
  }

  for (const [change, from, options] of [
    ['the upgrade from format 1', '/released', {}],
    ['a migration', '/', { version: 2 }],
    ['the move into a database', '/', { database: 'shop' }],
  ] as const) {
    const reopenWithoutFiles = async (page: Page, origin: string, profile: string) => {
      await page.goto(origin);
      loseFiles(profile);
      await page.evaluate(
        (options) =>
          harness.start({
            ...options,
            migrations: 'version' in options ? { 2: (row) => row } : {},
          }),
        options,
      );
      await until(page, 'saved');
    };

    test(`is reported by ${change}, which keeps the other rows`, async ({
      blankTab,
      origin,
      profile,
    }) => {
      const page = await started(await blankTab(from));
      await saveRows(page);
      await reopenWithoutFiles(page, origin, profile);
      expect([await idsOf(page), await reportsOf(page)]).toEqual([['a', 'z'], LOST]);
    });

    test(`does not hold up ${change} if it is only a Blob's`, async ({
      blankTab,
      origin,
      profile,
    }) => {
      const page = await started(await blankTab(from));
      await saveRows(page, 'Blob');
      await reopenWithoutFiles(page, origin, profile);
      expect(await idsOf(page)).toEqual(['a', 'big', 'z']);
      await expect(page.evaluate(() => harness.rows()[1].data.text())).rejects.toThrow(
        /NotReadable|NotFound/,
      );
    });
  }

  test("does not hold up a compaction if it is only a Blob's", async ({ blankTab, profile }) => {
    const page = await started(await blankTab());
    await saveRows(page, 'Blob');
    await page.reload();
    loseFiles(profile);
    await compact(await started(page));
    expect(await idsOf(await started(await blankTab()))).toEqual(['a', 'big', 'z']);
  });

  for (const options of [{}, { database: 'shop' }]) {
    test(`is reported if it is a model field, which takes its default: ${JSON.stringify(options)}`, async ({
      blankTab,
      profile,
    }) => {
      const page = await started(await blankTab());
      await page.evaluate(() => {
        const draft = [1, 2, 3].map(() => crypto.getRandomValues(new Uint8Array(60_000)));
        harness.patch({ draft, filter: 'open' });
      });
      await until(page, 'saved');
      await page.reload();
      loseFiles(profile);
      await started(page, options);
      expect(await page.evaluate(() => ({ ...harness.model() }))).toMatchObject({
        draft: '',
        filter: 'open',
      });
      expect(await errorsOf(page)).toEqual(['STORED_FIELD_LOST']);
    });
  }
});
