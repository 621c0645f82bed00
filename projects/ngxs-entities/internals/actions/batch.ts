import { EntityStateClass } from '../model/entity-state-class';
import { EntityAction, showMemberTypes } from './entity-action';
import { EntityActionType } from './entity-action-type';
import { Context } from './handler-context';
import { runBatch } from './run-batch';

/**
 * Applies actions of one state in order, with one emission, all or nothing.
 *
 * @example store.dispatch(new Batch(TodoState, [new SetAll(TodoState, todos), new SetLoading(TodoState, false)]));
 */
export class Batch extends EntityAction<readonly EntityAction[]> {
  constructor(target: EntityStateClass, actions: readonly EntityAction[]) {
    super(target, EntityActionType.Batch, actions);
    showMemberTypes(this);
  }

  /** @internal */
  ɵhandle(context: Context, instance: object): unknown {
    const state = { instance, context, model: context.getState() };
    const commit = (): void => context.setState(state.model);
    return runBatch(this.payload, () => state, commit, failureReporters.get(this));
  }
}

const failureReporters = new WeakMap<object, (error: unknown) => void>();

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
