import { assertInInjectionContext, computed, inject, Signal } from '@angular/core';
import { Store } from '@ngxs/store';
import { SESSIONS, SyncSession } from './sync-session';

/** The writes that the server has yet to answer. */
export interface SyncWaiting {
  readonly count: number;
  /** What holds them up, with `offline`. It is undefined while they go out, and when there are none. */
  readonly reason: 'offline' | 'retrying' | 'unauthorized' | undefined;
}

/** The one that the user can best act on comes first. */
const REASONS = ['unauthorized', 'offline', 'retrying'] as const;

export function waitingIn<T>(
  store: Store,
  sessions: () => (SyncSession<T> | undefined)[],
): Signal<SyncWaiting> {
  // Each change to what a session knows comes with a new state. It may be that of a related session.
  const root = store.selectSignal((state: unknown) => state);
  return computed(
    () => {
      root();
      const contexts = sessions().flatMap((session) => session?.context ?? []);
      return {
        count: contexts.reduce((sum, { progress }) => sum + progress.count, 0),
        reason: REASONS.find((one) => contexts.some(({ offline }) => offline?.reason === one)),
      };
    },
    { equal: (a, b) => a.count === b.count && a.reason === b.reason },
  );
}

/**
 * The unanswered writes of all synced states that have loaded, as for a warning before sign-out.
 *
 * @example readonly waiting = injectSyncWaiting(); // {{ waiting().count }} changes are not sent yet
 */
export function injectSyncWaiting(): Signal<SyncWaiting> {
  assertInInjectionContext(injectSyncWaiting);
  const sessions = inject(SESSIONS);
  return waitingIn(inject(Store), () => sessions.all());
}
