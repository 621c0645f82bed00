import { fileURLToPath } from 'node:url';
import { expect, type Page } from '@playwright/test';
import { build } from 'esbuild';
import { listen } from '../../serve/listen.mjs';
import { testOnDisk } from '../persistence/harness';
import { Api, type Row } from './api';
import type { Shop, ShopOptions } from './page';

declare global {
  const shop: Shop;
  function start(options: ShopOptions): Promise<void>;
}

/** A delay with which only the browser's `online` event can have a failed write tried again. */
export const NO_RETRIES = { delay: 2 ** 30 };
export const QUICK_RETRIES = { delay: 100 };

/** It leaves time for a lease to run out. */
const POLLING = { intervals: [20, 50, 100], timeout: 30_000 };

export type Tab = Pick<Page, 'evaluate'>;

interface PageFile {
  readonly contentType: string;
  readonly body: string;
}

interface Fixtures {
  api: Api;
  /** Serves the page and the API. */
  site: string;
  /** Opens a tab, and starts the app in it. */
  openTab(options: ShopOptions): Promise<Page>;
  /** Takes the browser offline. The page itself still loads, as it would from a service worker. */
  goOffline(): Promise<void>;
}

export const test = testOnDisk.extend<Fixtures, { files: Record<string, PageFile> }>({
  files: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads the dependencies from this pattern.
    async ({}, use) => {
      const { outputFiles } = await build({
        absWorkingDir: fileURLToPath(new URL('../../..', import.meta.url)),
        entryPoints: ['integration/e2e/offline/page.ts'],
        // An alias is looked up from the root. There, without tsconfig.json, the name leads to dist/.
        alias: { 'ngxs-entities': 'ngxs-entities' },
        tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
        ignoreAnnotations: true,
        bundle: true,
        write: false,
      });
      await use({
        '/': { contentType: 'text/html', body: '<script src="/page.js"></script>' },
        '/page.js': { contentType: 'text/javascript', body: outputFiles[0].text },
      });
    },
    { scope: 'worker' },
  ],
  // eslint-disable-next-line no-empty-pattern -- As above.
  api: ({}, use) => use(new Api()),
  site: async ({ api, files }, use) => {
    const server = await listen((request, response) => {
      const file = files[request.url];
      if (request.url.startsWith('/api/')) api.handle(request, response);
      else if (file) response.setHeader('Content-Type', file.contentType).end(file.body);
      else response.writeHead(404).end();
    });
    await use(server.url);
    await server.close();
  },
  openTab: ({ context, site }, use) =>
    use(async (options) => {
      const tab = await context.newPage();
      await tab.goto(site);
      return started(tab, options);
    }),
  goOffline: ({ context, files, site }, use) =>
    use(async () => {
      for (const [path, file] of Object.entries(files))
        await context.route(site + path, (route) => route.fulfill(file));
      await context.setOffline(true);
    }),
});

export async function started<T extends Tab>(tab: T, options: ShopOptions) {
  await tab.evaluate((given) => start(given), options);
  await saved(tab);
  return tab;
}

export async function reload(tab: Page, options: ShopOptions) {
  await tab.reload();
  await started(tab, options);
}

export const eventually = <V>(read: () => V) => expect.poll(read, POLLING);
export const saved = (tab: Tab) => eventually(() => tab.evaluate(() => shop.isSaved())).toBe(true);
export const waitingIn = (tab: Tab) => eventually(() => tab.evaluate(() => shop.waiting()));
export const rowsOf = (tab: Tab) => tab.evaluate(() => shop.rows());

/** Waits until no write is left in these tabs, and each shows what the server holds. */
export async function expectSettled(api: Api, ...tabs: Tab[]) {
  const byId = (rows: readonly Row[]) => [...rows].sort((a, b) => a.id - b.id);
  for (const tab of tabs) {
    await waitingIn(tab).toEqual({ count: 0 });
    expect(await tab.evaluate(() => shop.problems())).toEqual([]);
    await eventually(async () => {
      const { orders, lines } = await rowsOf(tab);
      return { orders: byId(orders), lines: byId(lines) };
    }).toEqual(api.rows);
  }
}
