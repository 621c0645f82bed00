import { Model } from '../model/entity-state-model';
import { contentsOf } from '../model/model-table';
import { hasDictionary } from '../model/plain-forms';
import { StateSetup } from '../model/state-setup';

/** Below this, building the dictionary takes well under a millisecond. */
const LARGE = 5000;
const WRITES_IN_A_ROW = 5;

/** For each state, how many versions in a row had their dictionary built. It stops at the warning. */
const streaks = new WeakMap<object, number>();

/** Warns, once for a state, when write after write pays for building a large dictionary. */
export function watchForRebuilds(
  setup: StateSetup<unknown>,
  before: Model<unknown> | undefined,
  after: Model<unknown>,
): void {
  const streak = streaks.get(setup) ?? 0;
  if (streak === WRITES_IN_A_ROW) return;
  const contents = contentsOf(before);
  if (contents.key === contentsOf(after).key) return;

  const size = contents.table.size + contents.unlisted.size;
  const next = size >= LARGE && hasDictionary(contents) ? streak + 1 : 0;
  streaks.set(setup, next);
  if (next < WRITES_IN_A_ROW) return;
  console.warn(
    `ngxs-entities: the \`entities\` dictionary of state "${setup.state}" is built anew after each ` +
      `write, for all ${size} rows. Reading \`state.entities\` or \`entitiesMap\` does that, and so ` +
      "do spreading the model, NGXS's `patch` operator, writes to a child state and plugins that " +
      'serialise the state. Read with `entitySelectors(State).byId(id)`, and write with ' +
      '`ctx.patchState`, `patchEntityState` or `entityOperator`.',
  );
}
