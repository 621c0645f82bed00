const WARM_UP_MS = 1000;
const MEASURE_MS = 2000;
const LEAST_SAMPLES = 5;
const TURN_MS = 25;

export const median = (times) => times.toSorted((a, b) => a - b)[times.length >> 1];

async function takeTurn(prepare, times) {
  const end = performance.now() + TURN_MS;
  do {
    const work = prepare();
    const start = performance.now();
    work();
    // Some contenders leave part of the work to microtasks.
    await new Promise(process.nextTick);
    times.push(performance.now() - start);
  } while (performance.now() < end);
}

/**
 * The median milliseconds of each piece of work. They take turns, so that a slow spell of the
 * machine falls on all alike. Each is a function that prepares a sample and returns what to time.
 */
export async function inTurns(works) {
  const entries = Object.entries(works);
  const collect = async (duration, least) => {
    const times = entries.map(() => []);
    const end = performance.now() + duration;
    while (times.some(({ length }) => length < least) || performance.now() < end) {
      for (const [at, [, prepare]] of entries.entries()) await takeTurn(prepare, times[at]);
    }
    return times;
  };
  await collect(WARM_UP_MS, 1);
  const times = await collect(MEASURE_MS, LEAST_SAMPLES);
  return Object.fromEntries(entries.map(([name], at) => [name, median(times[at])]));
}

/** Imports a contender, with Angular linked and in production mode. */
export async function importContender(name) {
  globalThis.ngDevMode = false;
  await import('@angular/compiler');
  return import(`./contenders/${name}.mjs`);
}

/** Hands the figures to run.mjs. A contender's timers must not keep the process alive. */
export function finish(figures) {
  process.stdout.write(JSON.stringify(figures), () => process.exit());
}
