import { computed, untracked } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { failure, sameItems } from 'ngxs-entities/internals';
import { Create, Destroy, Save } from './actions';
import { dispatchWrite, WriteTarget } from './dispatch-write';
import { EntitySyncFacade, MaybeId } from './facade';
import { FacadeSource } from './facade-source';
import { FacadeLists } from './lists/facade-lists';
import { RefusedWrites } from './refused-writes';
import { SyncError } from './sync-error';
import { SyncSession } from './sync-session';
import { waitingIn } from './waiting';

type FacadeWrites<T> = Omit<EntitySyncFacade<T, EntityId>, keyof FacadeLists<T>>;

export function facadeWrites<T>(source: FacadeSource<T>): FacadeWrites<T> {
  const { state, name, store, sessions, session, progress, realId } = source;
  const target = (): WriteTarget<T> => ({ store, name, session: untracked(session) });
  const write = (action: object): Promise<void> => dispatchWrite(target(), action, () => undefined);
  const refusedWrites = new RefusedWrites(store, sessions);
  const anySession = (): SyncSession<unknown> | undefined =>
    session() as SyncSession<unknown> | undefined;

  return {
    create(entity, options) {
      const action = new Create<T, PropertyKey>(state, entity as never, options);
      const id = untracked(() => session()?.writes.reserveId(action)) as EntityId;
      return { id, done: dispatchWrite(target(), action, (real) => real ?? id) };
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
    waiting: waitingIn(store, () => [session()]),
    resume: () =>
      untracked(() => {
        for (const { context } of sessions.all()) context.offline?.resume();
      }),
    retry: (refused) =>
      untracked(() => {
        const current = anySession();
        // Or a second click would create the row twice, and one after a wipe send the last user's data.
        if (current?.context.progress.failures.all.has(refused))
          return refusedWrites.retry(current, refused);
        const message = 'This write is no longer among the failures';
        return Promise.reject(failure('INVALID_ARGUMENT', message, name, refused.id));
      }),
    dismiss: (refused) =>
      untracked(() => {
        const current = anySession();
        if (current) refusedWrites.dismiss(current, refused);
      }),
  };
}
