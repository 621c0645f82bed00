import { EntityActionType } from '../actions/entity-action-type';
import { checkInteger, failure } from '../model/errors';
import { IdStrategy } from '../model/id-strategy';
import { declareHandlers, trackInstance } from '../ngxs-internals';
import { HANDLE_UNNAMED, handlerName } from './run-action';
import { setups, StateSetup } from './state-setup';
import { handleUnnamed } from './unnamed-handlers';

/** Checks a new state's options, and has NGXS send it its actions. */
export function registerState<T>(instance: object, generator: object, setup: StateSetup<T>): void {
  const { stateClass, state, idKey, maxSize, schema } = setup;
  if (typeof idKey === 'function' && !(generator instanceof IdStrategy.EntityIdGenerator)) {
    throw failure('INVALID_ARGUMENT', 'An id function works only with EntityIdGenerator', state);
  }
  if (maxSize !== undefined) checkInteger(maxSize, 1, 'maxSize', state);
  if (schema && !schema['~standard'])
    throw failure('INVALID_ARGUMENT', 'schema is no Standard Schema', state);

  setups.set(instance, setup as StateSetup<unknown>);
  Object.defineProperty(instance, HANDLE_UNNAMED, { value: handleUnnamed, writable: true });
  declareHandlers(
    stateClass,
    Object.values(EntityActionType).map((verb) => [verb, handlerName(verb)]),
  );
  trackInstance(stateClass, instance);
}
