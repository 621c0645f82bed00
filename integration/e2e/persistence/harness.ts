import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { test as base, expect, type CDPSession, type Page } from '@playwright/test';
import { build } from 'esbuild';
import type { Harness } from './page';
import { bundleWithReleased } from './released.mjs';

declare global {
  const harness: Harness;
}

const pathTo = (file: string) => fileURLToPath(new URL(file, import.meta.url));

export const test = base.extend<{ blankTab: (path?: string) => Promise<Page> }, { origin: string }>(
  {
    origin: [
      // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
      async ({}, use) => {
        const options = { entryPoints: [pathTo('page.ts')], ignoreAnnotations: true };
        const { outputFiles } = await build({
          ...options,
          tsconfig: pathTo('../../../tsconfig.json'),
          bundle: true,
          write: false,
        });
        const zone = readFileSync(pathTo('../../../node_modules/zone.js/bundles/zone.umd.js'));
        const files: Record<string, string | Uint8Array> = {
          '/': '<script src="/page.js"></script>',
          '/zones': '<script src="/zone.js"></script><script src="/page.js"></script>',
          '/released': '<script src="/released.js"></script>',
          '/released.js': await bundleWithReleased(options),
          '/page.js': outputFiles[0].contents,
          '/zone.js': zone,
        };
        const server = createServer(({ url = '' }, response) => {
          const type = url.endsWith('.js') ? 'text/javascript' : 'text/html';
          response.writeHead(200, { 'Content-Type': `${type}; charset=utf-8` }).end(files[url]);
        });
        await once(server.listen(0, '127.0.0.1'), 'listening');
        await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
        server.closeAllConnections();
        server.close();
      },
      { scope: 'worker' },
    ],
    /** Opens a tab in which the app has not started. */
    blankTab: ({ context, origin }, use) =>
      use(async (path = '/') => {
        const page = await context.newPage();
        await page.goto(origin + path);
        return page;
      }),
  },
);

/** Like `test`, on a profile on disk. A private window keeps IndexedDB in memory, and has no files. */
export const testOnDisk = test.extend<{ profile: string }>({
  // eslint-disable-next-line no-empty-pattern -- As above.
  profile: async ({}, use) => {
    const folder = mkdtempSync(join(tmpdir(), 'ngxs-entities-'));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  context: async ({ playwright, launchOptions, profile }, use) => {
    const context = await playwright.chromium.launchPersistentContext(profile, launchOptions);
    await use(context);
    await context.close();
  },
});

/** Kills the page's process, which gets no chance to finish anything. */
export async function crash(page: Page, devTools?: CDPSession) {
  devTools ??= await page.context().newCDPSession(page);
  const crashed = page.waitForEvent('crash');
  devTools.send('Page.crash').catch(() => undefined);
  await crashed;
}

export const rowsOf = (page: Page) => page.evaluate(() => harness.rows());
export const idsOf = (page: Page) => page.evaluate(() => harness.model().ids);
export const errorsOf = (page: Page) => page.evaluate(() => harness.errors);

export function until(page: Page, status: string) {
  return expect
    .poll(() => page.evaluate(() => harness.status()), { intervals: [10, 20, 50, 100] })
    .toBe(status);
}

/** Starts the app, and waits until it has loaded. */
export async function started(page: Page, options?: object) {
  await page.evaluate((given) => harness.start(given), options);
  await until(page, 'saved');
  return page;
}
