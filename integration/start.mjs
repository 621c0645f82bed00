// Runs the demo: Angular's dev server, with the Orders API behind /api. Arguments go to `ng serve`.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { createApi } from './api/api.mjs';
import { listen } from './serve/listen.mjs';

const api = await listen(createApi());
console.log(`The API: ${api.url}/api/products (changes last until you stop it)`);

const ng = createRequire(import.meta.url).resolve('@angular/cli/bin/ng.js');
const devServer = spawn(process.execPath, [ng, 'serve', 'integration', ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, DEMO_API_URL: api.url },
});

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
  process.on(signal, () => devServer.kill(signal));
}
devServer.on('exit', (code) => process.exit(code ?? 0));
