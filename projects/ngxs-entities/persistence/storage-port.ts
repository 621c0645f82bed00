import { StoragePort } from 'ngxs-entities/internals';
import { Database } from './database';
import { Replica } from './replica';
import { migrateEntity } from './storage/migrate';

/** What sync may ask of a state's storage. */
export function storagePort(replica: Replica, database: Database): StoragePort<unknown> {
  return {
    database: database.name,
    version: replica.target.version,
    get isLoaded() {
      return replica.revision !== undefined;
    },
    get records() {
      return replica.records.all;
    },
    set(key, value) {
      replica.records.set(key, value);
      replica.recordsChanged();
    },
    isUnsaved: (key) => replica.records.isUnsaved(key),
    exchange: (keys, decide) => database.exchange(replica, { keys, decide }),
    catchUp: () => database.catchUp(),
    migrate: (entity, from) => migrateEntity(entity, from, replica.target),
  };
}
