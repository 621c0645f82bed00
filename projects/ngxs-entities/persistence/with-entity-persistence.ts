import { isPlatformServer } from '@angular/common';
import { DestroyRef, EnvironmentProviders, inject, PLATFORM_ID } from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityStateClass, Reset } from 'ngxs-entities';
import {
  childNames,
  EntityLink,
  failure,
  hasIndexedDb,
  provideEntityFeature,
  retriable,
  Wipe,
  withOrigin,
} from 'ngxs-entities/internals';
import { catchError, finalize, from, Observable, throwError } from 'rxjs';
import { checkOptions, EntityPersistenceOptions } from './options';
import { Replica } from './replica';
import { status } from './selectors';
import { STORAGE_HUB } from './storage-hub';
import { storagePort } from './storage-port';
import { asStorageFailure, lostFields, lostRecords, lostRows } from './storage/failures';
import { databaseName } from './storage/format';
import { Target } from './storage/migrate';
import { deleteOwnStorage } from './storage/move';
import { deleteState } from './storage/open';
import { StoredFields } from './stored-fields';

/**
 * Keeps a state in IndexedDB, and its entities the same in every tab.
 *
 * @example provideStore([TodoState], withEntityPersistence(TodoState))
 */
export function withEntityPersistence<T>(
  state: EntityStateClass<T>,
  options: EntityPersistenceOptions = {},
): EnvironmentProviders {
  checkOptions(options, state?.name);
  return provideEntityFeature<unknown>(state, (link) => {
    const store = inject(Store);
    if (isPlatformServer(inject(PLATFORM_ID)))
      link.handle('wipeStorage', () => wipe(link, store, {}));
    else persist(link, store, options);
  });
}

/** Ends the state's epoch at once. Its `Reset` is an action, which the app may handle or watch. */
function wipe(
  { log, feed, setup }: EntityLink<unknown>,
  store: Store,
  how: Wipe,
): Observable<unknown> {
  const detail: Wipe = { ...how, resetsLater: true };
  log.commit({ origin: { kind: 'storage', detail } }, (commit) => log.wipe(commit, feed));
  return store.dispatch(withOrigin(new Reset(setup.stateClass), { kind: 'storage' }));
}

function injectReplica(link: EntityLink<unknown>, options: EntityPersistenceOptions): Replica {
  const { log, feed, setup } = link;
  const { name = setup.state, version = 1, migrations = {}, omit = [] } = options;
  const { replicas } = inject(STORAGE_HUB);
  const target: Target = {
    name,
    version,
    migrations,
    state: setup.state,
    idOf: setup.idOf,
    reportLost: (lost) => lost.size && log.report(lostRows(lost, setup.state)),
    reportLostFields: (stored) =>
      lostFields(stored, setup.state).forEach((error) => log.report(error)),
    reportLostRecords: (stored) =>
      lostRecords(stored, setup.state).forEach((error) => log.report(error)),
  };
  // A child state lives in a field of its parent, but is not the parent's to store.
  const fields = new StoredFields([...omit, ...childNames(setup.stateClass)]);
  const replica = replicas.get(feed) ?? new Replica(log, feed, link.state, target, fields);
  replicas.set(feed, replica);
  return replica;
}

function persist(link: EntityLink<unknown>, store: Store, options: EntityPersistenceOptions): void {
  const replica = injectReplica(link, options);
  const { name, state } = replica.target;
  const database = inject(STORAGE_HUB).database(databaseName(options.database ?? name));
  if (replica.host || database.members.hasName(name)) {
    const message = `"${name}" is stored already. Provide withEntityPersistence once for a state, and give each its own name`;
    throw failure('INVALID_ARGUMENT', message, state);
  }

  const erase = async (): Promise<void> => {
    if (!hasIndexedDb()) return;
    await deleteOwnStorage(name);
    if (database.name !== databaseName(name)) await deleteState(database.name, name);
  };
  const startOver = (how: Wipe): void =>
    void wipe(link, store, how)
      .pipe(finalize(() => replica.resume()))
      .subscribe({ error: (error) => link.log.report(error) });
  const setStatus = status.injectSetter(link.setup.stateClass);
  replica.host = {
    statusChanged: setStatus,
    changed() {
      setStatus(replica.status);
      if (replica.unsaved.isDue || replica.revision === undefined) database.wake();
    },
    wiped: ({ deleted }, again) => database.disconnect(again ? retriable(erase) : deleted),
  };
  database.join(replica, (time) =>
    link.act('storageDeleted', undefined, () => startOver({ time })),
  );
  replica.state.storage = storagePort(replica, database);
  inject(DestroyRef).onDestroy(() => {
    replica.host = undefined;
    database.leave(replica);
    replica.unload();
  });

  link.handle('wipeStorage', () => {
    const time = Date.now() * 1000;
    const deleted = retriable(() =>
      erase().then(() => database.page.tellOtherTabs({ name, time })),
    );
    const outcome = from(deleted());
    startOver({ deleted });
    return outcome.pipe(catchError((cause) => throwError(() => asStorageFailure(cause, state))));
  });
}
