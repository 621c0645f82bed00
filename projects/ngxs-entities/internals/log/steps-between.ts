import { Model } from '../model/entity-state-model';
import { Step, takeTrail } from '../model/intent';
import { contentsOf, tableOf } from '../model/model-table';
import { declaredDefaults } from '../store/declared-defaults';
import { sameValue } from './rows/same-value';
import { StateLog } from './state-log';

function isAtStart<T>({ setup }: StateLog<T>, model: Model<T>): boolean {
  if (tableOf(model).size) return false;
  const defaults = declaredDefaults(setup.stateClass, model);
  return (Object.keys(model) as (keyof Model<T>)[]).every(
    (field) =>
      ['entities', 'ids', 'lastUpdated'].includes(field) ||
      sameValue(model[field], defaults[field]),
  );
}

/**
 * Whether a write that we did not make took the state back to no rows and its defaults, as signing out does. A copy
 * of a state that is still at its start does not, or it would erase rows that have yet to load.
 */
function impliesReset<T>(
  log: StateLog<T>,
  before: Model<T>,
  after: Model<T>,
  outside: boolean,
): boolean {
  const keepsRows = tableOf(before) === tableOf(after);
  if ((keepsRows && !outside) || !isAtStart(log, after)) return false;
  return !isAtStart(log, before) || (!keepsRows && log.pending.size > 0);
}

/** The steps from one model to another. What left no trail is a step with no intents. */
export function stepsBetween<T>(
  log: StateLog<T>,
  before: Model<T>,
  after: Model<T>,
  outside: boolean,
): Step<T>[] {
  const steps = takeTrail(after);
  const [start, end] = [contentsOf(before), steps[0]?.before ?? contentsOf(after)];
  if (!steps.length && impliesReset(log, before, after, outside))
    return [{ before: start, after: end, intents: [{ kind: 'reset' }] }];
  return start.table === end.table ? steps : [{ before: start, after: end, intents: [] }, ...steps];
}
