import { Observable, ReplaySubject } from 'rxjs';

/** How one dispatch ends. */
export interface Outcome {
  readonly result$: Observable<void>;
  succeed(): void;
  fail(error: unknown): void;
  cancel(): void;
}

/** @param ended Is called last, when the subscribers have heard. */
export function newOutcome(ended?: () => void): Outcome {
  const result$ = new ReplaySubject<void>();
  const cancel = (): void => {
    result$.complete();
    ended?.();
  };
  return {
    result$,
    cancel,
    succeed() {
      result$.next();
      cancel();
    },
    fail(error) {
      result$.error(error);
      ended?.();
    },
  };
}
