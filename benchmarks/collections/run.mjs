// Usage: node benchmarks/collections/run.mjs [contender [size [scenario...]]]
// Only a run without arguments writes the results file.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';

const SINGLE = ['update', 'add', 'remove', 'updateList', 'updateDictionary', 'updateView'];
const BULK = ['load', 'updateAll', 'removeHalf', 'loadView'];
const PEERS = ['ngxs-labs', 'ngrx-entity', 'ngrx-signals', 'elf', 'redux-toolkit', 'tanstack-db'];
/** The largest size for work that is quadratic in a peer. */
const CAPS = {
  'ngxs-labs': { load: 10_000, loadView: 10_000, removeHalf: 10_000, updateAll: 1_000 },
  'ngrx-signals': { removeHalf: 10_000 },
  elf: { removeHalf: 10_000 },
};

function jobsFor(contender, size, idKind) {
  const scenarios = [...SINGLE, ...(contender === 'ngxs-entities' ? ['move'] : []), ...BULK].filter(
    (name) =>
      size <= (CAPS[contender]?.[name] ?? Infinity) &&
      !(size > 100_000 && /List|Dictionary/.test(name)),
  );
  const job = { contender, size, idKind };
  // Memory needs a heap that no other scenario has used.
  return [{ ...job, scenarios }, ...(size === 100_000 ? [{ ...job, scenarios: ['memory'] }] : [])];
}

const jobs = [
  { contender: 'floor', size: 0, idKind: 'string', scenarios: ['dispatch'] },
  ...jobsFor('ngxs-entities', 1_000_000, 'string'),
  ...[100_000, 10_000, 1_000, 100].flatMap((size) =>
    (size === 100 || size === 100_000 ? ['string', 'integer'] : ['string']).flatMap((idKind) =>
      ['ngxs-entities', ...PEERS].flatMap((contender) => jobsFor(contender, size, idKind)),
    ),
  ),
  ...[100, 10_000, 100_000].flatMap((size) =>
    ['ngxs-entities', 'ngrx-entity'].map((contender) => ({
      contender,
      size,
      idKind: 'string',
      scenarios: ['update'],
      freeze: true,
    })),
  ),
];

const folder = mkdtempSync(join(tmpdir(), 'ngxs-entities-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

async function run({ contender, freeze = false, ...job }) {
  const outfile = join(folder, 'contender.mjs');
  await build({
    stdin: {
      contents: `import '@angular/compiler';
        import { create } from './contenders/${contender}.mjs';
        import { work } from './worker.mjs';
        await work(create);`,
      resolveDir: import.meta.dirname,
    },
    outfile,
    bundle: true,
    format: 'esm',
    external: ['node:*'],
    // Without the workspace's paths, 'ngxs-entities' is the built package.
    tsconfigRaw: {},
    define: {
      ngDevMode: `${freeze}`,
      'globalThis.FREEZE': `${freeze}`,
      'process.env.NODE_ENV': '"production"',
    },
    // The compiler is imported for its side effect: it links the Angular packages.
    ignoreAnnotations: true,
    logLevel: 'error',
  });
  const options = ['--expose-gc', '--max-old-space-size=8192', ...process.execArgv];
  return JSON.parse(
    execFileSync(process.execPath, [...options, outfile, JSON.stringify(job)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}

const [onlyContender, onlySize, ...onlyScenarios] = process.argv.slice(2);
const results = [];
for (const { scenarios: all, ...job } of jobs) {
  const scenarios = all.filter((name) => !onlyScenarios.length || onlyScenarios.includes(name));
  if (
    (onlyContender ?? job.contender) !== job.contender ||
    +(onlySize ?? job.size) !== job.size ||
    !scenarios.length
  )
    continue;
  for (const [scenario, figures] of Object.entries(await run({ ...job, scenarios }))) {
    results.push({ ...job, scenario, ...figures });
    console.log(JSON.stringify(results.at(-1)));
  }
}
if (!onlyContender) {
  const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version };
  writeFileSync(
    new URL('../results/collections.json', import.meta.url),
    JSON.stringify({ machine, results }) + '\n',
  );
}
