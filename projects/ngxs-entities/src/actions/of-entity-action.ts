/* eslint-disable @typescript-eslint/no-explicit-any -- These are the signatures of @ngxs-labs/entity-state. */
import {
  ActionCompletion,
  ActionContext,
  getActionTypeFromInstance,
  ofAction,
  ofActionCompleted,
  ofActionDispatched,
  ofActionErrored,
  ofActionSuccessful,
} from '@ngxs/store';
import { actionType, EntityActionType, EntityStateClass } from 'ngxs-entities/internals';
import { EMPTY, mergeMap, of, OperatorFunction } from 'rxjs';

type Filter<R = any> = OperatorFunction<ActionContext<any>, R>;

/** Works out the type for each action, since a lazy state has no path until it loads. */
function filterOf(
  state: EntityStateClass,
  verb: EntityActionType,
  filter: (action: { type: string }) => Filter,
): Filter {
  return mergeMap((context) => {
    const type = actionType(state, verb);
    return getActionTypeFromInstance(context.action) === type
      ? of(context).pipe(filter({ type }))
      : EMPTY;
  });
}

/** NGXS's `ofAction` for one action of an entity state. */
export function ofEntityAction(state: EntityStateClass, type: EntityActionType): Filter {
  return filterOf(state, type, ofAction);
}

/** NGXS's `ofActionDispatched` for one action of an entity state. */
export function ofEntityActionDispatched(state: EntityStateClass, type: EntityActionType): Filter {
  return filterOf(state, type, ofActionDispatched);
}

/** NGXS's `ofActionSuccessful` for one action of an entity state. */
export function ofEntityActionSuccessful(state: EntityStateClass, type: EntityActionType): Filter {
  return filterOf(state, type, ofActionSuccessful);
}

/** NGXS's `ofActionErrored` for one action of an entity state. */
export function ofEntityActionErrored(state: EntityStateClass, type: EntityActionType): Filter {
  return filterOf(state, type, ofActionErrored);
}

/** NGXS's `ofActionCompleted` for one action of an entity state. */
export function ofEntityActionCompleted(
  state: EntityStateClass,
  type: EntityActionType,
): Filter<ActionCompletion<any, Error>> {
  return filterOf(state, type, ofActionCompleted);
}
