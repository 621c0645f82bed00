import { chromium, expect as baseExpect } from '@playwright/test';
import jsonServer from 'json-server';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { relative } from 'node:path';
import { launchOptions } from '../../integration/serve/chromium.mjs';

export const expect = baseExpect.configure({ timeout: 20_000 });

/** Serves a built app with a REST API, and opens it. Any error in the page fails the visit. */
export async function visit(folder, steps) {
  const server = jsonServer
    .create()
    .use(jsonServer.defaults({ static: relative(process.cwd(), folder), logger: false }))
    .use('/api', jsonServer.router({ books: [{ id: 'b1', title: 'Emma' }] }))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  let browser;
  const errors = [];
  try {
    browser = await chromium.launch(launchOptions());
    const page = await browser.newPage();
    page.on('pageerror', (error) => errors.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await steps(page, (name) => page.getByRole('button', { name, exact: true }).click());
  } catch (cause) {
    throw new Error(`${cause.message}\nErrors in the page: ${errors.join('\n') || 'none'}`, {
      cause,
    });
  } finally {
    await browser?.close();
    server.close();
  }
  assert.deepEqual(errors, []);
}
