import { chromium, expect as baseExpect } from '@playwright/test';
import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { relative } from 'node:path';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { listen } from '../../integration/serve/listen.mjs';

export const expect = baseExpect.configure({ timeout: 20_000 });

/** Serves a built app with a REST API, and opens it. */
export async function visit(folder, steps) {
  const server = await listen(
    jsonServer
      .create()
      .use(jsonServer.defaults({ static: relative(process.cwd(), folder), logger: false }))
      .use('/api', jsonServer.router({ books: [{ id: 'b1', title: 'Emma' }] })),
  );
  try {
    await open(server.url, steps);
  } finally {
    await server.close();
  }
}

/** Opens an address in Chromium. Any error in a tab fails the visit, unless it matches `expected`. */
export async function open(url, steps, expected) {
  const browser = await chromium.launch(launchOptions());
  const errors = [];
  try {
    const context = await browser.newContext({ baseURL: url });
    context.on('weberror', (event) => errors.push(event.error().stack));
    context.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    const page = await context.newPage();
    await page.goto('/');
    await steps(page, (name) => page.getByRole('button', { name, exact: true }).click());
  } catch (cause) {
    throw new Error(`${cause.message}\nErrors in the page: ${errors.join('\n') || 'none'}`, {
      cause,
    });
  } finally {
    await browser.close();
  }
  assert.deepEqual(
    errors.filter((error) => !expected?.test(error)),
    [],
  );
}
