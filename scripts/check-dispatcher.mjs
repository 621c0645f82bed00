// Runs the packed dispatcher where no other package is installed: in plain Node and in a web worker.
import { chromium } from '@playwright/test';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { launchOptions } from '../integration/serve/chromium.mjs';
import { installPacked } from './install-packed.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const importing = (specifier) => `
  import dispatcher, { TopicError } from '${specifier}';
  const topics = dispatcher();
  topics.on('order.*', (order, topic) => topic + ' ' + order.id);
  const results = await topics.emit('order.created', { id: 7 });
  try {
    topics.publish(7);
  } catch (error) {
    results.push(error instanceof TopicError && error.code);
  }
`;
const EXPECTED = ['order.created 7', 'INVALID_TOPIC'];

const SAME_THROUGH_TOPICS = `
  import '@angular/compiler';
  const alone = await import('ngxs-entities/dispatcher');
  const topics = await import('ngxs-entities/topics');
  const results = Object.keys(alone).filter((name) => alone[name] === topics[name]);
`;

function inNode(cwd, program) {
  const args = ['--input-type=module', '-e', `${program} console.log(JSON.stringify(results));`];
  return JSON.parse(execFileSync(process.execPath, args, { cwd }));
}

/** Serves the packed files as they are: no bundler, and no import map. */
async function serve(bundle) {
  const server = createServer(({ url }, response) => {
    const file = join(dirname(bundle), basename(url));
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (url === '/') send('text/html', '');
    else if (url === '/worker.mjs')
      send('text/javascript', `${importing(`./${basename(bundle)}`)} postMessage(results);`);
    else if (existsSync(file)) send('text/javascript', readFileSync(file));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${server.address().port}/`;
}

async function inWorker(bundle) {
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage();
    await page.goto(await serve(bundle));
    return await page.evaluate(() => {
      const worker = new globalThis.Worker('/worker.mjs', { type: 'module' });
      return new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message = 'an import did not load.' }) =>
          reject(new Error(`The worker failed: ${message}`));
        setTimeout(() => reject(new Error('The worker did not answer.')), 30_000);
      });
    });
  } finally {
    await browser.close();
  }
}

const { project, entries } = installPacked();
const { name, bundle } = entries.find(({ subpath }) => subpath === './dispatcher');
// The project sees the checkout's packages in the folder above it. This copy sees none.
const bare = scratchFolder('dispatcher');
cpSync(join(project, 'node_modules'), join(bare, 'node_modules'), { recursive: true });

assert.deepEqual(inNode(bare, importing(name)), EXPECTED);
assert.deepEqual(await inWorker(bundle), EXPECTED);
assert.deepEqual(inNode(project, SAME_THROUGH_TOPICS), ['TopicError', 'default', 'dispatcher']);
console.log('The dispatcher runs alone in Node and in a worker, and topics exports the same one.');
