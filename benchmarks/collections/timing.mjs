const WARM_UP_MS = 400;
const WARM_CALLS = 25_000;
const MEASURE_MS = 400;
const LEAST_SAMPLES = 5;
/** Work so slow that five samples would pass this gets fewer. */
const LONGEST_MS = 1500;

/**
 * Calls `sample` for a warm-up and then for a measured stretch. It returns the milliseconds of one
 * operation. There is a 99th percentile only where there are 100 samples to take it from.
 */
export async function measure(sample) {
  const collect = async (duration, least) => {
    const times = [];
    const start = performance.now();
    while (performance.now() - start < (times.length < least ? LONGEST_MS : duration)) {
      times.push(sample());
      // Some contenders leave clean-up to a microtask.
      await undefined;
    }
    return Float64Array.from(times).sort();
  };
  // Collecting what the set-up left would otherwise slow the first seconds of quick work.
  globalThis.gc?.();
  const warmUp = await collect(WARM_UP_MS, 1);
  // Quick work is warm only once the engine has optimised it, which goes by the number of calls.
  if (warmUp.length > 1000) await collect(0, WARM_CALLS - warmUp.length);
  const times = await collect(MEASURE_MS, LEAST_SAMPLES);
  const at = (share) => Number(times[Math.floor(times.length * share)].toPrecision(3));
  return { median: at(0.5), p99: times.length < 100 ? undefined : at(0.99), samples: times.length };
}

export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}
