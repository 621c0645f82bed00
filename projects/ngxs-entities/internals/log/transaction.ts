import { inject } from '@angular/core';
import { getActionTypeFromInstance, Store } from '@ngxs/store';
import { defaultIfEmpty, Observable, of } from 'rxjs';
import {
  batchTarget,
  EntityAction,
  LocalActions,
  Payload,
  showMemberTypes,
  verbOf,
} from '../actions/entity-action';
import { Context, handlerContext } from '../actions/handler-context';
import { Participant, runBatch } from '../actions/run-batch';
import { handleStoreActions, TRANSACTION } from '../actions/store-action';
import { EntityStateClass } from '../model/entity-state-class';
import { describe, failure } from '../model/errors';
import { asArray, isObject } from '../model/plain-object';
import { injectInstances, pathOf } from '../ngxs-internals';
import { LOG } from './log';
import { originOf } from './origin';

function stateOf(action: unknown): EntityStateClass {
  const state = batchTarget(action);
  if (state) return state;
  const type = verbOf(action) ?? (isObject(action) && getActionTypeFromInstance(action));
  const message = `A Transaction takes the local actions of entity states, not "${type || describe(action)}"`;
  throw failure('FOREIGN_ACTION', message, undefined);
}

/**
 * Applies actions of any entity states in order: all or nothing, with one emission and one undo step.
 *
 * @example store.dispatch(new Transaction([new Remove(OrderState, 7), new Update(CustomerState, 1, { orders: 0 })]));
 */
export class Transaction<
  // The `[]` has a tuple inferred, which keeps the type of each action.
  Actions extends readonly EntityAction[] | [] = readonly EntityAction[],
> implements Payload<readonly EntityAction[]> {
  static get type(): string {
    handleStoreActions();
    return TRANSACTION;
  }

  readonly payload: readonly EntityAction[];

  constructor(actions: LocalActions<Actions>) {
    this.payload = actions;
    showMemberTypes(this);
  }

  /** @internal */
  ɵhandle(): Observable<unknown> {
    const [log, store, instances] = [inject(LOG), inject(Store), injectInstances()];
    const origin = originOf(this);
    // Nothing cancels a Transaction, so its signal never aborts.
    const given = {
      dispatch: (next: unknown) => store.dispatch(next as object),
      abortSignal: new AbortController().signal,
    };
    const participants = new Map<EntityStateClass, Participant>();
    for (const state of new Set(asArray(this.payload).map(stateOf))) {
      const instance = instances.get(state);
      if (!instance) {
        const message =
          'A Transaction needs its states. Pass this one to provideStore or provideStates first';
        throw failure('NOT_REGISTERED', message, pathOf(state));
      }
      if (origin?.stamp && log.clock.isWiped(origin.stamp, state)) return of(undefined);
      // With a feed, the log does the reading and the writing.
      log.feedOf(instance);
      const context = handlerContext(instance, given as Context, this);
      participants.set(state, { instance, context, model: context.getState() });
    }

    const commit = (): void =>
      log.commit({ origin, action: this }, (commit) => {
        for (const { instance, model } of participants.values())
          commit.change(log.feedOf(instance), () => model);
      });
    const participantFor = (action: unknown): Participant => participants.get(stateOf(action))!;
    const unfinished = runBatch(this.payload, participantFor, commit) ?? of(undefined);
    return unfinished.pipe(defaultIfEmpty(undefined));
  }
}
