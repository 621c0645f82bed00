import { computed, untracked } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { sameItems } from 'ngxs-entities/internals';
import { Create, Destroy, Save } from './actions';
import { dispatchWrite, WriteTarget } from './dispatch-write';
import { EntitySyncFacade, MaybeId } from './facade';
import { FacadeSource } from './facade-source';
import { outboxOf, SyncOutbox } from './inject-outbox';
import { FacadeLists } from './lists/facade-lists';
import { SyncError } from './sync-error';
import { SyncSession } from './sync-session';

type FacadeWrites<T> = Omit<EntitySyncFacade<T, EntityId>, keyof FacadeLists<T>>;

export function facadeWrites<T>(source: FacadeSource<T>): FacadeWrites<T> {
  const { state, name, store, sessions, session, progress, realId } = source;
  const target = (): WriteTarget<T> => ({ store, name, session: untracked(session) });
  const write = (action: object): Promise<void> => dispatchWrite(target(), action, () => undefined);
  const own = (): SyncSession<unknown>[] => [session() ?? []].flat() as SyncSession<unknown>[];

  return {
    ...(outboxOf(store, sessions, own) as SyncOutbox<T, EntityId>),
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
  };
}
