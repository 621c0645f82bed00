import { defineConfig } from '@playwright/test';
import { launchOptions } from './integration/serve/chromium.mjs';

const port = process.env['DEMO_PORT'] ?? '4290';
const baseURL = `http://127.0.0.1:${port}`;

export default defineConfig({
  testDir: 'integration/e2e',
  forbidOnly: !!process.env['CI'],
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { baseURL, launchOptions: launchOptions() },
});
