import { EntityStateClass } from './entity-state-class';
import { describe, failure } from './errors';
import { WriteRules } from './write-rules';

/** What an `EntityState` knows of itself. It is kept apart, since subclasses own every member name. */
export interface StateSetup<T> extends WriteRules<T> {
  readonly stateClass: EntityStateClass;
  readonly state: string;
  /** Whether its store freezes what is written. */
  readonly developmentMode?: boolean;
  /** Whether `onUpdate` is the default one, which replaces a nested object whole. */
  mergesShallowly(): boolean;
}

export const setups = new WeakMap<object, StateSetup<unknown>>();

export function setupOf<T>(instance: object): StateSetup<T> {
  return setups.get(instance) as StateSetup<T>;
}

/** Like `setupOf`, for an object that a user gave. */
export function checkedSetupOf<T>(instance: object): StateSetup<T> {
  if (setups.has(instance)) return setupOf(instance);
  const message = `Expected an instance of an EntityState, not ${describe(instance)}`;
  throw failure('NOT_REGISTERED', message, undefined);
}
