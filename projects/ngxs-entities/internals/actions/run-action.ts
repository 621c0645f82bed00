import { StateContext } from '@ngxs/store';
import { Model } from '../model/entity-state-model';
import { asEntityError, failure } from '../model/errors';
import { patchEntityState } from '../model/model-table';
import { setupOf } from '../model/state-setup';
import { batchTarget, verbOf } from './entity-action';

export type Context<T = unknown> = StateContext<Model<T>>;
export type Handler = (context: Context, action: unknown) => unknown;

/**
 * An action that `EntityState` has no method for, since a new name could clash with a subclass's.
 * It brings its own handler, which also keeps that code out of apps that do not import it.
 */
export interface SelfHandled {
  ɵhandle(context: Context, instance: object): unknown;
}

/** The contexts that we made, as opposed to those of NGXS. */
export const redirected = new WeakSet<Context>();

/** A context like `base` whose writes, patches too, all go through `write`. */
export function redirect(
  base: Partial<Context>,
  getState: Context['getState'],
  write: (change: (model: Model<unknown>) => Model<unknown>) => void,
  dispatch: Context['dispatch'],
): Context {
  const context = {
    ...base,
    getState,
    setState: (value) => write(typeof value === 'function' ? value : () => value),
    patchState: (fields) => write(patchEntityState(fields)),
    dispatch,
  } as Context;
  redirected.add(context);
  return context;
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
