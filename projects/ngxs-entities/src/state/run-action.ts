import { StateContext } from '@ngxs/store';
import { batchTarget } from '../actions/batch';
import { bindingOf } from '../actions/entity-action';
import { Model } from '../model/entity-state-model';
import { asEntityError, failure } from '../model/errors';
import { patchEntityState } from '../model/model-table';
import { setupOf } from './state-setup';

export type Context<T = unknown> = StateContext<Model<T>>;
export type Handler = (context: Context, action: unknown) => unknown;

/** Keys the one handler of all actions that have no method: a name could clash with a subclass's. */
export const HANDLE_UNNAMED = Symbol();

/** The actions whose handlers are methods that a subclass may override. */
export const NAMED_VERBS = [
  'add',
  'createOrReplace',
  'update',
  'updateAll',
  'updateActive',
  'remove',
  'removeAll',
  'removeActive',
  'setLoading',
  'setError',
  'setActive',
  'clearActive',
  'reset',
  'goToPage',
  'setPageSize',
];

export function handlerName(verb: string): string | symbol {
  return NAMED_VERBS.includes(verb) ? verb : HANDLE_UNNAMED;
}

/** A context like `base` whose writes, patches too, all go through `write`. */
export function redirect(
  base: Partial<Context>,
  getState: Context['getState'],
  write: (change: (model: Model<unknown>) => Model<unknown>) => void,
  dispatch: Context['dispatch'],
): Context {
  return {
    ...base,
    getState,
    setState: (value) => write(typeof value === 'function' ? value : () => value),
    patchState: (fields) => write(patchEntityState(fields)),
    dispatch,
  } as Context;
}

/** Calls the handler that a state has for one of its own actions, and returns what it returns. */
export function runAction(instance: object, context: Context, action: unknown): unknown {
  const { stateClass, state } = setupOf(instance);
  const verb = bindingOf(action)?.verb;
  if (!verb || batchTarget(action) !== stateClass) {
    throw failure(
      'FOREIGN_ACTION',
      `"${verb ?? typeof action}" is none of this state's own actions`,
      state,
    );
  }
  try {
    return (instance as Record<string | symbol, Handler>)[handlerName(verb)](context, action);
  } catch (cause) {
    throw asEntityError(cause, state);
  }
}
