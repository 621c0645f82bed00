const WARM_UP_MS = 500;
const MEASURE_MS = 500;
const LEAST_SAMPLES = 5;

/**
 * Calls `sample` for a warm-up and then for a measured stretch. It returns the milliseconds of one
 * operation. There is a 99th percentile only where there are 100 samples to take it from.
 */
export async function measure(sample) {
  const collect = async (duration, least) => {
    const times = [];
    for (
      const end = performance.now() + duration;
      times.length < least || performance.now() < end;
    ) {
      times.push(sample());
      // Some contenders leave clean-up to a microtask.
      await undefined;
    }
    return Float64Array.from(times).sort();
  };
  await collect(WARM_UP_MS, 1);
  const times = await collect(MEASURE_MS, LEAST_SAMPLES);
  const at = (share) => Number(times[Math.floor(times.length * share)].toPrecision(3));
  return { median: at(0.5), p99: times.length < 100 ? undefined : at(0.99), samples: times.length };
}

export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}
