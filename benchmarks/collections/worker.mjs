import { scenariosFor } from './scenarios.mjs';

/** Runs in a process of its own, and prints the results as JSON. */
export async function work(create) {
  const { size, idKind, scenarios } = JSON.parse(process.argv[2]);
  const all = scenariosFor(create, size, idKind);
  const results = {};
  for (const name of scenarios) results[name] = await all[name]();
  // A contender's timers must not keep the process alive.
  process.stdout.write(JSON.stringify(results), () => process.exit());
}
