import { Add } from 'ngxs-entities';
import { Save } from 'ngxs-entities/sync';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { readyTab } from './full-tab';

useBrowserStorage();

/** How often the outcome of an unrelated action is looked at while this many saves are pending. */
async function looksAtAnOutcome(pending: number) {
  const tab = await readyTab([{ id: 'a', n: 0 }], { stored: false });
  for (let n = 0; n < pending; n++) tab.store.dispatch(new Save(tab.S, 'a', { n }));

  let looks = 0;
  const results = (tab.store as any)._internalStateOperations._dispatcher._actionResults;
  const next = results.next.bind(results);
  results.next = ({ action, ...outcome }: any) =>
    next(Object.defineProperty(outcome, 'action', { get: () => (looks++, action) }));
  tab.run(new Add(tab.S, { id: 'b' }));
  return looks;
}

it('does no work for pending writes when another action ends', async () => {
  const few = await looksAtAnOutcome(2);
  expect(few).toBeGreaterThan(0);
  expect(await looksAtAnOutcome(200)).toBe(few);
});
