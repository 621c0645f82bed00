import { VERBS } from '../actions/entity-action-type';
import { checkInteger, failure } from '../model/errors';
import { IdStrategy } from '../model/id-strategy';
import { declareHandlers, trackInstance } from '../ngxs-internals';
import type { Context, SelfHandled } from '../actions/run-action';
import { setups, StateSetup } from '../model/state-setup';

/** Keys the one handler of all actions that have no method. */
const HANDLE = Symbol();

/** Checks a new state's options, and has NGXS send each action to its method in `methods`, if any. */
export function registerState<T>(
  instance: object,
  methods: object,
  generator: object,
  setup: StateSetup<T>,
): void {
  const { stateClass, state, idKey, maxSize, schema } = setup;
  if (typeof idKey === 'function' && !(generator instanceof IdStrategy.EntityIdGenerator)) {
    throw failure('INVALID_ARGUMENT', 'An id function works only with EntityIdGenerator', state);
  }
  if (maxSize !== undefined) checkInteger(maxSize, 1, 'maxSize', state);
  if (schema && !schema['~standard'])
    throw failure('INVALID_ARGUMENT', 'schema is no Standard Schema', state);

  setups.set(instance, setup as StateSetup<unknown>);
  Object.defineProperty(instance, HANDLE, {
    value(context: Context, action: Partial<SelfHandled>) {
      if (action.ɵhandle) return action.ɵhandle(context, instance);
      throw failure('FOREIGN_ACTION', 'This action must be an instance of its class', setup.state);
    },
    writable: true,
  });
  declareHandlers(
    stateClass,
    VERBS.map((verb) => [verb, Object.hasOwn(methods, verb) ? verb : HANDLE]),
  );
  trackInstance(stateClass, instance);
}
