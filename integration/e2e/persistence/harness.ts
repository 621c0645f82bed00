import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { test as base, expect, type Page } from '@playwright/test';
import { build } from 'esbuild';
import type { Harness } from './page';

declare global {
  const harness: Harness;
}

const pathTo = (file: string) => fileURLToPath(new URL(file, import.meta.url));

export const test = base.extend<{ blankTab: (path?: string) => Promise<Page> }, { origin: string }>(
  {
    origin: [
      // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
      async ({}, use) => {
        const { outputFiles } = await build({
          entryPoints: [pathTo('page.ts')],
          tsconfig: pathTo('../../../tsconfig.json'),
          bundle: true,
          write: false,
          ignoreAnnotations: true,
        });
        const zone = readFileSync(pathTo('../../../node_modules/zone.js/bundles/zone.umd.js'));
        const files: Record<string, string | Uint8Array> = {
          '/': '<script src="/page.js"></script>',
          '/zones': '<script src="/zone.js"></script><script src="/page.js"></script>',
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

export const rowsOf = (page: Page) => page.evaluate(() => harness.rows());
export const errorsOf = (page: Page) => page.evaluate(() => harness.errors);

export function until(page: Page, status: string) {
  return expect.poll(() => page.evaluate(() => harness.status())).toBe(status);
}

/** Starts the app, and waits until it has loaded. */
export async function started(page: Page, options?: object) {
  await page.evaluate((given) => harness.start(given), options);
  await until(page, 'saved');
  return page;
}
