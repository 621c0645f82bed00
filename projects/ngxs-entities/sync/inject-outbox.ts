import { assertInInjectionContext, computed, inject, Signal, untracked } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityId } from 'ngxs-entities';
import { failure, sameItems } from 'ngxs-entities/internals';
import { Failure, SyncFailure } from './failures';
import { RefusedWrites } from './refused-writes';
import { Sessions, SESSIONS, SyncSession } from './sync-session';

/** The writes that the server has yet to answer. */
export interface SyncWaiting {
  readonly count: number;
  /** What holds them up, with `offline`. It is undefined while they go out, and when there are none. */
  readonly reason: 'offline' | 'retrying' | 'unauthorized' | undefined;
}

/** The writes that are waiting for the server, and those that it has refused. */
export interface SyncOutbox<T = unknown, Id extends EntityId = EntityId, Body = unknown> {
  readonly waiting: Signal<SyncWaiting>;
  /** Has the waiting writes of every state tried now, as after signing in again. */
  resume(): void;
  /** The refused writes, each state's oldest first. Each stays until it is retried, dismissed or entered anew. */
  readonly failures: Signal<SyncFailure<T, Id, Body>[]>;
  /** Sends a refused write again. A create takes along the writes that failed for want of its row. */
  retry(failure: SyncFailure<T, Id>): Promise<void>;
  /** Forgets a refused write, and for a create those too. */
  dismiss(failure: SyncFailure<T, Id>): void;
}

/** The one that the user can best act on comes first. */
const REASONS = ['unauthorized', 'offline', 'retrying'] as const;

/** The outbox of some of a store's sessions. */
export function outboxOf(
  store: Store,
  all: Sessions,
  own: () => SyncSession<unknown>[],
): SyncOutbox {
  const refusedWrites = new RefusedWrites(store, all);
  // Each change to what a session knows comes with a new state. It may be that of a related session.
  const root = store.selectSignal((state: unknown) => state);
  const contexts = computed(() => (root(), own().map(({ context }) => context)));
  const ownerOf = (refused: Failure<unknown>): SyncSession<unknown> | undefined =>
    own().find(({ context }) => context.progress.failures.all.has(refused));

  return {
    waiting: computed(
      () => ({
        count: contexts().reduce((sum, { progress }) => sum + progress.count, 0),
        reason: REASONS.find((one) => contexts().some(({ offline }) => offline?.reason === one)),
      }),
      { equal: (a, b) => a.count === b.count && a.reason === b.reason },
    ),
    resume: () => untracked(() => all.all().forEach(({ context }) => context.offline?.resume())),
    failures: computed(() => contexts().flatMap(({ progress }) => [...progress.failures.all]), {
      equal: sameItems,
    }),
    retry: (refused) =>
      untracked(() => {
        const owner = ownerOf(refused);
        // Or a second click would create the row twice, and one after a wipe send the last user's data.
        if (owner) return refusedWrites.retry(owner, refused);
        const message = 'This write is no longer among the failures';
        return Promise.reject(failure('INVALID_ARGUMENT', message, refused.state, refused.id));
      }),
    dismiss: (refused) =>
      untracked(() => {
        const owner = ownerOf(refused);
        if (owner) refusedWrites.dismiss(owner, refused);
      }),
  };
}

/**
 * The waiting and refused writes of all synced states that have loaded. `Body` is the type of your
 * server's error replies.
 *
 * @example readonly outbox = injectOutbox(); // {{ outbox.waiting().count }} changes are not sent yet
 */
export function injectOutbox<Body = unknown>(): SyncOutbox<unknown, EntityId, Body> {
  assertInInjectionContext(injectOutbox);
  const sessions = inject(SESSIONS);
  return outboxOf(inject(Store), sessions, () => sessions.all()) as SyncOutbox<
    unknown,
    EntityId,
    Body
  >;
}
