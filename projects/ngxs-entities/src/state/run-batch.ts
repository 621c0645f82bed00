import {
  forkJoin,
  from,
  isObservable,
  Observable,
  ObservableInput,
  ReplaySubject,
  defaultIfEmpty,
} from 'rxjs';
import { failureReporters } from '../actions/batch';
import { Payload } from '../actions/entity-action';
import { asArray, isPromise } from '../model/plain-object';
import { Context, redirect, runAction } from './run-action';

/**
 * Runs each member's handler on a private model, and commits once. What an overriding handler
 * dispatches is held until then, and what it does after an `await` goes to the store.
 */
export function runBatch(
  instance: object,
  context: Context,
  batch: Payload<unknown>,
): Observable<unknown> | undefined {
  const report = failureReporters.get(batch);
  const held: (() => void)[] = [];
  const unfinished: ObservableInput<unknown>[] = [];
  let model = context.getState();
  let committed = false;

  const inner = redirect(
    context,
    () => (committed ? context.getState() : model),
    (change) => (committed ? context.setState(change) : (model = change(model))),
    (actions) => {
      if (committed) return context.dispatch(actions);
      const outcome = new ReplaySubject<void>();
      // The batch waits for it, or an error would reach nobody.
      unfinished.push(outcome);
      held.push(() => context.dispatch(actions).subscribe(outcome));
      return outcome;
    },
  );

  for (const action of asArray(batch.payload)) {
    const before = model;
    const heldBefore = held.length;
    const unfinishedBefore = unfinished.length;
    try {
      const result = runAction(instance, inner, action);
      if (isPromise(result) || isObservable(result)) unfinished.push(result);
    } catch (error) {
      if (!report) throw error;
      model = before;
      held.length = heldBefore;
      unfinished.length = unfinishedBefore;
      report(error);
    }
  }

  committed = true;
  context.setState(model);
  held.forEach((dispatch) => dispatch());
  return unfinished.length
    ? forkJoin(unfinished.map((work) => from(work).pipe(defaultIfEmpty(0))))
    : undefined;
}
