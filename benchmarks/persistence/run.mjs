// Measures the built package in Chromium, beside @ngxs/storage-plugin. Run `npm run build` first.
import { deepStrictEqual, strictEqual } from 'node:assert';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { servePage } from './serve.mjs';

const OURS = 'ngxs-entities/persistence';
const PEERS = ['@ngxs/storage-plugin, plain state', '@ngxs/storage-plugin, EntityState'];
const FLOOR = 'nothing stored';
const EDIT_ROWS = 10_000;
const HYDRATE_ROWS = 100_000;
const ROUNDS = 5;
const SCENARIOS = { 'each saved alone': true, 'one after another': false };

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
  return { call, timed, close: () => page.close() };
}

async function measureEdits(open, contender) {
  const tab = await open();
  await tab.call('start', contender, contender);
  await tab.call('fill', EDIT_ROWS);
  const count = PEERS.includes(contender) ? 10 : 400;
  const microseconds = {};
  for (const [scenario, alone] of Object.entries(SCENARIOS)) {
    await tab.call('edit', count, alone);
    const samples = [];
    while (samples.length < ROUNDS)
      samples.push((await tab.timed('edit', count, alone)).mainThreadMs);
    microseconds[scenario] = round((median(samples) * 1000) / count);
  }

  if (contender !== FLOOR) {
    const reopened = await open();
    await reopened.call('start', contender, contender);
    deepStrictEqual(await reopened.call('digest'), await tab.call('digest'), contender);
    await reopened.close();
  }
  await tab.close();
  return microseconds;
}

async function measureHydration(open) {
  const writer = await open();
  await writer.call('start', OURS, 'large');
  const firstSave = await writer.timed('fill', HYDRATE_ROWS);
  await writer.close();

  const samples = [];
  while (samples.length < ROUNDS) {
    const tab = await open();
    samples.push(await tab.timed('start', OURS, 'large'));
    strictEqual((await tab.call('digest'))[0], HYDRATE_ROWS);
    await tab.close();
  }
  const summary = (runs) => ({
    ms: round(median(runs.map(({ ms }) => ms))),
    mainThreadMs: round(median(runs.map(({ mainThreadMs }) => mainThreadMs))),
  });
  return { hydrate: summary(samples), 'first save': summary([firstSave]) };
}

const server = await servePage();
// A profile on disk: a private window keeps IndexedDB in memory.
const profile = mkdtempSync(join(tmpdir(), 'ngxs-entities-'));
const context = await chromium.launchPersistentContext(profile, launchOptions());
try {
  const open = () => openTab(context, server.url);
  const editMicroseconds = {};
  for (const contender of [OURS, ...PEERS, FLOOR])
    editMicroseconds[contender] = await measureEdits(open, contender);
  const bulk = await measureHydration(open);

  const targets = Object.keys(SCENARIOS).map((scenario) => {
    const cheapestPeer = Math.min(...PEERS.map((peer) => editMicroseconds[peer][scenario]));
    const value = round(editMicroseconds[OURS][scenario] / cheapestPeer);
    const name = `edit / @ngxs/storage-plugin, ${scenario}`;
    return { name, value, limit: 0.01, met: value <= 0.01 };
  });

  console.log(`Persistence: µs of main thread for one edit at ${EDIT_ROWS} rows, saving included`);
  console.table(editMicroseconds);
  console.log(`${HYDRATE_ROWS} rows`);
  console.table(bulk);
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
    bulkRows: HYDRATE_ROWS,
    bulk,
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
