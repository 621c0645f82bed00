import { checkId, failure, newestStamp, RowVersion } from 'ngxs-entities/internals';
import { EntityPersistenceOptions } from '../options';
import { failureFrom } from './failures';
import { isPosition } from './format';
import { Entry } from './records';

/** What the stored entities of one state must come to. */
export interface Target extends Required<
  Pick<EntityPersistenceOptions, 'name' | 'version' | 'migrations'>
> {
  readonly state: string;
  idOf(entity: object): unknown;
  /** Hears of rows that an upgrade could not read. */
  reportLost(lost: ReadonlyMap<string, unknown>): void;
  /** Hears of the model's stored fields, of which some may be lost. */
  reportLostFields(fields: readonly Entry<string, unknown>[]): void;
  /** The same for the records of sync. */
  reportLostRecords(records: readonly Entry<string, unknown>[]): void;
}

/** Runs the migration that leads to one version. */
function migrateTo(version: number, entity: object, { migrations }: Target): object | null {
  if (!migrations[version]) throw new Error('It is missing');
  const next = migrations[version](entity);
  if (typeof next !== 'object' || Array.isArray(next))
    throw new Error('It must return the entity, or null to drop it');
  if (typeof (next as Partial<PromiseLike<unknown>> | null)?.then === 'function')
    throw new Error('It must be synchronous');
  return next;
}

export function migrateEntity(stored: object, from: number, target: Target): object | null {
  // A migration may change what it is given.
  let entity: object | null = structuredClone(stored);
  for (let version = from + 1; entity && version <= target.version; version++)
    entity = migrateTo(version, entity, target);
  return entity;
}

function migrateRow(
  row: RowVersion<unknown>,
  from: number,
  target: Target,
): RowVersion<unknown> | null {
  let entity = row.entity as object | null;
  let version = Math.floor(from);
  try {
    while (entity && version + 1 <= target.version) entity = migrateTo(++version, entity, target);
    if (!entity) return null;
    // The paths of the old shape mean nothing in the new one.
    const { time, tab } = newestStamp(row.stamps);
    const stamps = {
      seen: row.stamps.seen,
      placed: row.stamps.placed,
      values: { at: { time, tab } },
    };
    return { ...row, id: checkId(target.idOf(entity), undefined), entity, stamps };
  } catch (cause) {
    const message = `The stored data is untouched, since migrations[${version}] failed`;
    throw failureFrom(cause, 'MIGRATION_FAILED', message, target.state, row.id);
  }
}

/** The live rows at the target's version. If it throws, the caller must abort the upgrade. */
export function migrate(
  rows: readonly RowVersion<unknown>[],
  from: number,
  target: Target,
): RowVersion<unknown>[] {
  const migrated = new Map<string, RowVersion<unknown>>();
  for (const stored of rows) {
    const row = isPosition(stored.position) ? migrateRow(stored, from, target) : stored;
    if (!row) continue;
    if (migrated.has(`${row.id}`)) {
      const message = 'The stored data is untouched, since the migrations gave two entities one id';
      throw failure('MIGRATION_FAILED', message, target.state, row.id);
    }
    try {
      structuredClone(row.entity);
    } catch (cause) {
      const message = 'The stored data is untouched, since a migrated entity cannot be stored';
      throw failureFrom(cause, 'MIGRATION_FAILED', message, target.state, row.id);
    }
    migrated.set(`${row.id}`, row);
  }
  return [...migrated.values()];
}
