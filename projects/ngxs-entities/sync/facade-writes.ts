import { untracked } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityStateError } from 'ngxs-entities';
import { located } from 'ngxs-entities/internals';
import { EntitySyncError } from './sync-error';

/**
 * Dispatches a write. The promise of one that is `recorded` among the failures need not be handled,
 * where that of one which was refused before it was queued must not fail unseen.
 */
export function dispatchWrite(
  store: Store,
  action: object,
  state: string,
  recorded: () => boolean,
): Promise<void> {
  let settle!: { resolve(): void; reject(error: EntityStateError): void };
  const done = new Promise<void>((resolve, reject) => (settle = { resolve, reject }));
  const fail = (error: EntityStateError, isExpected: boolean): void => {
    if (isExpected) done.catch(() => undefined);
    settle.reject(error);
  };
  let isConfirmed = false;
  untracked(() =>
    store.dispatch(action).subscribe({
      next: () => (isConfirmed = true),
      error: (error) => fail(error, recorded()),
      complete() {
        if (isConfirmed) return settle.resolve();
        const message =
          'The write was dropped, since the state was wiped before the server answered';
        fail(located(new EntitySyncError('WIPED', message), state), true);
      },
    }),
  );
  return done;
}
