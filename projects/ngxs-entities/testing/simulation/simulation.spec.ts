/**
 * Random scripts of tabs, storage and a server in virtual time. `search.ts` lists the environment
 * variables that choose other seeds, and `run.mjs` plays many of them faster.
 *
 * @jest-environment node
 */
import { play } from './play';
import { failures, first, scriptOf, seeds } from './search';

it(
  `keeps tabs, storage and the server in agreement for ${seeds} seeds from ${first}`,
  async () => {
    const found: string[] = [];
    for await (const failure of failures()) found.push(failure);
    if (found.length) throw new Error(found.join('\n\n'));
  },
  120_000 + seeds * 1000,
);

it('repeats a seed exactly', async () => {
  for (let seed = first; seed < first + 5; seed++) {
    const [once, again] = [await play(scriptOf(seed)), await play(scriptOf(seed))];
    expect(again.story).toEqual(once.story);
    expect(again.violation?.rule).toBe(once.violation?.rule);
  }
});
