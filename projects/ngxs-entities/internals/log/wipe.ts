import { DestroyRef, inject } from '@angular/core';
import { Store } from '@ngxs/store';
import { from, Observable, of } from 'rxjs';
import { handleStoreActions, WIPE } from '../actions/store-action';
import { describe, failure } from '../model/errors';
import { injectInstances } from '../ngxs-internals';
import { resetModel } from '../store/declared-defaults';
import { LOG, Log } from './log';

/** Begins the name of each of our databases. On its own, it names the channel that tells of a wipe. */
export const DATABASE_PREFIX = 'ngxs-entities:';

/** The `detail` of a wipe's origin. */
export interface Wipe {
  /** Resolves once the stored data is gone. Each call after a failure tries again. */
  readonly deleted?: () => Promise<unknown>;
  /** When another tab began it, if only that tab's message has told of it. */
  readonly time?: number;
  /** Whether the model is reset by an action that follows. */
  readonly resetsLater?: boolean;
}

export function hasIndexedDb(): boolean {
  return typeof indexedDB !== 'undefined' && !!indexedDB;
}

/** A channel to the other tabs, unless the browser has none or refuses one. */
export function openChannel(name: string): BroadcastChannel | undefined {
  try {
    return new BroadcastChannel(name);
  } catch {
    return undefined;
  }
}

export function tellOtherTabs(name: string, message: unknown): void {
  const channel = openChannel(name);
  channel?.postMessage(message);
  channel?.close();
}

export async function deleteDatabase(name: string): Promise<unknown> {
  if (!hasIndexedDb()) return;
  const request = indexedDB.deleteDatabase(name);
  return new Promise((resolve, reject) => {
    request.onsuccess = resolve;
    request.onerror = () => reject(request.error);
  });
}

/** A function that starts `work` and gives its outcome. A later call starts it again if it failed. */
export function retriable(work: () => Promise<unknown>): () => Promise<unknown> {
  let outcome: Promise<unknown> | undefined;
  return () => (outcome = outcome ? outcome.catch(work) : work());
}

/** The `known` ones go first, since the page may not live until the browser has listed the rest. */
async function deleteDatabases(known: readonly string[], time: number): Promise<void> {
  if (!hasIndexedDb()) return;
  const deleteOthers = async (): Promise<unknown> => {
    const listed = (await indexedDB.databases?.()) ?? [];
    const deletions = listed
      .map(({ name = '' }) => name)
      .filter((name) => name.startsWith(DATABASE_PREFIX) && !known.includes(name))
      .map(deleteDatabase);
    // Only now, so that a tab which opens a database anew finds it empty.
    tellOtherTabs(DATABASE_PREFIX, time);
    return Promise.all(deletions);
  };
  try {
    await Promise.all([...known.map(deleteDatabase), deleteOthers()]);
  } catch (cause) {
    const message = `The stored data could not be deleted: ${describe(cause)}`;
    throw failure('STORAGE_FAILED', message, undefined, undefined, { cause });
  }
}

/** Resets these states in one commit, and ends their epoch. */
function wipeStates(log: Log, instances: Iterable<object>, detail: Wipe): void {
  log.commit({ origin: { kind: 'storage', detail } }, (commit) => {
    for (const instance of instances) {
      const feed = log.feedOf(instance);
      log.wipe(commit, feed);
      commit.change(feed, (model) => resetModel(feed.setup.stateClass, model));
    }
  });
}

/** Has the store of this injection context follow a `WipeEntities` of another tab. */
export function listenForWipes(): void {
  const [log, store, instances] = [inject(LOG), inject(Store), injectInstances()];
  const channel = openChannel(DATABASE_PREFIX);
  if (!channel) return;
  inject(DestroyRef).onDestroy(() => channel.close());
  channel.onmessage = ({ data: time }) => {
    const ɵhandle = (): Observable<unknown> => {
      // A state that has seen its database go is done, and may hold the next user's data by now.
      const due = [...instances].filter(([state]) => !log.clock.isWiped({ time, tab: 0 }, state));
      log.clock.wipe();
      wipeStates(
        log,
        due.map(([, instance]) => instance),
        { time },
      );
      return of(undefined);
    };
    store.dispatch({ type: WIPE, ɵhandle });
  };
}

/**
 * For sign-out. Here and in each tab that shares storage, it resets every entity state, and drops
 * requests, unsent writes, undo steps and waiting events. The dispatch completes when every
 * database of this library on the origin is gone.
 *
 * @example store.dispatch(new WipeEntities());
 */
export class WipeEntities {
  static get type(): string {
    handleStoreActions();
    return WIPE;
  }

  #reachedStore = false;

  constructor() {
    // A store that has no entity state yet gets its handler when NGXS reads the type. But NGXS may
    // do so outside its injection context, and then there is nothing to wipe but the databases.
    const read = (): string => {
      this.#reachedStore ||= handleStoreActions();
      queueMicrotask(() => {
        if (!this.#reachedStore) void deleteDatabases([], Date.now() * 1000);
        this.#reachedStore = true;
      });
      return WIPE;
    };
    const own = Object.defineProperty(class extends WipeEntities {}, 'type', { get: read });
    Object.setPrototypeOf(this, own.prototype);
  }

  /** @internal */
  ɵhandle(): Observable<unknown> {
    this.#reachedStore = true;
    const log = inject(LOG);
    // Not our clock's time, which may have run ahead of the other tabs'.
    const time = Date.now() * 1000;
    const deleted = retriable(() => deleteDatabases([...log.databases], time));
    const outcome = deleted();
    log.clock.wipe();
    wipeStates(log, injectInstances().values(), { deleted });
    return from(outcome);
  }
}
