import { play, Result } from './play';
import { Script } from './script';
import { MILD, Settings } from './settings';

/** Drops steps and softens settings for as long as the same rule is broken, and tells what is left. */
export async function explain(script: Script, result: Result) {
  const { rule } = result.violation!;
  const keepIfFailing = async (simpler: Script) => {
    const outcome = await play(simpler);
    if (outcome.violation?.rule !== rule) return false;
    [script, result] = [simpler, outcome];
    return true;
  };

  for (let before; before !== script;) {
    before = script;
    for (const size of [16, 4, 2, 1])
      for (let at = script.steps.length - size; at >= 0; at -= size) {
        const steps = script.steps.filter((_, index) => index < at || index >= at + size);
        await keepIfFailing({ ...script, steps });
      }
    for (const [key] of unusual(script.settings))
      await keepIfFailing({ ...script, settings: { ...script.settings, [key]: MILD[key] } });
  }

  return [
    `Seed ${script.seed}, shrunk, with ${JSON.stringify(Object.fromEntries(unusual(script.settings)))}`,
    ...result.story.map((line, at) => `  ${at + 1}. ${line}`),
    result.violation!.message,
  ].join('\n');
}

const unusual = (settings: Settings) =>
  (Object.entries(settings) as [keyof Settings, unknown][]).filter(
    ([key, value]) => value !== MILD[key],
  );
