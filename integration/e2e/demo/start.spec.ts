import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { expect, test } from './demo-test';

test('npm start serves each page in development mode, and its servers end with it', async ({
  page,
}) => {
  test.setTimeout(300_000);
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

    await page.getByRole('link', { name: 'Orders' }).click();
    await page.getByRole('link', { name: 'PO-72081' }).click();
    await page.getByLabel('Status').selectOption('paid');
    await page.getByRole('button', { name: 'Save' }).click();
    const order = `${urls()[0]}/api/orders/19999`;
    await expect
      .poll(async () => (await page.request.get(order)).json())
      .toMatchObject({ status: 'paid' });
    // Events come through the dev server's proxy too.
    await page.request.patch(order, { data: { status: 'shipped' } });
    await expect(page.getByLabel('Status')).toHaveValue('shipped');
    await page.close();
  } finally {
    start.kill();
    await exited;
  }

  for (const url of urls()) await expect(fetch(url)).rejects.toThrow('fetch failed');
});
