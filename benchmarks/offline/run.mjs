// Queues writes in Chromium without a network, and drains them. Run `npm run build` first.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { openBareTab } from '../../integration/e2e/offline/bare-tab.mjs';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { serve } from './serve.mjs';

const [SMALL, LARGE] = [1000, 10_000];
const KINDS = {
  'saves of distinct rows': { rows: (count) => count, drains: true },
  creates: { rows: () => 0, drains: true },
  // They go one at a time, which would take as long as all the rest.
  'saves of one row': { rows: () => 1, drains: false },
};
const WARM_UP = 3000;
const WRITES_A_LOT = 10;
/** How many edits are timed at each end of the large queue. */
const EDITS = 1000;
const LINEAR_LIMIT = 12;
const EDIT_LIMIT = 1.25;
const LINEAR = {
  queueMs: 'queue',
  megabytes: 'heap',
  reloadMs: 'reload',
  drainMs: 'drain',
  drainMainThreadMs: 'drain, main thread',
};

const round = (value) => Number(value.toPrecision(3));

async function openTab(browser, url) {
  const { send, evaluate, close } = await openBareTab(browser, url);
  await send('Performance.enable', { timeDomain: 'threadTicks' });
  const metric = async (wanted) =>
    (await send('Performance.getMetrics')).metrics.find(({ name }) => name === wanted).value;
  return {
    async close() {
      // Closing ends the offline state first, and a live page would start to send.
      await send('Page.navigate', { url: 'about:blank' });
      await close();
    },
    call: (method, ...args) =>
      evaluate(([method, args]) => globalThis.bench[method](...args), [method, args]),
    async setOffline(offline) {
      await send('Network.enable');
      const unthrottled = { latency: 0, downloadThroughput: -1, uploadThroughput: -1 };
      await send('Network.emulateNetworkConditions', { offline, ...unthrottled });
      // Or each request would be recorded.
      if (!offline) await send('Network.disable');
    },
    mainThreadMs: async () => (await metric('ThreadTime')) * 1000,
    async megabytes() {
      await send('HeapProfiler.collectGarbage');
      return (await metric('JSHeapUsedSize')) / 1e6;
    },
  };
}

async function elapsed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Leaves the tab offline, with so many writes waiting. */
async function measureQueue(tab, kind, count) {
  const prepare = async () => {
    await tab.setOffline(false);
    await tab.call('fetchAll');
    await tab.setOffline(true);
  };
  await tab.call('start');
  // Warm, so that compiling does not make the start of the queue look dear.
  await prepare();
  await tab.call('queue', kind, 0, WARM_UP, WRITES_A_LOT);
  await tab.call('wipe');
  await prepare();

  const empty = await tab.megabytes();
  const editMicroseconds = [];
  const queueMs = await elapsed(async () => {
    for (let from = 0; from < count; from += EDITS) {
      const before = await tab.mainThreadMs();
      await tab.call('queue', kind, from, from + EDITS, WRITES_A_LOT);
      editMicroseconds.push((((await tab.mainThreadMs()) - before) * 1000) / EDITS);
    }
  });
  return { queueMs, megabytes: (await tab.megabytes()) - empty, editMicroseconds };
}

async function measureDrain(tab, { applied, rows }, count) {
  const before = await tab.mainThreadMs();
  const drainMs = await elapsed(async () => {
    await tab.setOffline(false);
    await tab.call('drained');
  });
  const drainMainThreadMs = (await tab.mainThreadMs()) - before;
  deepStrictEqual([applied.length, new Set(applied).size], [count, count]);
  deepStrictEqual(await tab.call('rows'), rows);
  return { drainMs, drainMainThreadMs };
}

async function measure(browser, kind, count) {
  // Its port makes it a new origin, with empty storage.
  const server = await serve(KINDS[kind].rows(count));
  try {
    const first = await openTab(browser, server.url);
    const queued = await measureQueue(first, kind, count);
    const shown = await first.call('rows');
    await first.close();

    const next = await openTab(browser, server.url);
    await next.setOffline(true);
    const reloadMs = await next.call('start');
    strictEqual(await next.call('waiting'), count);
    deepStrictEqual(await next.call('rows'), shown);

    const drained = KINDS[kind].drains && (await measureDrain(next, server, count));
    await next.close();
    return { ...queued, reloadMs, ...drained };
  } finally {
    await server.close();
  }
}

function targetsOf(kind, { [SMALL]: small, [LARGE]: large }) {
  const target = (name, value, limit) => ({ name, value, limit, met: value <= limit });
  const edits = large.editMicroseconds;
  return [
    ...Object.entries(LINEAR)
      .filter(([figure]) => figure in large)
      .map(([figure, name]) =>
        target(`${kind}, ${name}: 10,000 / 1,000`, large[figure] / small[figure], LINEAR_LIMIT),
      ),
    target(`${kind}, an edit: at the end / at the start`, edits.at(-1) / edits[0], EDIT_LIMIT),
  ];
}

const browser = await chromium.launch(launchOptions());
try {
  const queues = {};
  for (const kind of Object.keys(KINDS)) {
    queues[kind] = {};
    for (const count of [SMALL, LARGE]) queues[kind][count] = await measure(browser, kind, count);
    console.log(`Offline: ${kind}`);
    console.table(queues[kind], Object.keys(LINEAR));
  }
  const targets = Object.entries(queues).flatMap(([kind, sizes]) => targetsOf(kind, sizes));
  console.table(targets);

  const machine = {
    cpu: cpus()[0].model,
    cores: cpus().length,
    chromium: browser.version(),
  };
  const report = JSON.stringify(
    { machine, queues, targets },
    (_, value) => (typeof value === 'number' ? round(value) : value),
    2,
  );
  const results = join(import.meta.dirname, '../results');
  mkdirSync(results, { recursive: true });
  writeFileSync(join(results, 'offline.json'), `${report}\n`);
} finally {
  await browser.close();
}
