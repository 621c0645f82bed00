import { untracked } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityId } from 'ngxs-entities';
import { located } from 'ngxs-entities/internals';
import { EntitySyncError } from './sync-error';
import { SyncSession } from './sync-session';

export interface WriteTarget<T> {
  readonly store: Store;
  readonly name: string;
  readonly session: SyncSession<T> | undefined;
}

/**
 * Dispatches a write. The promise of one that is recorded among the failures need not be handled,
 * where that of one which was refused before it was queued must not fail unseen.
 *
 * @param queued Is called once, if the write has been queued: at once, or else when it ends.
 */
export function dispatchWrite<T, V>(
  { store, session, name }: WriteTarget<T>,
  action: object,
  result: (id: EntityId | undefined) => V,
  queued?: () => void,
): Promise<V> {
  const write = (): { readonly id: EntityId } | undefined =>
    session?.context.progress.queued.get(action);
  const noteQueued = (): void => {
    if (!write()) return;
    queued?.();
    queued = undefined;
  };
  let settle!: { resolve(value: V): void; reject(error: unknown): void };
  const done = new Promise<V>((resolve, reject) => (settle = { resolve, reject }));
  const fail = (error: unknown, isExpected: boolean): void => {
    if (isExpected) done.catch(() => undefined);
    settle.reject(error);
  };
  let isConfirmed = false;
  untracked(() => {
    store
      .dispatch(action)
      .subscribe({
        next: () => (isConfirmed = true),
        error: (error) => fail(error, !!write()),
        complete() {
          if (isConfirmed) return settle.resolve(result(write()?.id));
          const message =
            'The write was dropped, since the state was wiped before the server answered';
          fail(located(new EntitySyncError('WIPED', message), name), true);
        },
      })
      .add(noteQueued);
    noteQueued();
  });
  return done;
}
