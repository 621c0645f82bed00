import { asEntityError, failure } from '../model/errors';
import { setupOf } from '../model/state-setup';
import { batchTarget, verbOf } from './entity-action';
import { Context } from './handler-context';

type Handler = (context: Context, action: unknown) => unknown;

/**
 * An action that `EntityState` has no method for, since a new name could clash with a subclass's.
 * It brings its own handler, which also keeps that code out of apps that do not import it.
 */
export interface SelfHandled {
  ɵhandle(context: Context, instance: object): unknown;
}

/** Calls the handler that a state has for one of its own actions, and returns what it returns. */
export function runAction(instance: object, context: Context, action: unknown): unknown {
  const { stateClass, state } = setupOf(instance);
  const verb = verbOf(action);
  if (!verb || batchTarget(action) !== stateClass) {
    throw failure(
      'FOREIGN_ACTION',
      `"${verb ?? typeof action}" is none of this state's own actions`,
      state,
    );
  }
  try {
    return 'ɵhandle' in (action as object)
      ? (action as SelfHandled).ɵhandle(context, instance)
      : (instance as Record<string, Handler>)[verb](context, action);
  } catch (cause) {
    throw asEntityError(cause, state);
  }
}
