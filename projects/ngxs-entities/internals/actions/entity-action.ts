import { cached, oneFor } from '../model/cache';
import { EntityStateClass } from '../model/entity-state-class';
import { describe, failure } from '../model/errors';
import { actionType, failIfUnhandled, isInSomeStore, pathOf } from '../ngxs-internals';

/** An action's data. */
export interface Payload<T> {
  payload: T;
}

/** `feature` names the one that handles the action, if the state itself does not. */
type Binding = readonly [target: EntityStateClass, verb: string, feature?: string];

const prototypesOf = /* @__PURE__ */ oneFor(() => new WeakMap<object, object>());
const bindings = new WeakMap<object, Binding>();

/** An action for one entity state. */
export abstract class EntityAction<P = unknown> implements Payload<P> {
  declare readonly payload: P;

  protected constructor(target: EntityStateClass, verb: string, payload: P, feature?: string) {
    // A target that is no class, as after a circular import, fails like any unregistered one.
    if (typeof target !== 'function') target = { name: describe(target) } as EntityStateClass;
    // NGXS takes the type from `action.constructor`, so each state gets a subclass of each action.
    const action = Object.create(
      cached(prototypesOf(target), new.target, (base) => bind(base, [target, verb, feature])),
    );
    action.payload = payload;
    return action;
  }
}

function bind(base: object, binding: Binding): object {
  const [target, verb, feature] = binding;
  let path: string;
  let type: string;
  const unhandled = (): Error => {
    const hint =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? `. Pass ${feature ?? 'a class that extends EntityState'} to provideStore or provideStates first`
        : '';
    return failure('NOT_REGISTERED', `Nothing handles "${verb}"${hint}`, path);
  };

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

function bindingOf(action: unknown): Partial<Binding> {
  return (action != null && bindings.get(Object.getPrototypeOf(action))) || [];
}

/** The verb of an entity action; nothing for any other value. */
export function verbOf(action: unknown): string | undefined {
  const [, verb] = bindingOf(action);
  return verb;
}

/** The state of an action that can go in a `Batch`. */
export function batchTarget(action: unknown): EntityStateClass | undefined {
  const [target, , feature] = bindingOf(action);
  return feature ? undefined : target;
}
