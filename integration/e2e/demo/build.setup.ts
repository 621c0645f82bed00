import { test } from '@playwright/test';
import { buildDemo } from '../../serve/production.mjs';

test('the demo builds for production', () => {
  test.setTimeout(300_000);
  buildDemo();
});
