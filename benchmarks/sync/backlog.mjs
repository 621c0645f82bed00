// Times many writes that are pending at once, from the first dispatch to the last answer.
import { strictEqual } from 'node:assert';
import { Rows, syncedStore } from './synced-store.mjs';

const { entitySelectors } = await import('ngxs-entities');
const { Create, Save, syncSelectors } = await import('ngxs-entities/sync');

const COUNTS = [1000, 10_000];
const ROUNDS = 3;
const times = (count, work) => {
  for (let n = 0; n < count; n++) work(n);
};

/** Each makes its writes, and returns the function that has the server answer them. */
const scenarios = {
  creates({ store, replies }, count) {
    times(count, (n) => store.dispatch(new Create(Rows, { title: 'New', n })));
    return () => times(count, (n) => replies[n].next({ id: `new-${n}`, title: 'New', n }));
  },
  'saves, each echoed by a push'({ store, replies, push }, count) {
    times(count, (n) => store.dispatch(new Save(Rows, `row-${n}`, { title: 'Saved' })));
    return () =>
      times(count, (n) => {
        push({ id: `row-${n}`, title: 'Saved', n });
        replies[n].next({ id: `row-${n}`, title: 'Saved', n });
      });
  },
  'saves of one row'({ store, replies }, count) {
    times(count, (n) => store.dispatch(new Save(Rows, 'row-0', { n })));
    return () => times(count, (n) => replies[n].next({ id: 'row-0', n, savedAt: n }));
  },
};

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function measure(scenario, count) {
  const app = syncedStore(COUNTS.at(-1));
  app.store.select(entitySelectors(Rows).range(0, 50)).subscribe();
  const before = heapUsed();
  let start = performance.now();
  const answer = scenario(app, count);
  let ms = performance.now() - start;
  const megabytes = (heapUsed() - before) / 1e6;
  start = performance.now();
  answer();
  ms += performance.now() - start;
  strictEqual(app.replies.length, count);
  strictEqual(app.store.selectSnapshot(syncSelectors(Rows).pendingIds).length, 0);
  strictEqual(app.store.selectSnapshot(Rows.error), undefined);
  return { ms, megabytes };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const results = {};
for (const [name, scenario] of Object.entries(scenarios)) {
  // Warm, so that compiling does not make the smaller count look dear.
  measure(scenario, 4000);
  const rounds = Array.from({ length: ROUNDS }, () =>
    COUNTS.map((count) => measure(scenario, count)),
  );
  const of = (at, figure) => median(rounds.map((round) => round[at][figure]));
  results[name] = {
    smallMs: of(0, 'ms'),
    largeMs: of(1, 'ms'),
    largeMegabytes: of(1, 'megabytes'),
  };
}
console.log(JSON.stringify(results));
