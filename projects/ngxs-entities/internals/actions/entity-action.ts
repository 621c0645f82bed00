import { cached, oneFor } from '../model/cache';
import { EntityStateClass } from '../model/entity-state-class';
import { describe, failure } from '../model/errors';
import { asArray } from '../model/plain-object';
import { actionType, failIfUnhandled, isInSomeStore, pathOf } from '../ngxs-internals';

/** An action's data. */
export interface Payload<T> {
  payload: T;
}

interface Binding {
  readonly target: EntityStateClass;
  readonly verb: string;
  /** The feature that handles the action, if the state itself does not. */
  readonly feature?: string;
}

const prototypesOf = /* @__PURE__ */ oneFor(() => new WeakMap<object, object>());
const bindings = new WeakMap<object, Binding>();

// These key members that exist only in types.
declare const ACTION: unique symbol;
declare const FEATURE: unique symbol;

type Local<A> = A extends unknown
  ? typeof ACTION extends keyof A
    ? A & { readonly [FEATURE]?: never }
    : never
  : never;
type EachLocal<All> = { readonly [At in keyof All]: Local<All[At]> };

/**
 * Actions that a state handles itself: none of a feature, and none of the app's own. Each is checked
 * in its place, since an app's action may have the shape of one of ours beside it.
 */
export type LocalActions<All> = All extends EachLocal<All> ? All : NoInfer<EachLocal<All>>;

/** An action for one entity state. */
export abstract class EntityAction<P = unknown> implements Payload<P> {
  declare readonly payload: P;
  declare readonly [ACTION]?: true;

  protected constructor(target: EntityStateClass, verb: string, payload: P, feature?: string) {
    // A target that is no class, as after a circular import, fails like any unregistered one.
    if (typeof target !== 'function') target = { name: describe(target) } as EntityStateClass;
    // NGXS takes the type from `action.constructor`, so each state gets a subclass of each action.
    const action = Object.create(
      cached(prototypesOf(target), new.target, (base) => bind(base, { target, verb, feature })),
    );
    action.payload = payload;
    return action;
  }
}

/** An action that a feature handles, and that no `Batch` or `Transaction` can hold. */
export abstract class FeatureAction<P> extends EntityAction<P> {
  declare readonly [FEATURE]?: true;
}

function bind(base: object, binding: Binding): object {
  const { target, verb, feature } = binding;
  let path: string;
  let type: string;
  const unhandled = (): Error => {
    const missing = feature ?? 'a class that extends EntityState';
    const message = `Nothing handles "${verb}". Pass ${missing} to provideStore or provideStates first`;
    return failure('NOT_REGISTERED', message, path);
  };

  const { prototype } = class extends (base as new () => object) {
    // Read late, since a lazy state has no path until it loads.
    static get type(): string {
      if (path !== pathOf(target)) {
        path = pathOf(target);
        type = actionType(target, verb);
      }
      if (feature || !isInSomeStore(target)) failIfUnhandled(type, unhandled);
      return type;
    }
  };
  bindings.set(prototype, binding);
  return prototype;
}

function bindingOf(action: unknown): Binding | undefined {
  return action == null ? undefined : bindings.get(Object.getPrototypeOf(action));
}

/** The verb of an entity action; nothing for any other value. */
export function verbOf(action: unknown): string | undefined {
  return bindingOf(action)?.verb;
}

/** The state of an entity action. */
export function targetOf(action: unknown): EntityStateClass | undefined {
  return bindingOf(action)?.target;
}

/** The state of an action that can go in a `Batch`. */
export function batchTarget(action: unknown): EntityStateClass | undefined {
  const binding = bindingOf(action);
  return binding?.feature ? undefined : binding?.target;
}

/**
 * Lists the types of the actions that an action holds, as its `types`. Devtools and the logger show
 * an action's own fields, and a member's type is on its class.
 */
export function showMemberTypes(action: Payload<readonly unknown[]>): void {
  Object.defineProperty(action, 'types', MEMBER_TYPES);
}

const MEMBER_TYPES: PropertyDescriptor = {
  enumerable: true,
  get(this: Payload<readonly unknown[]>): (string | undefined)[] {
    return asArray(this.payload).map((member) => {
      const binding = bindingOf(member);
      return binding && actionType(binding.target, binding.verb);
    });
  },
};
