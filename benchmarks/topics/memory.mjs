// Prints as JSON the heap in use, in kB, after each tenth of a million operations.
import { dispatcher } from 'ngxs-entities/dispatcher';
import { patterns, topic } from './workload.mjs';

const topics = dispatcher();
const handler = () => undefined;
const { signal } = new AbortController();
patterns().forEach((pattern) => topics.on(pattern, handler));

const operation = {
  'distinct topics': (id) => topics.publish(topic(id), id, { retain: true }),
  'subscribe and unsubscribe pairs': (id) => topics.on(`${id}.*.#`, handler, { signal }).off(),
}[process.argv[2]];

const samples = [];
for (let id = 1; id <= 1e6; id++) {
  operation(id);
  if (id % 1e5 === 0) {
    globalThis.gc();
    samples.push(Math.round(process.memoryUsage().heapUsed / 1024));
  }
}
console.log(JSON.stringify(samples));
