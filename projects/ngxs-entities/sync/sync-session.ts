import { InjectionToken, signal, untracked, WritableSignal } from '@angular/core';
import { EntityStateClass } from 'ngxs-entities';
import { oneFor } from 'ngxs-entities/internals';
import { Reads } from './reads';
import { SyncContext } from './sync-context';
import { Writes } from './writes';

/** One `withEntitySync` at work, from the start of its injector to the end. */
export interface SyncSession<T> {
  readonly context: SyncContext<T>;
  readonly reads: Reads<T>;
  readonly writes: Writes<T>;
}

/** The session of each state of a store. It is a signal, since a lazy state may get one later. */
export class Sessions {
  private readonly signals = oneFor<EntityStateClass, WritableSignal<unknown>>(() =>
    signal(undefined),
  );

  of<T>(state: EntityStateClass<T>): SyncSession<T> | undefined {
    return this.signals(state)() as SyncSession<T> | undefined;
  }

  set<T>(state: EntityStateClass, session: SyncSession<T> | undefined): void {
    untracked(() => this.signals(state).set(session));
  }
}

export const SESSIONS = /* @__PURE__ */ new InjectionToken('entity sync sessions', {
  factory: () => new Sessions(),
});
