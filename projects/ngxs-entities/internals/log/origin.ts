import { Stamp } from './rows/stamp';

/** Where a write came from. That of an action which the app itself dispatched has no origin. */
export interface Origin {
  /** `outside` is `store.reset` or a plugin. */
  readonly kind: 'topic' | 'server' | 'storage' | 'tab' | 'history' | 'outside';
  /** When the event came, if its action has had to wait since. */
  readonly stamp?: Stamp;
  /** Whatever the feature that made the write needs to know when it meets it again. */
  readonly detail?: unknown;
}

export interface Cause {
  readonly origin?: Origin;
  /** The action whose handler wrote. A lifecycle hook has none. */
  readonly action?: unknown;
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

/** A local write acts on the visible rows. Any other goes underneath the pending operations. */
export function isLocal(origin: Origin | undefined): boolean {
  return !origin || origin.kind === 'history' || origin.kind === 'outside';
}
