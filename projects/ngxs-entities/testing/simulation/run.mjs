// Plays the simulation outside Jest, whose sandbox makes it several times slower:
//   SIM_SEEDS=20000 node projects/ngxs-entities/testing/simulation/run.mjs
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const here = fileURLToPath(new URL('.', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'simulation-'));
const outfile = join(folder, 'simulation.mjs');
await build({
  stdin: { contents: `import '@angular/compiler'; export * from './search';`, resolveDir: here },
  tsconfig: join(here, '../../../../tsconfig.json'),
  define: { ngDevMode: 'false' },
  bundle: true,
  platform: 'node',
  format: 'esm',
  outfile,
});
const { failures, first, seeds } = await import(pathToFileURL(outfile).href);
rmSync(folder, { recursive: true });

for await (const failure of failures()) {
  console.log(`${failure}\n`);
  process.exitCode = 1;
}
if (!process.exitCode) console.log(`${seeds} seeds from ${first} passed`);
