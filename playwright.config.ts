import { defineConfig } from '@playwright/test';
import { launchOptions } from './integration/serve/chromium.mjs';

export default defineConfig({
  testDir: 'integration/e2e',
  forbidOnly: !!process.env['CI'],
  // A test that passes on its second try is reported as flaky.
  retries: process.env['CI'] ? 1 : 0,
  workers: 1,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: launchOptions() },
  projects: [
    { name: 'build', testMatch: 'demo/build.setup.ts' },
    // With `--project demo --no-deps`, these run on the build that is already there.
    { name: 'demo', testMatch: 'demo/*.spec.ts', dependencies: ['build'] },
    { name: 'library', testIgnore: 'demo/**' },
  ],
});
