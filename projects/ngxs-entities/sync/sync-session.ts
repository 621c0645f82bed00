import { InjectionToken, signal, untracked } from '@angular/core';
import { EntityStateClass } from 'ngxs-entities';
import { Reads } from './reads';
import { SyncContext } from './sync-context';
import { Writes } from './writes';

/** One `withEntitySync` at work, from the start of its injector to the end. */
export interface SyncSession<T> {
  readonly context: SyncContext<T>;
  readonly reads: Reads<T>;
  readonly writes: Writes<T>;
}

/** The session of each state of a store. They are in a signal, since a lazy state may get one later. */
export class Sessions {
  private readonly byState = signal(new Map<EntityStateClass, unknown>());

  of<T>(state: EntityStateClass<T>): SyncSession<T> | undefined {
    return this.byState().get(state) as SyncSession<T> | undefined;
  }

  all(): SyncSession<unknown>[] {
    return [...this.byState().values()].filter(Boolean) as SyncSession<unknown>[];
  }

  set<T>(state: EntityStateClass, session: SyncSession<T> | undefined): void {
    untracked(() => this.byState.update((others) => new Map(others).set(state, session)));
  }
}

export const SESSIONS = /* @__PURE__ */ new InjectionToken('entity sync sessions', {
  factory: () => new Sessions(),
});
