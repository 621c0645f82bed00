// The one place where the handlers of an entity state get their context.
import { StateContext } from '@ngxs/store';
import { Model } from '../model/entity-state-model';
import { asFound, asWritten, withFields } from '../model/model-table';
import { isObject } from '../model/plain-object';
import { setupOf } from '../model/state-setup';
import { readyForStore } from '../store/development';

export type Context<T = unknown> = StateContext<Model<T>>;
type Change = (model: Model<unknown>) => Model<unknown>;

/** Gives the context that a handler is to use, usually by `redirect`. A lifecycle hook has no action. */
export type Interceptor = (context: Context, action: unknown) => Context;

const interceptors = new WeakMap<object, Interceptor>();

/** Puts an interceptor between a state's handlers and the store. A state has one at most. */
export function interceptWrites(instance: object, interceptor: Interceptor): void {
  interceptors.set(instance, interceptor);
}

/**
 * A context like `base` whose writes, patches too, all go through `write`. A patch builds neither
 * `entities` nor `ids`, and what a handler writes to those two is taken at its word.
 */
export function redirect(
  base: Partial<Context>,
  getState: Context['getState'],
  write: (change: Change) => void,
  dispatch: Context['dispatch'],
): Context {
  const { patchState } = base;
  const apply = (change: Change): void => write((model) => asWritten(change(asFound(model))));
  return {
    ...base,
    getState: () => asFound(getState()),
    setState: (value) => apply(typeof value === 'function' ? value : () => value),
    patchState: (fields) =>
      isObject(fields) && !Array.isArray(fields)
        ? apply((model) => withFields(model, fields))
        : // NGXS has errors of its own for these.
          patchState?.(fields),
    dispatch,
  } as Context;
}

/** The context for one call that NGXS makes to a state. */
export function handlerContext(instance: object, given: Context, action?: unknown): Context {
  const { getState, setState, dispatch } = given;
  let write: (change: Change) => void = setState;
  if (typeof ngDevMode !== 'undefined' && ngDevMode)
    write = (change) => setState((model) => readyForStore(setupOf(instance), model, change(model)));
  const context = redirect(given, getState, write, dispatch);
  return interceptors.get(instance)?.(context, action) ?? context;
}
