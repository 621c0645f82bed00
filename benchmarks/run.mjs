// Usage: npm run bench [-- suite...]
// Builds the package, runs the suites one after another, and rewrites the figures in the docs.
import { execFileSync, execSync } from 'node:child_process';
import { join } from 'node:path';

const SUITES = [
  'collections',
  'derived',
  'topics',
  'sync',
  'lists',
  'persistence',
  'offline',
  'frames',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SUITES;
const unknown = chosen.filter((suite) => !SUITES.includes(suite));
if (unknown.length) throw new Error(`No suite "${unknown}". Choose from ${SUITES.join(', ')}.`);

const options = { cwd: join(import.meta.dirname, '..'), stdio: 'inherit' };
execSync('npm run build', options);
for (const folder of [...chosen, 'report']) {
  execFileSync(process.execPath, [join(import.meta.dirname, folder, 'run.mjs')], options);
}
