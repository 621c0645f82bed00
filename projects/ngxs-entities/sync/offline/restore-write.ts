import { EntityId } from 'ngxs-entities';
import {
  Fields,
  looksSame,
  parseEntity,
  PendingOperation,
  sameId,
  StateLog,
  withId,
} from 'ngxs-entities/internals';
import { withoutId } from '../bodies';
import { idIn } from '../replies';
import { Write } from '../sync-context';
import { newOutcome } from '../transport/outcome';
import { StoredWrite } from './records';

/** What `work` gives, or undefined if it throws. */
function tried<V>(work: () => V): V | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** A stored entity in today's shape, unless a migration drops it or cannot take it. */
export function migrated<T>(
  { storage }: StateLog<T>,
  entity: object,
  version: number,
): T | undefined {
  if (version === storage?.version) return entity as T;
  return tried(() => storage?.migrate(entity, version)) ?? undefined;
}

/** The entity as the schema makes it, unless that refuses it. */
export function parsed<T>({ setup }: StateLog<T>, entity: T | undefined): T | undefined {
  return entity && tried(() => parseEntity(setup, entity));
}

/** What the user had entered, in today's shape. Migrations take whole rows, so a save needs its own. */
export function changesOf<T>(log: StateLog<T>, record: StoredWrite): Partial<T> | undefined {
  const { operation, id, version, body, entity } = record;
  const { setup, storage } = log;
  if (!body || version === storage?.version) return body;
  if (operation === 'create') {
    const row = migrated(log, withId<object>(body, setup.idKey as never, id), version);
    return row && (idIn(body, setup) === undefined ? withoutId(row, setup) : row);
  }
  if (!entity) return undefined;
  const rows = [entity, { ...entity, ...body }].map((row) => migrated(log, row, version));
  const [before, after] = rows as (Fields | undefined)[];
  if (!before || !after) return undefined;
  const isChanged = (name: string): boolean =>
    name in body || !looksSame(before[name], after[name]);
  return Object.fromEntries(
    Object.entries(after).filter(([name]) => isChanged(name)),
  ) as Partial<T>;
}

/** A body that names the row by the id that it had would undo the server's choice. */
export function renamed<T, V extends object | undefined>(
  { setup }: StateLog<T>,
  body: V,
  former: EntityId,
  id: EntityId,
): V {
  const isOutdated = body && former !== id && sameId(idIn(body, setup), former);
  return isOutdated ? (withId<T>(body, setup.idKey, id) as unknown as V) : body;
}

/** What to show for a write. One that no longer fits the schema or the migrations is sent unseen. */
function pendingOf<T>(
  log: StateLog<T>,
  { operation, id }: StoredWrite,
  changes: Partial<T> | undefined,
): PendingOperation<T> {
  if (operation === 'destroy') return { type: 'delete', destroys: true };
  if (operation === 'save') return { type: 'patch', changes: changes ?? {} };
  const { setup } = log;
  const draft = (
    idIn(changes, setup) === undefined ? withId<T>(changes ?? {}, setup.idKey, id) : changes
  ) as T;
  const entity = changes && parsed(log, draft);
  return { type: 'create', entity: entity ?? draft, hidden: !entity };
}

/** The pending write for a record that another tab, or an earlier visit, has stored. */
export function writeOf<T>(log: StateLog<T>, record: StoredWrite, id: EntityId): Write<T> {
  const { operation, stamp, params, keepsVersion, version } = record;
  const body = renamed(log, changesOf(log, record), record.id, id);
  const entity = record.entity && (migrated(log, record.entity, version) ?? record.entity);
  return {
    operation,
    id,
    stamp,
    body,
    unmigrated: body ? undefined : record.body,
    params,
    entity: entity ?? body ?? record.body,
    keepsVersion,
    pending: pendingOf(log, record, body),
    outcome: newOutcome(),
  };
}
