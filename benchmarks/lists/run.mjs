// Measures the built package: a write beside few and many cached lists. Run `npm run build` first.
import { strictEqual } from 'node:assert';
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';

globalThis.ngDevMode = false;
await import('@angular/compiler');
const { PAGE_SIZE, screenWith } = await import('./screen.mjs');

const [FEW, MANY] = [1, 1000];
const LIMIT = 1.25;
const WARM_UP_ROUNDS = 10;
const ROUNDS = 40;
const WRITES = 50;
/** Long enough for the list on show to be fetched again, as it is after each burst. */
const PAUSE = 40;

let serial = 0;
const refusal = { status: 422, message: 'Refused' };
const scenarios = {
  'save, confirmed'({ facade, render, reply }) {
    const id = ++serial % PAGE_SIZE;
    facade.save(id, { n: serial });
    strictEqual(render()[id].n, serial);
    reply().next({ id, n: serial });
  },
  'destroy, rolled back'({ facade, render, reply }) {
    facade.destroy(++serial % PAGE_SIZE);
    strictEqual(render().length, PAGE_SIZE - 1);
    reply().error(refusal);
  },
  'create and destroy, confirmed'({ facade, render, reply }) {
    const id = 1_000_000 + ++serial;
    facade.create({ n: 0 });
    strictEqual(render().length, PAGE_SIZE + 1);
    reply().next({ id, n: 0 });
    facade.destroy(id);
    reply().next();
  },
};

const round = (value) => Number(value.toPrecision(3));
const screens = [FEW, MANY].map((cached) => [cached, screenWith(cached)]);
const microseconds = {};
for (let turn = 0; turn < WARM_UP_ROUNDS + ROUNDS; turn++) {
  for (const [name, write] of Object.entries(scenarios)) {
    for (const [cached, screen] of screens.reverse()) {
      const start = performance.now();
      for (let count = 0; count < WRITES; count++) {
        write(screen);
        strictEqual(screen.render().length, PAGE_SIZE);
      }
      const time = round(((performance.now() - start) * 1000) / WRITES);
      const times = (microseconds[name] ??= {});
      if (turn >= WARM_UP_ROUNDS) times[cached] = Math.min(times[cached] ?? time, time);
    }
    await delay(PAUSE);
  }
}
for (const [, screen] of screens) screen.checkCacheAndEnd();

const targets = Object.entries(microseconds).map(([name, times]) => {
  const value = round(times[MANY] / times[FEW]);
  return { name: `${name}: 1,000 cached lists / 1`, value, limit: LIMIT, met: value <= LIMIT };
});
console.log('Lists: µs for a write and its settlement, in the best round, by cached lists');
console.table(microseconds);
console.table(targets);

const results = join(import.meta.dirname, '../results');
const machine = { cpu: cpus()[0].model, cores: cpus().length, node: process.version };
mkdirSync(results, { recursive: true });
writeFileSync(
  join(results, 'lists.json'),
  `${JSON.stringify({ machine, microseconds, targets }, null, 2)}\n`,
);
