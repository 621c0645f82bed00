import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import jsonServer from 'json-server';
import { createApi } from '../api/api.mjs';
import { listen } from './listen.mjs';

const workspace = fileURLToPath(new URL('../../', import.meta.url));
const demo = fileURLToPath(new URL('../dist/browser', import.meta.url));

/** Builds the demo for production. */
export function buildDemo() {
  execFileSync(process.execPath, ['node_modules/@angular/cli/bin/ng.js', 'build', 'integration'], {
    cwd: workspace,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}

/** Serves that build, or the one in `root`, with an API of its own that takes these options. */
export function serveDemo(apiOptions, root = demo) {
  return listen(
    jsonServer
      .create()
      .all('/api/*', createApi(apiOptions))
      .use(jsonServer.defaults({ static: root, logger: false, noCors: true, noGzip: true }))
      .use((request, response) => response.sendFile('index.html', { root })),
  );
}
