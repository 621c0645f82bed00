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
}

function migrateRow(
  row: RowVersion<unknown>,
  from: number,
  target: Target,
): RowVersion<unknown> | null {
  let entity = row.entity as object | null;
  let version = Math.floor(from);
  try {
    while (entity && version + 1 <= target.version) {
      const migration = target.migrations[++version];
      if (!migration) throw new Error('It is missing');
      entity = migration(entity);
      if (typeof entity !== 'object' || Array.isArray(entity))
        throw new Error('It must return the entity, or null to drop it');
      if (typeof (entity as Partial<PromiseLike<unknown>> | null)?.then === 'function')
        throw new Error('It must be synchronous');
    }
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
