import {
  checkInteger,
  type Context,
  declareHandlers,
  failure,
  Fields,
  type SelfHandled,
  setups,
  StateSetup,
  trackInstance,
} from 'ngxs-entities/internals';
import { METHOD_VERBS, SELF_HANDLED_VERBS } from '../actions/verbs';
import { IdStrategy } from './id-strategy';

/** Keys the one handler of all actions that have no method. */
const HANDLE = Symbol();

/** Checks a new state's options, and has NGXS send each action to its handler. */
export function registerState<T>(instance: object, generator: object, setup: StateSetup<T>): void {
  const { stateClass, state, idKey, maxSize, schema } = setup;
  if (typeof idKey === 'function' && !(generator instanceof IdStrategy.EntityIdGenerator)) {
    const hint =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? '. An id function works only with EntityIdGenerator'
        : '';
    throw failure('INVALID_ARGUMENT', `Invalid idKey${hint}`, state);
  }
  if (maxSize !== undefined) checkInteger(maxSize, 1, 'maxSize', state);
  if (schema && !schema['~standard']) {
    const hint = typeof ngDevMode === 'undefined' || ngDevMode ? '. It is no Standard Schema' : '';
    throw failure('INVALID_ARGUMENT', `Invalid schema${hint}`, state);
  }

  setups.set(instance, setup as StateSetup<unknown>);
  (instance as Fields)[HANDLE] = (context: Context, action: Partial<SelfHandled>): unknown => {
    if (action.ɵhandle) return action.ɵhandle(context, instance);
    const hint =
      typeof ngDevMode === 'undefined' || ngDevMode ? '. It must be an instance of its class' : '';
    throw failure('FOREIGN_ACTION', `Invalid action${hint}`, setup.state);
  };
  declareHandlers(stateClass, [
    ...METHOD_VERBS.map((verb) => [verb, verb] as const),
    ...SELF_HANDLED_VERBS.map((verb) => [verb, HANDLE] as const),
  ]);
  trackInstance(stateClass, instance);
}
