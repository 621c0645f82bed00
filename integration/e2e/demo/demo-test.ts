import { test as base, expect } from '@playwright/test';
import { serveDemo } from '../../serve/production.mjs';

const LOOPBACK = ['127.0.0.1', 'localhost'];

/**
 * Gives each test the production build and an API with fresh data. The test fails if any of its
 * tabs logs an error or a warning, or asks for anything off localhost.
 */
export const test = base.extend<{ apiOptions: { writeMs?: number }; expectedErrors: RegExp[] }>({
  apiOptions: [{}, { option: true }],

  baseURL: async ({ apiOptions }, use) => {
    const demo = await serveDemo(apiOptions);
    await use(demo.url);
    await demo.close();
  },

  // A test that breaks the network on purpose adds what Chromium will log about it.
  expectedErrors: [
    async ({ context }, use) => {
      const expected: RegExp[] = [];
      const problems: string[] = [];
      context.on('weberror', (event) => problems.push(String(event.error())));
      context.on('console', (message) => {
        if (['error', 'warning'].includes(message.type())) problems.push(message.text());
      });
      await context.route(
        (url) => !LOOPBACK.includes(url.hostname),
        (route) => {
          problems.push(`A request for ${route.request().url()}`);
          return route.abort();
        },
      );
      await use(expected);
      expect(problems.filter((text) => !expected.some((error) => error.test(text)))).toEqual([]);
    },
    { auto: true },
  ],
});

export { expect };
