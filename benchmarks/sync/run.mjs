// Measures the built package: an optimistic write and its settlement. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

const [SMALL, LARGE] = [1000, 100_000];
const LIMIT = 2;
const BACKLOG_LIMIT = 12;

const round = (value) => Number(value.toPrecision(3));
const microseconds = {};
for (const size of [SMALL, LARGE]) {
  const output = execFileSync(process.execPath, [join(import.meta.dirname, 'time.mjs'), size]);
  for (const [name, time] of Object.entries(JSON.parse(output))) {
    (microseconds[name] ??= {})[size] = round(time);
  }
}
const targets = Object.entries(microseconds).map(([name, times]) => {
  const value = round(times[LARGE] / times[SMALL]);
  return { name: `${name}: 100,000 rows / 1,000 rows`, value, limit: LIMIT, met: value <= LIMIT };
});

const backlog = JSON.parse(
  execFileSync(process.execPath, ['--expose-gc', join(import.meta.dirname, 'backlog.mjs')]),
  (_, value) => (typeof value === 'number' ? round(value) : value),
);
for (const [name, { smallMs, largeMs }] of Object.entries(backlog)) {
  const value = round(largeMs / smallMs);
  targets.push({
    name: `pending ${name}: 10,000 / 1,000`,
    value,
    limit: BACKLOG_LIMIT,
    met: value <= BACKLOG_LIMIT,
  });
}

console.log('Sync: µs for an optimistic write and its settlement, in the best round, by rows held');
console.table(microseconds);
console.table(backlog);
console.table(targets);

const results = join(import.meta.dirname, '../results');
const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version };
mkdirSync(results, { recursive: true });
writeFileSync(
  join(results, 'sync.json'),
  `${JSON.stringify({ machine, microseconds, backlog, targets }, null, 2)}\n`,
);
