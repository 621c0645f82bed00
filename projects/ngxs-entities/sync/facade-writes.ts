import { computed, untracked } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { failure, located, sameItems } from 'ngxs-entities/internals';
import { Create, Destroy, Save } from './actions';
import { EntitySyncFacade, MaybeId } from './facade';
import { FacadeSource } from './facade-source';
import { SyncFailure } from './failures';
import { FacadeLists } from './lists/facade-lists';
import { EntitySyncError, SyncError } from './sync-error';

type FacadeWrites<T> = Omit<EntitySyncFacade<T, EntityId>, keyof FacadeLists<T>>;

/**
 * Dispatches a write. The promise of one that is recorded among the failures need not be handled,
 * where that of one which was refused before it was queued must not fail unseen.
 *
 * @param queued Is called once, if the write has been queued: at once, or else when it ends.
 */
function dispatchWrite<T, V>(
  { store, session, name }: FacadeSource<T>,
  action: object,
  result: (id: EntityId | undefined) => V,
  queued?: () => void,
): Promise<V> {
  const current = untracked(session);
  const write = (): { readonly id: EntityId } | undefined =>
    current?.context.progress.queued.get(action);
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

export function facadeWrites<T>(source: FacadeSource<T>): FacadeWrites<T> {
  const { state, name, session, progress, realId } = source;
  const write = (action: object, queued?: () => void): Promise<void> =>
    dispatchWrite(source, action, () => undefined, queued);
  const dismiss = (refused: SyncFailure<T, EntityId>): void =>
    untracked(() => session()?.writes.dismiss(refused));

  return {
    create(entity, options) {
      const action = new Create<T, PropertyKey>(state, entity as never, options);
      const id = untracked(() => session()?.writes.reserveId(action)) as EntityId;
      return { id, done: dispatchWrite(source, action, (real) => real ?? id) };
    },
    save: (id, changes, options) => write(new Save<T, EntityId>(state, id, changes, options)),
    destroy: (id, options) => write(new Destroy<EntityId>(state, id, options)),

    status(given) {
      const id = realId(given);
      return computed(() => {
        if (progress()?.queues.has(`${id()}`)) return 'pending';
        return progress()?.failures.errors.has(`${id()}`) ? 'failed' : 'synced';
      });
    },
    errorOf<Body>(given: MaybeId<EntityId>) {
      const id = realId(given);
      return computed(
        () => progress()?.failures.errors.get(`${id()}`) as SyncError<Body> | undefined,
      );
    },
    pendingIds: computed(() => Array.from(progress()?.queues.values() ?? [], ([{ id }]) => id), {
      equal: sameItems,
    }),
    failures: computed(() => [...(progress()?.failures.all ?? [])], { equal: sameItems }),
    retry(refused) {
      const { operation, id, changes = {}, params } = refused;
      // Or a second click would create the row twice, and one after a wipe send the last user's data.
      if (!untracked(progress)?.failures.all.has(refused))
        return Promise.reject(
          failure('INVALID_ARGUMENT', 'This write is no longer among the failures', name, id),
        );
      const action =
        operation === 'create'
          ? new Create<T, PropertyKey>(state, changes as never, { params })
          : operation === 'save'
            ? new Save<T, EntityId>(state, id, changes, { params })
            : new Destroy<EntityId>(state, id, { params });
      // What the user had entered stays, if the write cannot even be queued.
      return write(action, () => dismiss(refused));
    },
    dismiss,
  };
}
