import {
  defaultIfEmpty,
  forkJoin,
  from,
  isObservable,
  Observable,
  ObservableInput,
  ReplaySubject,
} from 'rxjs';
import { cached } from '../model/cache';
import { Model } from '../model/entity-state-model';
import { attribute } from '../model/intent';
import { asArray, isPromise } from '../model/plain-object';
import { Context, redirect } from './handler-context';
import { runAction } from './run-action';

/** A state that takes part in a batch. Its members write to `model`, which is private until the commit. */
export interface Participant {
  readonly instance: object;
  readonly context: Context;
  model: Model<unknown>;
}

/**
 * Runs each member's handler on a private model, and commits once. What an overriding handler
 * dispatches is held until then, and what it does after an `await` goes to the store.
 */
export function runBatch(
  actions: readonly unknown[],
  participantFor: (action: unknown) => Participant,
  commit: () => void,
  report?: (error: unknown) => void,
): Observable<unknown> | undefined {
  const held: (() => void)[] = [];
  const unfinished: ObservableInput<unknown>[] = [];
  const contexts = new WeakMap<Participant, Context>();
  let committed = false;

  const privateContext = (state: Participant): Context => {
    const { context } = state;
    return redirect(
      context,
      () => (committed ? context.getState() : state.model),
      (change) => (committed ? context.setState(change) : (state.model = change(state.model))),
      (next) => {
        if (committed) return context.dispatch(next);
        const outcome = new ReplaySubject<void>();
        // The batch waits for it, or an error would reach nobody.
        unfinished.push(outcome);
        held.push(() => context.dispatch(next).subscribe(outcome));
        return outcome;
      },
    );
  };

  for (const action of asArray(actions)) {
    const state = participantFor(action);
    const before = state.model;
    const heldBefore = held.length;
    const unfinishedBefore = unfinished.length;
    try {
      const result = runAction(state.instance, cached(contexts, state, privateContext), action);
      attribute(state.model, action);
      if (isPromise(result) || isObservable(result)) unfinished.push(result);
    } catch (error) {
      if (!report) throw error;
      state.model = before;
      held.length = heldBefore;
      unfinished.length = unfinishedBefore;
      report(error);
    }
  }

  committed = true;
  commit();
  held.forEach((dispatch) => dispatch());
  return unfinished.length
    ? forkJoin(unfinished.map((work) => from(work).pipe(defaultIfEmpty(0))))
    : undefined;
}
