import { EntityStateClass } from './entity-state-class';
import { Model } from './entity-state-model';
import { describe, failure } from './errors';
import { WriteRules } from './write-rules';

/** What an `EntityState` knows of itself. It is kept apart, since subclasses own every member name. */
export interface StateSetup<T> extends WriteRules<T> {
  readonly stateClass: EntityStateClass;
  readonly state: string;
  /** The entity's own id, or a new one if it has none. */
  presentOrNewId(entity: Partial<T>, model: Model<T>): unknown;
}

export const setups = new WeakMap<object, StateSetup<unknown>>();

export function setupOf<T>(instance: object): StateSetup<T> {
  const setup = setups.get(instance);
  if (setup) return setup as StateSetup<T>;
  throw failure(
    'NOT_REGISTERED',
    `Expected an instance of an EntityState, not ${describe(instance)}`,
    undefined,
  );
}
