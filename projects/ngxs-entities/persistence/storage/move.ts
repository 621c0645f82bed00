import { deleteDatabase } from 'ngxs-entities/internals';
import { DeadBlobs } from './blobs';
import { databaseName, SEALED, storesOf } from './format';
import { Target } from './migrate';
import { deleteState, openStorage, peek } from './open';
import { readAll } from './read';
import { resultOf } from './requests';
import { write } from './write';

/** Deletes what a state has stored in the database that is named for it, which others may share. */
export async function deleteOwnStorage(name: string): Promise<unknown> {
  const header = await peek(databaseName(name)).catch(() => undefined);
  const names = [...(header?.states.keys() ?? [])];
  if (names.every((other) => other === name)) return deleteDatabase(databaseName(name));
  return names.includes(name) && deleteState(databaseName(name), name);
}

/**
 * Moves what a state stored before it had a `database` into that. The old data goes last, and
 * merging it twice does no harm, so a page that dies meanwhile loses nothing.
 */
export async function moveInto(db: IDBDatabase, target: Target): Promise<void> {
  const { name } = target;
  if (db.name === databaseName(name) || !(await peek(databaseName(name)))?.states.has(name)) return;
  const stores = storesOf(name);
  // A version that no app has makes the open tabs of older apps save what they have, and then stop.
  const sealed = { ...target, version: target.version + SEALED };
  const { db: own, refused } = await openStorage(databaseName(name), [sealed], () => undefined);
  try {
    const [error] = refused.values();
    if (error) throw error;
    const { base, fields, lost } = await readAll(own.transaction(Object.values(stores)), stores);
    const taken = await resultOf(
      db.transaction(stores.fields).objectStore(stores.fields).getAllKeys(),
    );
    const flush = {
      stores,
      rows: [...base.versions.values()].filter((row) => base.isLive(row)),
      floor: base.floor,
      fields: fields
        .filter(({ key, error }) => !error && !taken.includes(key))
        .map(({ key, value }): [string, unknown] => [key, value]),
      droppedFields: [],
    };
    await write(db, [flush], new DeadBlobs());
    target.reportLost(lost);
  } finally {
    own.close();
  }
  await deleteOwnStorage(name);
}
