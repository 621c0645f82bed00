/** Where a change came from. A change with no origin is local. */
export interface Origin {
  readonly kind: 'topic' | 'server' | 'storage' | 'tab' | 'history';
  /** Whatever the feature that made the change needs to know when it meets it again. */
  readonly detail?: unknown;
}

const origins = new WeakMap<object, Origin>();

/** Marks an action: what a state's handlers write or dispatch for it has this origin. */
export function withOrigin<A extends object>(action: A, origin: Origin): A {
  origins.set(action, origin);
  return action;
}

export function originOf(action: unknown): Origin | undefined {
  return origins.get(action as object);
}
