import { EntityStateClass } from '../model/entity-state-class';
import { defaultEntityState, Model } from '../model/entity-state-model';
import { withIntents } from '../model/intent';
import { asFound } from '../model/model-table';
import { Fields } from '../model/plain-object';
import { childNames, defaultsOf } from '../ngxs-internals';

/** The model that `Reset` gives. Child states live inside their parent's model, and stay. */
export function declaredDefaults<M extends Model<unknown>>(state: EntityStateClass, current: M): M {
  const model: object = { ...defaultEntityState(defaultsOf(state)), lastUpdated: Date.now() };
  for (const name of childNames(state)) (model as Fields)[name] = current[name as keyof M];
  return asFound(model as M);
}

/** The work of `Reset`. */
export function resetModel<M extends Model<unknown>>(state: EntityStateClass, model: M): M {
  return withIntents(model, declaredDefaults(state, model), [{ kind: 'reset' }]);
}
