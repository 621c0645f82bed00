import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from './demo-test';

test('npm start serves each page in development mode, and its servers end with it', async ({
  page,
}) => {
  test.setTimeout(300_000);
  const data = readFileSync('integration/serve/db.json', 'utf8');
  const start = spawn(process.execPath, ['integration/start.mjs', '--port', '0']);
  const exited = once(start, 'exit');
  let output = '';
  for (const stream of [start.stdout, start.stderr]) {
    stream.on('data', (chunk) => (output += stripVTControlCharacters(String(chunk))));
  }
  const urls = () => output.match(/http:\/\/(127\.0\.0\.1|localhost):\d+/g) ?? [];

  try {
    await expect.poll(() => output, { timeout: 180_000 }).toMatch(/Local: +http/);
    await page.goto(urls()[1]);
    await page.getByRole('button', { name: 'Load examples' }).click();
    await page.getByRole('link', { name: 'Tick me off' }).click();
    await expect(page.getByLabel('Title')).toHaveValue('Tick me off');

    await page.getByRole('link', { name: 'Flights' }).click();
    await expect(page.getByTestId('heard')).not.toHaveText('0 heard');

    await page.getByRole('link', { name: 'Server' }).click();
    const saved = page.waitForResponse('**/api/products/1');
    await page.getByRole('button', { name: 'More Almonds' }).click();
    expect(await (await saved).json()).toMatchObject({ stock: 13 });
    await page.close();
  } finally {
    start.kill();
    await exited;
  }

  for (const url of urls()) await expect(fetch(url)).rejects.toThrow('fetch failed');
  expect(readFileSync('integration/serve/db.json', 'utf8')).toBe(data);
});
