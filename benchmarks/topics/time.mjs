// Times one contender on one kind of traffic, and prints the result as JSON.
import { createHash } from 'node:crypto';
import { contenders } from './contenders.mjs';
import { patterns, REPEATED_TOPICS, topics } from './workload.mjs';

const WARM_UP_ROUNDS = 2;
const ROUNDS = 7;

const [name, traffic] = process.argv.slice(2);
const { on, send, awaited, slow } = await contenders[name]();
const all = patterns();
const hits = new Uint32Array(all.length);
all.forEach((pattern, index) => on(pattern, () => void hits[index]++));

function sendAll(list) {
  for (const topic of list) {
    send(topic, 1);
  }
}

async function awaitAll(list) {
  for (const topic of list) {
    await send(topic, 1);
  }
}

const run = awaited ? awaitAll : sendAll;
const size = slow ? REPEATED_TOPICS : 100 * REPEATED_TOPICS;
const pool = topics(0, REPEATED_TOPICS);
const repeated = Array.from({ length: size }, (_, index) => pool[index % pool.length]);
const times = [];
for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
  const list = traffic === 'repeated' ? repeated : topics(round * size, size);
  globalThis.gc();
  const start = performance.now();
  await run(list);
  times.push(((performance.now() - start) * 1e6) / size);
}

// The same topics for every contender, in the state that the timing left it in.
hits.fill(0);
await run(traffic === 'repeated' ? pool : topics(1e7, REPEATED_TOPICS));

console.log(
  JSON.stringify({
    nanoseconds: Math.min(...times.slice(WARM_UP_ROUNDS)),
    handlersPerEvent: hits.reduce((sum, count) => sum + count) / REPEATED_TOPICS,
    checksum: createHash('sha256').update(hits).digest('hex'),
  }),
);
