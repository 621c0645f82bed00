// Measures the built package: joins, totals and views that follow signals. Run `npm run build` first.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

function figuresOf(script, ...parameters) {
  const output = execFileSync(
    process.execPath,
    ['--expose-gc', '--max-old-space-size=4096', join(import.meta.dirname, script), ...parameters],
    { env: { ...process.env, NODE_ENV: 'production' }, stdio: ['ignore', 'pipe', 'inherit'] },
  );
  return JSON.parse(output, (_, value) =>
    typeof value === 'number' ? Number(value.toPrecision(3)) : value,
  );
}

const query = (...parameters) => figuresOf('time-query.mjs', ...parameters);
const results = {
  machine: { cpu: cpus()[0].model, cores: cpus().length, node: process.version },
  join: {
    'ngxs-entities': query('ngxs-entities', 'join'),
    'TanStack DB, from orders': query('tanstack-db', 'join', 'orders'),
    'TanStack DB, from customers': query('tanstack-db', 'join', 'customers'),
    TinyBase: query('tinybase', 'join'),
  },
  totals: {
    'ngxs-entities': query('ngxs-entities', 'totals'),
    'TanStack DB': query('tanstack-db', 'totals'),
    TinyBase: query('tinybase', 'totals'),
  },
  ...figuresOf('time-options.mjs'),
};

console.log('Joins, totals and new options, in ms');
for (const part of ['join', 'totals', 'where', 'order']) console.table(results[part]);
writeFileSync(
  new URL('../results/derived.json', import.meta.url),
  `${JSON.stringify(results, null, 2)}\n`,
);
