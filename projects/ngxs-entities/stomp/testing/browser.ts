import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { launchOptions } from '../../../../integration/serve/chromium.mjs';
import { afterTest } from './client';

const root = join(__dirname, '../../../..');

// It is given `source`, and leaves in `app` what a test may ask about.
const APPLICATION = `
  import * as core from '@angular/core';
  import * as browser from '@angular/platform-browser';
  import * as topics from 'ngxs-entities/topics';

  window.app = { seen: [], errors: [] };
  const handleError = (error) => app.errors.push(error.message);
  const running = await browser.createApplication({
    providers: [source, { provide: core.ErrorHandler, useValue: { handleError } }],
  });
  running.injector.get(topics.TopicDispatchService).on('#', (event, topic) => {
    app.seen.push([topic, event]);
  });
  app.destroy = () => running.destroy();
`;

/** The code block of a docs page that starts with this file name in a comment. */
export function recipe(page: string, name: string) {
  const text = readFileSync(join(root, 'docs', page), 'utf8');
  return text.split(`// ${name}\n`)[1].split('```')[0];
}

interface PageOptions {
  headers?: Record<string, string>;
  /** Answers the requests under /api. */
  api?: RequestListener;
}

/** Opens an application in Chromium whose one provider is the `source` that `code` declares. */
export async function openApplication(code: string, { headers, api }: PageOptions = {}) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import '@angular/compiler';\n${code}\n${APPLICATION}`,
      loader: 'ts',
      resolveDir: root,
    },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    write: false,
    ignoreAnnotations: true,
  });
  const server = createServer((request, response) => {
    if (api && request.url?.startsWith('/api/')) return api(request, response);
    const [type, body] =
      request.url === '/main.js'
        ? ['text/javascript', outputFiles[0].text]
        : ['text/html', '<script type="module" src="/main.js"></script>'];
    response.writeHead(200, { 'content-type': type, ...headers }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  afterTest(() => server.close().closeAllConnections());

  const browser = await chromium.launch(launchOptions());
  afterTest(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const until = (condition: string) => page.waitForFunction(condition);
  await until('window.app?.destroy');
  return { until, read: (expression: string) => page.evaluate(expression) };
}
