// Measures the built package beside its peers. Run `npm run build` first.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { contenders } from './contenders.mjs';
import { PATTERN_COUNT, shapes } from './workload.mjs';

const PASSES = 3;
const PUBLISH_PEERS = ['EventEmitter2', 'qlobber', 'qlobber, cached splits'];

function inOwnProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args]));
}

const nanoseconds = {};
const handlersPerEvent = {};
// The passes are interleaved, so that a busy moment of the machine is not one contender's alone.
for (let pass = 0; pass < PASSES; pass++) {
  for (const shape of Object.keys(shapes)) {
    let first;
    for (const name of Object.keys(contenders)) {
      const result = inOwnProcess('time.mjs', name, shape);
      first ??= result;
      strictEqual(result.checksum, first.checksum, `${name} called other handlers than we did`);
      const best = (nanoseconds[name] ??= {});
      best[shape] = Math.min(best[shape] ?? Infinity, Math.round(result.nanoseconds));
    }
    handlersPerEvent[shape] = first.handlersPerEvent;
  }
}

const heapKilobytes = Object.fromEntries(
  ['distinct topics', 'subscribe and unsubscribe pairs'].map((name) => [
    name,
    inOwnProcess('memory.mjs', name),
  ]),
);

const atMost = (name, value, limit) => ({
  name,
  value: Number(value.toPrecision(3)),
  limit,
  met: value <= limit,
});
const share = (ours, peers, shape) =>
  nanoseconds[`ngxs-entities ${ours}`][shape] /
  Math.min(...peers.map((peer) => nanoseconds[peer][shape]));
const targets = [
  ...Object.keys(shapes).map((shape) =>
    atMost(
      `publish / fastest peer, ${shape}`,
      share('publish', PUBLISH_PEERS, shape),
      shape === 'repeated topics' ? 0.5 : 1,
    ),
  ),
  ...['repeated topics', 'distinct topics'].map((shape) =>
    atMost(
      `emit / topic-dispatch 4, ${shape}`,
      share('emit', ['topic-dispatch 4 emit'], shape),
      0.01,
    ),
  ),
  // Two bytes left behind by each operation would break this limit.
  ...Object.entries(heapKilobytes).map(([name, samples]) =>
    atMost(`heap growth in kB, a million ${name}`, Math.max(...samples) - samples[0], 1024),
  ),
];

console.log(`Topics: ns per event in the best round, ${PATTERN_COUNT} patterns`);
console.table(nanoseconds);
console.table(targets);

const results = new URL('../results/', import.meta.url);
const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version };
const report = { machine, patterns: PATTERN_COUNT, handlersPerEvent, nanoseconds, heapKilobytes };
mkdirSync(results, { recursive: true });
writeFileSync(
  new URL('topics.json', results),
  `${JSON.stringify({ ...report, targets }, null, 2)}\n`,
);
