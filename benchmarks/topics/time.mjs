// Times one contender on one shape of work, and prints the result as JSON.
import { createHash } from 'node:crypto';
import { contenders } from './contenders.mjs';
import { shapes } from './workload.mjs';

const WARM_UP_ROUNDS = 3;
const ROUNDS = 12;
const SLOW_NANOSECONDS = 80_000;
const CHECKED_EVENTS = 1000;
const LIVE_COMPONENTS = 50;

const [name, shapeName] = process.argv.slice(2);
const shape = shapes[shapeName];
const { on, send, awaited, spell = (pattern) => pattern } = await contenders[name]();
const standing = shape.patterns().map(spell);
const passing = shape.passing?.().map(spell) ?? [];
const hits = new Uint32Array(standing.length + passing.length);
const counter = (index) => () => void hits[index]++;
standing.forEach((pattern, index) => on(pattern, counter(index)));

const live = new Array(LIVE_COMPONENTS);
let turn = 0;

function replaceComponent() {
  const index = turn % passing.length;
  const slot = turn++ % LIVE_COMPONENTS;
  live[slot]?.off();
  live[slot] = on(passing[index], counter(standing.length + index));
}

function sendAll(list) {
  for (const topic of list) {
    if (passing.length) replaceComponent();
    send(topic, 1);
  }
}

async function awaitAll(list) {
  for (const topic of list) {
    if (passing.length) replaceComponent();
    await send(topic, 1);
  }
}

const run = awaited ? awaitAll : sendAll;
const topics = (from, length) => Array.from({ length }, (_, index) => shape.topic(from + index));
let sent = 0;

/** Nanoseconds for each of so many events. */
async function time(size) {
  const list = topics(sent, size);
  sent += size;
  globalThis.gc();
  const start = performance.now();
  await run(list);
  return ((performance.now() - start) * 1e6) / size;
}

// Whole thousands, so that every contender ends with the same subscriptions.
const size = (await time(1000)) > SLOW_NANOSECONDS ? 1000 : 20_000;
const times = [];
for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
  times.push(await time(size));
}

// The same topics for every contender, in the state that the timing left it in.
hits.fill(0);
await run(topics(1e7, CHECKED_EVENTS));

console.log(
  JSON.stringify({
    nanoseconds: Math.min(...times.slice(WARM_UP_ROUNDS)),
    handlersPerEvent: hits.reduce((sum, count) => sum + count) / CHECKED_EVENTS,
    checksum: createHash('sha256').update(hits).digest('hex'),
  }),
);
