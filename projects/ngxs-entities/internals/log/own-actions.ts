// Rule 7: our own writes happen inside NGXS actions, so that plugins see them.
import { inject } from '@angular/core';
import { Store } from '@ngxs/store';
import { Observable, of } from 'rxjs';
import { injectHandlerRegistry } from '../ngxs-internals';

/** Dispatches actions whose handler is a piece of work. */
export class OwnActions {
  private readonly store = inject(Store);
  private readonly register = injectHandlerRegistry();
  private readonly types = new Set<string>();
  private readonly works = new WeakMap<object, () => void>();

  constructor(private readonly report: (error: unknown) => void) {}

  /** NGXS runs `work` once the action that it is busy with, if any, has been handled. */
  run(type: string, payload: unknown, work: () => void, then?: () => void): void {
    if (!this.types.has(type)) {
      this.types.add(type);
      this.register(type, (action: object) => this.handle(action));
    }
    const action = { type, payload };
    this.works.set(action, work);
    const end = (): void => {
      // A plugin may have dropped the action, or handed on a copy. The work is still owed.
      this.handle(action);
      then?.();
    };
    this.store.dispatch(action).subscribe({
      complete: end,
      error: (error) => {
        this.report(error);
        end();
      },
    });
  }

  private handle(action: object): Observable<void> {
    const work = this.works.get(action);
    this.works.delete(action);
    work?.();
    return of(undefined);
  }
}
