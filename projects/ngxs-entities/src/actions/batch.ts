import { EntityStateClass } from '../model/entity-state-class';
import { bindingOf, EntityAction } from './entity-action';
import { EntityActionType } from './entity-action-type';

/**
 * Applies actions of one state in order, with one emission, all or nothing.
 *
 * @example store.dispatch(new Batch(TodoState, [new SetAll(TodoState, todos), new SetLoading(TodoState, false)]));
 */
export class Batch extends EntityAction<readonly EntityAction[]> {
  constructor(target: EntityStateClass, actions: readonly EntityAction[]) {
    super(target, EntityActionType.Batch, actions);
  }
}

export const failureReporters = new WeakMap<object, (error: unknown) => void>();

/** A `Batch` in which a member that fails is reported and skipped. */
export function lenientBatch(
  target: EntityStateClass,
  actions: readonly object[],
  onError: (error: unknown) => void,
): Batch {
  const batch = new Batch(target, actions as EntityAction[]);
  failureReporters.set(batch, onError);
  return batch;
}

/** The state of an action that can go in a `Batch`. */
export function batchTarget(action: unknown): EntityStateClass | undefined {
  const binding = bindingOf(action);
  return binding?.feature ? undefined : binding?.target;
}
