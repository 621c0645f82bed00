// What happens to each write in development. Production builds leave this file out.
import { Model } from '../model/entity-state-model';
import { freezeModel } from '../model/freeze-model';
import { StateSetup } from '../model/state-setup';
import { watchForRebuilds } from './rebuild-hint';

/** Call this, behind `ngDevMode`, on a model that is about to go into the store. It returns `after`. */
export function readyForStore<M extends Model<unknown>>(
  setup: StateSetup<unknown>,
  before: M | undefined,
  after: M,
): M {
  if (after === before) return after;
  watchForRebuilds(setup, before, after);
  if (setup.developmentMode) freezeModel(before, after);
  return after;
}
