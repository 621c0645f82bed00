import { cached, oneFor } from '../model/cache';
import { EntityStateClass } from '../model/entity-state-class';
import { describe, failure } from '../model/errors';
import { actionType, failIfUnhandled, isInSomeStore, pathOf } from '../ngxs-internals';

/** An action's data. */
export interface Payload<T> {
  payload: T;
}

export interface Binding {
  readonly target: EntityStateClass;
  readonly verb: string;
  /** The feature that handles the action, if the state itself does not. */
  readonly feature?: string;
}

const prototypesOf = /* @__PURE__ */ oneFor(() => new WeakMap<object, object>());
const bindings = new WeakMap<object, Binding>();

/** An action for one entity state. */
export abstract class EntityAction<P = unknown> implements Payload<P> {
  declare readonly payload: P;

  protected constructor(target: EntityStateClass, verb: string, payload: P, feature?: string) {
    if (typeof target !== 'function') target = standIn(target);
    // NGXS takes the type from `action.constructor`, so each state gets a subclass of each action.
    const prototype = cached(prototypesOf(target), new.target, (base) =>
      bind(base, { target, verb, feature }),
    );
    const action = Object.create(prototype);
    action.payload = payload;
    return action;
  }
}

/** Lets a target that is no class, as after a circular import, fail like any unregistered one. */
function standIn(target: unknown): EntityStateClass {
  return Object.defineProperty(class {}, 'name', { value: describe(target) }) as EntityStateClass;
}

function bind(base: object, binding: Binding): object {
  const { target, verb, feature } = binding;
  let path: string;
  let type: string;
  const unhandled = (): Error =>
    failure(
      'NOT_REGISTERED',
      `Nothing handles "${verb}". Pass ${feature ?? 'a class that extends EntityState'} to provideStore or provideStates first`,
      path,
    );

  const { prototype } = class extends (base as new () => object) {
    // Read late, since a lazy state has no path until it loads.
    static get type(): string {
      if (path !== (path = pathOf(target))) type = actionType(target, verb);
      if (feature || !isInSomeStore(target)) failIfUnhandled(type, unhandled);
      return type;
    }
  };
  bindings.set(prototype, binding);
  return prototype;
}

/** The state and verb of an entity action; nothing for any other value. */
export function bindingOf(action: unknown): Binding | undefined {
  return action == null ? undefined : bindings.get(Object.getPrototypeOf(action));
}

/** The state of an action that can go in a `Batch`. */
export function batchTarget(action: unknown): EntityStateClass | undefined {
  const binding = bindingOf(action);
  return binding?.feature ? undefined : binding?.target;
}
