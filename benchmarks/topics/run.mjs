// Measures the built package beside its peers. Run `npm run build` first.
import { strictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { contenders } from './contenders.mjs';
import { PATTERN_COUNT } from './workload.mjs';

const TRAFFIC = ['repeated', 'distinct'];
const PUBLISH_PEERS = ['EventEmitter2', 'qlobber', 'qlobber, cached splits'];

function inOwnProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(execFileSync(process.execPath, ['--expose-gc', path, ...args]));
}

const nanoseconds = {};
const handlersPerEvent = {};
for (const traffic of TRAFFIC) {
  let first;
  for (const name of Object.keys(contenders)) {
    const result = inOwnProcess('time.mjs', name, traffic);
    first ??= result;
    strictEqual(result.checksum, first.checksum, `${name} called other handlers than we did`);
    (nanoseconds[name] ??= {})[traffic] = Math.round(result.nanoseconds);
  }
  handlersPerEvent[traffic] = first.handlersPerEvent;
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
const share = (ours, peers, traffic) =>
  nanoseconds[`ngxs-entities ${ours}`][traffic] /
  Math.min(...peers.map((peer) => nanoseconds[peer][traffic]));
const targets = [
  atMost('publish / fastest peer, repeated', share('publish', PUBLISH_PEERS, 'repeated'), 0.5),
  atMost('publish / fastest peer, distinct', share('publish', PUBLISH_PEERS, 'distinct'), 1),
  ...TRAFFIC.map((traffic) =>
    atMost(
      `emit / topic-dispatch 4, ${traffic}`,
      share('emit', ['topic-dispatch 4 emit'], traffic),
      0.01,
    ),
  ),
  // Two bytes left behind by each operation would break this limit.
  ...Object.entries(heapKilobytes).map(([name, samples]) =>
    atMost(`heap growth in kB, a million ${name}`, Math.max(...samples) - samples[0], 1024),
  ),
];

console.log(`Topics: ns per event in the best of 7 rounds, ${PATTERN_COUNT} patterns`);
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
