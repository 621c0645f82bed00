// Measures the built package in Chromium, beside @ngxs/storage-plugin. Run `npm run build` first.
import { deepStrictEqual } from 'node:assert';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { servePage } from './serve.mjs';

const OURS = 'ngxs-entities/persistence';
const RELEASED = 'version 1.0.0';
const PEERS = ['@ngxs/storage-plugin, plain state', '@ngxs/storage-plugin, EntityState'];
const FLOOR = 'nothing stored';
const EDIT_ROWS = 10_000;
const BULK_ROWS = 100_000;
const EDITS_A_WRITE = 10;
const ROUNDS = 5;
const EDIT_ROUNDS = 5;
/** Long enough for a compaction that waits until the edits have paused. */
const AFTERMATH_MS = 3000;
const SCENARIOS = { 'each saved alone': true, 'one after another': false };
const [SAVE, LOAD, RELOAD] = ['first save', 'load', 'load after 100,000 edits'];
const [RAW_SAVE, RAW_LOAD] = ['raw blocks, save', 'raw blocks, load'];

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const round = (value) => Number(value.toPrecision(3));

/** A tab, with a clock of its main thread's CPU time that counts every task, IndexedDB's too. */
async function openTab(context, url) {
  const page = await context.newPage();
  await page.goto(url);
  const devTools = await context.newCDPSession(page);
  await devTools.send('Performance.enable', { timeDomain: 'threadTicks' });
  const clock = async () =>
    (await devTools.send('Performance.getMetrics')).metrics.find(
      ({ name }) => name === 'ThreadTime',
    ).value * 1000;
  const call = (method, ...args) =>
    page.evaluate(([method, args]) => globalThis.bench[method](...args), [method, args]);
  const timed = async (method, ...args) => {
    const before = await clock();
    const ms = await call(method, ...args);
    return { ms, mainThreadMs: (await clock()) - before };
  };
  return { call, clock, timed, close: () => page.close() };
}

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
async function measureEdits(open, contenders) {
  const start = async (contender) => {
    const tab = await open(contender === RELEASED ? '/released' : '/built');
    await tab.call('start', contender === RELEASED ? OURS : contender, contender);
    return tab;
  };
  const runs = [];
  for (const contender of contenders) {
    const tab = await start(contender);
    await tab.call('fill', EDIT_ROWS);
    // A turn of ours is long enough to call for a compaction.
    runs.push({ contender, tab, count: PEERS.includes(contender) ? 10 : 11_000, samples: {} });
  }
  for (const [scenario, alone] of Object.entries(SCENARIOS)) {
    for (const { tab, count } of runs) await tab.call('edit', count / 5, alone);
    await sleep(AFTERMATH_MS);
    for (let turn = 0; turn < EDIT_ROUNDS; turn++) {
      // A tab's clock runs for the whole round, so that work which it puts off counts too.
      const before = await Promise.all(runs.map(({ tab }) => tab.clock()));
      for (const { tab, count } of runs) await tab.call('edit', count, alone);
      await sleep(AFTERMATH_MS);
      for (const [at, { tab, count, samples }] of runs.entries())
        (samples[scenario] ??= []).push((((await tab.clock()) - before[at]) * 1000) / count);
    }
  }

  const microseconds = {};
  for (const { contender, tab, samples } of runs) {
    microseconds[contender] = mapValues(samples, (values) => round(median(values)));
    if (contender !== FLOOR) {
      const reopened = await start(contender);
      deepStrictEqual(await reopened.call('digest'), await tab.call('digest'), contender);
      await reopened.close();
    }
    await tab.close();
  }
  return microseconds;
}

async function measureBulk(open) {
  const samples = {};
  const inNewTab = async (work) => {
    const tab = await open('/built');
    const result = await work(tab);
    await tab.close();
    return result;
  };
  const sample = async (label, work) => (samples[label] ??= []).push(await inNewTab(work));
  const load = (name, digest) => async (tab) => {
    const time = await tab.timed('start', OURS, name);
    deepStrictEqual(await tab.call('digest'), digest, name);
    return time;
  };

  // The tab closes as soon as its last edit is saved, so the loads meet what it has not compacted.
  const edited = await inNewTab(async (tab) => {
    await tab.call('start', OURS, 'edited');
    await tab.call('fill', BULK_ROWS);
    await tab.call('editAll', EDITS_A_WRITE);
    return tab.call('digest');
  });
  for (let turn = 0; turn < ROUNDS; turn++) {
    await sample(RAW_SAVE, (tab) => tab.timed('saveBlocks', `raw-${turn}`, BULK_ROWS));
    await sample(SAVE, async (tab) => {
      await tab.call('start', OURS, `large-${turn}`);
      return tab.timed('fill', BULK_ROWS);
    });
    await sample(RAW_LOAD, (tab) => tab.timed('loadBlocks', `raw-${turn}`, BULK_ROWS));
    await sample(LOAD, load(`large-${turn}`, [BULK_ROWS, 0]));
    await sample(RELOAD, load('edited', edited));
  }
  return mapValues(samples, (runs) => ({
    ms: round(median(runs.map(({ ms }) => ms))),
    mainThreadMs: round(median(runs.map(({ mainThreadMs }) => mainThreadMs))),
  }));
}

function targetsOf(edits, bulk) {
  const target = (name, value, limit) => ({
    name,
    value: round(value),
    limit,
    met: value <= limit,
  });
  return [
    ...Object.keys(SCENARIOS).flatMap((scenario) => {
      const cost = (contender) => edits[contender][scenario];
      const cheapestPeer = Math.min(...PEERS.map(cost));
      return [
        target(`edit / @ngxs/storage-plugin, ${scenario}`, cost(OURS) / cheapestPeer, 0.01),
        target(`edit / ${RELEASED}, ${scenario}`, cost(OURS) / cost(RELEASED), 1),
      ];
    }),
    target(`${SAVE}, in seconds`, bulk[SAVE].ms / 1000, 1),
    target(`${LOAD}, in seconds`, bulk[LOAD].ms / 1000, 0.8),
    target(`${RELOAD} / ${LOAD}`, bulk[RELOAD].ms / bulk[LOAD].ms, 2),
  ];
}

const server = await servePage();
// A profile on disk: a private window keeps IndexedDB in memory.
const profile = mkdtempSync(join(tmpdir(), 'ngxs-entities-'));
const context = await chromium.launchPersistentContext(profile, launchOptions());
try {
  const open = (path) => openTab(context, server.url + path);
  const editMicroseconds = await measureEdits(open, [OURS, RELEASED, ...PEERS, FLOOR]);
  const bulk = await measureBulk(open);
  const timesRaw = {
    [SAVE]: round(bulk[SAVE].ms / bulk[RAW_SAVE].ms),
    [LOAD]: round(bulk[LOAD].ms / bulk[RAW_LOAD].ms),
  };
  const targets = targetsOf(editMicroseconds, bulk);

  console.log(`Persistence: µs of main thread for one edit at ${EDIT_ROWS} rows, saving included`);
  console.table(editMicroseconds);
  console.log(`${BULK_ROWS} rows`);
  console.table(bulk);
  console.log('Times raw blocks', timesRaw);
  console.table(targets);

  const machine = {
    cpu: cpus()[0].model,
    cores: cpus().length,
    chromium: context.browser().version(),
  };
  const report = {
    machine,
    editRows: EDIT_ROWS,
    editMicroseconds,
    bulkRows: BULK_ROWS,
    bulk,
    timesRaw,
    targets,
  };
  const results = join(import.meta.dirname, '../results');
  mkdirSync(results, { recursive: true });
  writeFileSync(join(results, 'persistence.json'), `${JSON.stringify(report, null, 2)}\n`);
} finally {
  await context.close();
  server.close();
  rmSync(profile, { recursive: true, force: true });
}
