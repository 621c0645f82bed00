// Runs the packed dispatcher where no other package is installed: in plain Node and in a web worker.
import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { launchOptions } from '../integration/serve/chromium.mjs';
import { installPacked } from './install-packed.mjs';
import { scratchFolder } from './scratch-folder.mjs';

const PROGRAM = `
  import dispatcher, { TopicError } from 'ngxs-entities/dispatcher';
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

async function inWorker(resolveDir, program) {
  // A worker cannot resolve a package's name. With no tree shaking, every import must load there.
  const { outputFiles } = buildSync({
    stdin: { contents: `${program} postMessage(results);`, resolveDir },
    bundle: true,
    format: 'esm',
    treeShaking: false,
    ignoreAnnotations: true,
    write: false,
  });
  const browser = await chromium.launch(launchOptions());
  try {
    const page = await browser.newPage();
    return await page.evaluate((code) => {
      const url = `data:text/javascript,${encodeURIComponent(code)}`;
      const worker = new globalThis.Worker(url, { type: 'module' });
      return new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(`The worker failed: ${message}`));
        setTimeout(() => reject(new Error('The worker did not answer.')), 30_000);
      });
    }, outputFiles[0].text);
  } finally {
    await browser.close();
  }
}

const { project } = installPacked();
// The project sees the checkout's packages in the folder above it. This copy sees none.
const bare = scratchFolder('dispatcher');
cpSync(join(project, 'node_modules'), join(bare, 'node_modules'), { recursive: true });

assert.deepEqual(inNode(bare, PROGRAM), EXPECTED);
assert.deepEqual(await inWorker(bare, PROGRAM), EXPECTED);
assert.deepEqual(inNode(project, SAME_THROUGH_TOPICS), ['TopicError', 'default', 'dispatcher']);
console.log('The dispatcher runs alone in Node and in a worker, and topics exports the same one.');
