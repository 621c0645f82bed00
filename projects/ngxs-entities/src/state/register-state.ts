import {
  checkInteger,
  type Context,
  declareHandlers,
  EntityActionType,
  failure,
  Fields,
  handlerContext,
  handleStoreActions,
  type SelfHandled,
  setups,
  StateSetup,
  trackInstance,
  wrapLifecycleHooks,
} from 'ngxs-entities/internals';
import { IdStrategy } from './id-strategy';

/** Keys the one handler of all actions that have no method. */
const HANDLE = Symbol();

/** Refuses a constructor's arguments that cannot work. */
export function checkSetup<T>(setup: StateSetup<T>, generator: object): void {
  const { state, idKey, maxSize, schema } = setup;
  if (typeof idKey === 'function' && !(generator instanceof IdStrategy.EntityIdGenerator)) {
    const message = 'Invalid idKey. An id function works only with EntityIdGenerator';
    throw failure('INVALID_ARGUMENT', message, state);
  }
  if (maxSize !== undefined) checkInteger(maxSize, 1, 'maxSize', state);
  if (schema && !schema['~standard'])
    throw failure('INVALID_ARGUMENT', 'Invalid schema. It is no Standard Schema', state);
}

/**
 * Has NGXS send each action to its handler. That is the method named as its verb, if `base` has
 * one: a subclass's own `upsert` is no handler of ours.
 */
export function registerState<T>(instance: object, base: object, setup: StateSetup<T>): void {
  setups.set(instance, setup as StateSetup<unknown>);
  (instance as Fields)[HANDLE] = (context: Context, action: Partial<SelfHandled>): unknown => {
    if (action.ɵhandle) return action.ɵhandle(context, instance);
    const message = 'Invalid action. It must be an instance of its class';
    throw failure('FOREIGN_ACTION', message, setup.state);
  };

  const contextFor = (given: Context, action?: unknown): Context =>
    handlerContext(instance, given, action);
  const handlers = Object.values(EntityActionType).map((verb) => ({
    verb,
    method: verb in base ? verb : HANDLE,
  }));
  declareHandlers(setup.stateClass, instance, handlers, contextFor);
  handleStoreActions();
  if (trackInstance(setup.stateClass, instance)) wrapLifecycleHooks(instance, contextFor);
}
