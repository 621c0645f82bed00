import { play } from './play';
import { randomScript } from './script';
import { explain } from './shrink';

// SIM_SEEDS=20000            how many seeds
// SIM_FIRST=301              the first of them
// SIM_SETTINGS='{"tabs":1}'  settings that every run has
// SIM_WITHOUT=wipe,reload    kinds of step that no run has
// SIM_FAILURES=5             how many failures to shrink before it stops
const { env } = process;
export const seeds = Number(env['SIM_SEEDS'] ?? 160);
export const first = Number(env['SIM_FIRST'] ?? 1);
const maxFailures = Number(env['SIM_FAILURES'] ?? 1);

export const scriptOf = (seed: number) =>
  randomScript(seed, JSON.parse(env['SIM_SETTINGS'] ?? '{}'), env['SIM_WITHOUT']?.split(','));

/** Plays the seeds that the environment names, and yields each failure, shrunk and in words. */
export async function* failures() {
  for (let seed = first, found = 0; seed < first + seeds && found < maxFailures; seed++) {
    const script = scriptOf(seed);
    const result = await play(script);
    if (!result.violation) continue;
    found++;
    yield await explain(script, result);
  }
}
