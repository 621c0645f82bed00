import {
  forkJoin,
  from,
  isObservable,
  Observable,
  ObservableInput,
  ReplaySubject,
  defaultIfEmpty,
} from 'rxjs';
import { attribute } from '../model/intent';
import { asArray, isPromise } from '../model/plain-object';
import { Context, redirect } from './handler-context';
import { runAction } from './run-action';

/**
 * Runs each member's handler on a private model, and commits once. What an overriding handler
 * dispatches is held until then, and what it does after an `await` goes to the store.
 */
export function runBatch(
  instance: object,
  context: Context,
  actions: readonly unknown[],
  report?: (error: unknown) => void,
): Observable<unknown> | undefined {
  const held: (() => void)[] = [];
  const unfinished: ObservableInput<unknown>[] = [];
  let model = context.getState();
  let committed = false;

  const inner = redirect(
    context,
    () => (committed ? context.getState() : model),
    (change) => (committed ? context.setState(change) : (model = change(model))),
    (next) => {
      if (committed) return context.dispatch(next);
      const outcome = new ReplaySubject<void>();
      // The batch waits for it, or an error would reach nobody.
      unfinished.push(outcome);
      held.push(() => context.dispatch(next).subscribe(outcome));
      return outcome;
    },
  );

  for (const action of asArray(actions)) {
    const before = model;
    const heldBefore = held.length;
    const unfinishedBefore = unfinished.length;
    try {
      const result = runAction(instance, inner, action);
      attribute(model, action);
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
