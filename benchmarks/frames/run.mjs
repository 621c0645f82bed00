// Frame times of the demo's Flights page, built for production, at 5,000 events a second.
// `--no-build` measures the build that is already there.
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../integration/serve/chromium.mjs';
import { buildDemo, serveDemo } from '../../integration/serve/production.mjs';
import { recordFrames, startRecording, stopRecording, timeClick } from './in-page.mjs';

const VIEWPORT = { width: 1280, height: 900 };
const PHASES = [
  { name: 'filling to 20,000 rows', untilEvent: 20_000 },
  { name: 'filling to 100,000 rows', untilEvent: 100_000 },
  { name: 'at 100,000 rows', untilEvent: 150_000 },
  { name: 'at 100,000 rows, scrolling', untilEvent: 175_000, scrollBy: 120 },
];

/** Typed into the filter in each round. */
const KEYS = ['O', 'R', 'D', 'Backspace', 'Backspace', 'Backspace'];
const TYPING_ROUNDS = 5;
const KEY_GAP_MS = 150;
const FRAME_MS = 1000 / 60;

const round = (value) => Math.round(value * 10) / 10;

function summary({ gaps, events, rows }) {
  const sorted = gaps.toSorted((a, b) => a - b);
  const percentile = (share) => round(sorted[Math.ceil(sorted.length * share) - 1]);
  const seconds = gaps.reduce((sum, gap) => sum + gap) / 1000;
  return {
    rows,
    frames: gaps.length,
    medianMs: percentile(0.5),
    p95Ms: percentile(0.95),
    p99Ms: percentile(0.99),
    worstMs: percentile(1),
    eventsPerSecond: Math.round(events / seconds),
  };
}

/** The frames that were dropped in each round of typing a code and deleting it again. */
async function typeInFilter(page) {
  await page.getByLabel('From airport').focus();
  const rounds = [];
  while (rounds.length < TYPING_ROUNDS) {
    await page.evaluate(startRecording);
    for (const key of KEYS) {
      await page.keyboard.press(key);
      await page.waitForTimeout(KEY_GAP_MS);
    }
    const gaps = await page.evaluate(stopRecording);
    const dropped = gaps.map((gap) => Math.max(Math.round(gap / FRAME_MS) - 1, 0));
    rounds.push({
      inAll: dropped.reduce((sum, count) => sum + count),
      inARow: Math.max(...dropped),
    });
  }
  return { keys: KEYS.length, rounds };
}

async function measure(page, url) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Performance.enable');
  const scriptSeconds = async () =>
    (await devTools.send('Performance.getMetrics')).metrics.find(
      ({ name }) => name === 'ScriptDuration',
    ).value;

  await page.goto(`${url}/flights`);
  await page.getByRole('rowgroup').getByRole('row').first().waitFor();
  await page.getByRole('radio', { name: '5,000' }).click();

  const phases = {};
  for (const phase of PHASES) {
    const before = await scriptSeconds();
    const frames = summary(await page.evaluate(recordFrames, phase));
    const scriptMs = ((await scriptSeconds()) - before) * 1000;
    phases[phase.name] = { ...frames, scriptMsPerFrame: round(scriptMs / frames.frames) };
  }

  // From here on, each step filters and sorts all the rows anew, while the events go on.
  const typing = await typeInFilter(page);
  const clickToFrameMs = {};
  for (const [name, control] of Object.entries({
    'sort by a number': page.getByRole('button', { name: 'Miles' }),
    'sort by airport name': page.getByRole('button', { name: 'Airport', exact: true }),
    'filter by status': page.getByRole('radio', { name: 'Delayed' }),
  })) {
    clickToFrameMs[name] = round(await control.evaluate(timeClick));
  }
  return { phases, typing, clickToFrameMs };
}

if (!process.argv.includes('--no-build')) buildDemo();
const demo = await serveDemo();
const browser = await chromium.launch(launchOptions());
try {
  const { phases, typing, clickToFrameMs } = await measure(
    await browser.newPage({ viewport: VIEWPORT }),
    demo.url,
  );
  console.log('Flights page: time between frames, where 16.7 ms is 60 frames a second');
  console.table(phases);
  console.log(`Frames dropped while typing ${typing.keys} keys into the filter`);
  console.table(typing.rounds);
  console.log('From a click to the next frame at 100,000 rows, in ms');
  console.table(clickToFrameMs);

  const machine = {
    cpu: cpus()[0].model,
    cores: cpus().length,
    chromium: browser.version(),
    loadAverage: round(loadavg()[0]),
  };
  const results = new URL('../results/', import.meta.url);
  mkdirSync(results, { recursive: true });
  writeFileSync(
    new URL('frames.json', results),
    `${JSON.stringify({ machine, viewport: VIEWPORT, phases, typing, clickToFrameMs }, null, 2)}\n`,
  );
} finally {
  await browser.close();
  await demo.close();
}
