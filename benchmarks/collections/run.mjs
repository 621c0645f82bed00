// Usage: node benchmarks/collections/run.mjs [scenario...] [--contender name]... [--size rows]
//          [--ids string|integer] [--rounds count]
// Only a run without arguments writes the results file.
import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { duration } from '../report/format.mjs';
import { spreadOf } from '../report/spread.mjs';
import { JOBS } from './jobs.mjs';

const folder = mkdtempSync(join(tmpdir(), 'ngxs-entities-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

function chosenJobs() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      contender: { type: 'string', multiple: true },
      size: { type: 'string' },
      ids: { type: 'string' },
      rounds: { type: 'string' },
    },
  });
  const jobs = JOBS.map((job) => ({
    ...job,
    rounds: +(values.rounds ?? job.rounds),
    scenarios: job.scenarios.filter((name) => !positionals.length || positionals.includes(name)),
  })).filter(
    ({ contender, size, idKind, scenarios, rounds }) =>
      scenarios.length &&
      rounds > 0 &&
      (values.contender?.includes(contender) ?? true) &&
      +(values.size ?? size) === size &&
      (values.ids ?? idKind) === idKind,
  );
  if (jobs.length) return jobs;
  const known = [...new Set(JOBS.flatMap((job) => job.scenarios))].join(', ');
  throw new Error(`No job matches these arguments. The scenarios are ${known}.`);
}

async function bundle({ contender, freeze = false }, outfile) {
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
  return outfile;
}

const bundles = new Map();

async function runOnce(job) {
  const name = `${job.contender}${job.freeze ? '-freeze' : ''}.mjs`;
  if (!bundles.has(name)) bundles.set(name, await bundle(job, join(folder, name)));
  const options = ['--expose-gc', '--max-old-space-size=8192', ...process.execArgv];
  return JSON.parse(
    execFileSync(process.execPath, [...options, bundles.get(name), JSON.stringify(job)], {
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  );
}

const jobs = chosenJobs();
const outcomes = new Map(jobs.map((job) => [job, []]));
const roundCount = Math.max(...jobs.map((job) => job.rounds));
for (let round = 0; round < roundCount; round++) {
  console.log(`Round ${round + 1} of ${roundCount}`);
  // Every other round runs backwards, so that a drift in the machine's speed favours neither side.
  for (const job of round % 2 ? jobs.toReversed() : jobs)
    if (round < job.rounds) outcomes.get(job).push(await runOnce(job));
}

const results = jobs.flatMap((job) =>
  job.scenarios.flatMap((scenario) => {
    const { contender, size, idKind, freeze } = job;
    const rounds = outcomes.get(job).map((outcome) => outcome[scenario]);
    const figures = scenario === 'memory' ? rounds[0] : { medians: rounds.map((r) => r.median) };
    return { contender, size, idKind, freeze, scenario, ...figures };
  }),
);

for (const { contender, size, idKind, freeze, scenario, medians, ...bytes } of results) {
  const cell = `${scenario}${freeze ? ', frozen' : ''}, ${size} ${idKind} ids, ${contender}`;
  console.log(`${cell}: ${medians ? spreadOf(medians, duration) : JSON.stringify(bytes)}`);
}
if (process.argv.length === 2) {
  const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version };
  writeFileSync(
    new URL('../results/collections.json', import.meta.url),
    JSON.stringify({ machine, results }) + '\n',
  );
}
