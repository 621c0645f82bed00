import { deleteDatabase } from 'ngxs-entities/internals';
import { DeadBlobs } from './blobs';
import { databaseName, SEALED, storesOf } from './format';
import { Target } from './migrate';
import { deleteState, openStorage, peek } from './open';
import { readAll } from './read';
import { Records } from './records';
import { committed, resultOf } from './requests';
import { write } from './write';

/** Deletes what a state has stored in the database that is named for it, which others may share. */
export async function deleteOwnStorage(name: string): Promise<unknown> {
  const header = await peek(databaseName(name)).catch(() => undefined);
  const names = [...(header?.states.keys() ?? [])];
  if (names.every((other) => other === name)) return deleteDatabase(databaseName(name));
  return names.includes(name) && deleteState(databaseName(name), name);
}

/** Copies a state's rows and records, and the fields that `to` lacks. Then it empties their stores in `from`. */
async function transfer(from: IDBDatabase, to: IDBDatabase, target: Target): Promise<void> {
  const stores = storesOf(target.name);
  const names = Object.values(stores);
  const { base, fields, lost, isWritten } = await readAll(from.transaction(names), stores);
  const records = await new Records().all<string, unknown>(
    from.transaction(stores.sync).objectStore(stores.sync),
  );
  if (!isWritten && !fields.length && !records.length) return;

  const taken = await resultOf(
    to.transaction(stores.fields).objectStore(stores.fields).getAllKeys(),
  );
  const flush = {
    stores,
    rows: [...base.versions.values()].filter((row) => base.isLive(row)),
    // Even with no row left something must be written, or the default rows would come back.
    floor: base.floor ?? (isWritten ? { time: 0, tab: 0 } : undefined),
    fields: fields
      .filter(({ key, error }) => !error && !taken.includes(key))
      .map(({ key, value }): [string, unknown] => [key, value]),
    droppedFields: [],
    records: records.filter(({ error }) => !error).map(({ key, value }) => ({ key, value })),
  };
  await write(to, [flush], new DeadBlobs());
  target.reportLost(lost);
  target.reportLostFields(fields);
  target.reportLostRecords(records);

  const emptying = from.transaction(names, 'readwrite');
  for (const name of names) emptying.objectStore(name).clear();
  await committed(emptying);
}

/**
 * Moves what a state stored before it had a `database` into that. The old data goes last, and
 * merging it twice does no harm, so a page that dies meanwhile loses nothing.
 *
 * The old database stays, at a version that no app has. So the open tabs of older apps save what
 * they have, and then stop. If it went, they would take that for a wipe, and start another.
 */
export async function moveInto(db: IDBDatabase, target: Target): Promise<void> {
  const { name } = target;
  if (db.name === databaseName(name) || !(await peek(databaseName(name)))?.states.has(name)) return;
  const sealed = { ...target, version: target.version + SEALED };
  const { db: own, refused } = await openStorage(databaseName(name), [sealed], () => undefined);
  try {
    const [error] = refused.values();
    if (error) throw error;
    await transfer(own, db, target);
  } finally {
    own.close();
  }
}
