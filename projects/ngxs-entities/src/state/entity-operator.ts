import {
  asWritten,
  checkedSetupOf,
  EntityAction,
  EntityId,
  EntityStateModel,
  EntityTypes,
  failure,
  isPromise,
  Model,
  redirect,
  runAction,
} from 'ngxs-entities/internals';
import { isObservable } from 'rxjs';

/**
 * A state's actions as a pure state operator, for your own handlers and for unit tests.
 *
 * @example ctx.setState(entityOperator(this, new SetAll(TodoState, todos), new SetLoading(TodoState, false)));
 */
export function entityOperator<T, Id extends EntityId>(
  state: EntityTypes<T, Id, unknown>,
  ...actions: EntityAction[]
): <M extends EntityStateModel<T, Id>>(model: M) => M {
  const setup = checkedSetupOf(state);
  const refuse = (): never => {
    throw failure(
      'IMPURE_HANDLER',
      'A handler that dispatches or is asynchronous cannot run in entityOperator. Use Batch',
      setup.state,
    );
  };
  return <M extends Model<T>>(initial: M) => {
    let model: Model<unknown> = asWritten(initial);
    const context = redirect(
      {},
      () => model,
      (change) => (model = change(model)),
      refuse,
    );
    for (const action of actions) {
      const result = runAction(state, context, action);
      if (isPromise(result) || isObservable(result)) refuse();
    }
    return model as M;
  };
}
