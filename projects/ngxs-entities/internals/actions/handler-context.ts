// The one place where the handlers of an entity state get their context.
import { StateContext } from '@ngxs/store';
import { Model } from '../model/entity-state-model';
import { asFound, asWritten, withFields } from '../model/model-table';
import { asArray, isObject } from '../model/plain-object';
import { setupOf } from '../model/state-setup';
import { readyForStore } from '../store/development';
import { isEntityAction, isWipe } from './store-action';

export type Context<T = unknown> = StateContext<Model<T>>;
type Change = (model: Model<unknown>) => Model<unknown>;

/** Gives the context that a handler is to use, usually by `redirect`. A lifecycle hook has no action. */
type Interceptor = (context: Context, action: unknown) => Context;

const epochs = new WeakMap<object, number>();
const interceptors = new WeakMap<object, Interceptor>();

/** Puts an interceptor between a state's handlers and the store. A state has one at most. */
export function interceptWrites(instance: object, interceptor: Interceptor): void {
  interceptors.set(instance, interceptor);
}

/** Ends the epoch of a state: the handlers that are under way no longer reach any entity state. */
export function raiseEpoch(instance: object): void {
  epochs.set(instance, (epochs.get(instance) ?? 0) + 1);
}

/** What a handler began for one user must not reach the next, unless it signed out itself. */
function withinEpoch(instance: object, context: Context): Context {
  let epoch = epochs.get(instance);
  let wipes = false;
  const isCurrent = (): boolean => {
    if (wipes && epoch !== epochs.get(instance)) [epoch, wipes] = [epochs.get(instance), false];
    return epoch === epochs.get(instance);
  };
  return {
    ...context,
    setState: (value) => void (isCurrent() && context.setState(value)),
    patchState: (fields) => void (isCurrent() && context.patchState(fields)),
    dispatch(actions) {
      const all = asArray<unknown>(actions);
      if (!isCurrent()) return context.dispatch(all.filter((one) => !isEntityAction(one)));
      wipes ||= all.some(isWipe);
      return context.dispatch(actions);
    },
  };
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
  const intercepted = interceptors.get(instance)?.(context, action) ?? context;
  // A lifecycle hook keeps its context for the life of the app.
  return action ? withinEpoch(instance, intercepted) : intercepted;
}
