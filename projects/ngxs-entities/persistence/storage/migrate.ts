import { IDBPTransaction, unwrap } from 'idb';
import { checkId, failure } from 'ngxs-entities/internals';
import { EntityPersistenceOptions } from '../options';
import { failureFrom } from './failures';
import { HEADER, Header, isStoredRow, META, ROWS, StoredRow } from './format';
import { entriesOf } from './read';

/** What the stored entities must come to. */
export interface Target extends Required<Pick<EntityPersistenceOptions, 'version' | 'migrations'>> {
  readonly state: string;
  idOf(entity: object): unknown;
}

function migrateRow(row: StoredRow, from: number, target: Target): StoredRow {
  let entity = row.entity as object;
  let version = from;
  try {
    while (version < target.version) {
      const migration = target.migrations[++version];
      if (!migration) throw new Error('It is missing');
      entity = migration(entity);
      if (typeof entity !== 'object' || !entity || Array.isArray(entity))
        throw new Error('It must return the entity');
      if (typeof (entity as Partial<PromiseLike<unknown>>).then === 'function')
        throw new Error('It must be synchronous');
    }
    return { ...row, id: checkId(target.idOf(entity), undefined), entity };
  } catch (cause) {
    const message = `The stored data is untouched, since migrations[${version}] failed`;
    throw failureFrom(cause, 'MIGRATION_FAILED', message, target.state, row.id);
  }
}

/** Rewrites every row and the header. If it throws, the caller must abort the transaction. */
export async function migrate(
  transaction: IDBPTransaction<unknown, string[], 'versionchange'>,
  header: Header,
  target: Target,
): Promise<void> {
  const records = await entriesOf(transaction.objectStore(ROWS));
  const rows = unwrap(transaction).objectStore(ROWS);
  const migrated = new Map<string, StoredRow>();
  for (const [key, record] of records) {
    if (!isStoredRow(key, record)) continue;
    const row = migrateRow(record, header.version, target);
    if (migrated.has(`${row.id}`)) {
      const message = 'The stored data is untouched, since the migrations gave two entities one id';
      throw failure('MIGRATION_FAILED', message, target.state, row.id);
    }
    migrated.set(`${row.id}`, row);
    if (`${row.id}` !== key) rows.delete(key);
  }
  for (const [key, row] of migrated) {
    try {
      rows.put(row, key);
    } catch (cause) {
      const message = 'The stored data is untouched, since a migrated entity cannot be stored';
      throw failureFrom(cause, 'MIGRATION_FAILED', message, target.state, row.id);
    }
  }
  await transaction.objectStore(META).put({ ...header, version: target.version }, HEADER);
}
