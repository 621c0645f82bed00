// Format 1 has one database for each state, and one record for each row.
import { EntityId } from 'ngxs-entities';
import { isId, isObject, Position, RowVersion } from 'ngxs-entities/internals';
import { isPosition, Stores } from './format';
import { Records } from './records';

interface Row1 {
  readonly id: EntityId;
  readonly position: Position;
  readonly entity: object;
}

/** Older than any write, and newer than a state's defaults. */
const STAMP = { time: 1, tab: 0 };
const STAMPS = { seen: STAMP, placed: STAMP, values: { at: STAMP } };

function versionOf(key: string, record: unknown): RowVersion<unknown> {
  const { id, position, entity } = (record ?? {}) as Partial<Row1>;
  if (isId(id) && `${id}` === key && isPosition(position) && isObject(entity))
    return { id, entity, position, stamps: STAMPS };
  // Without a position it stays in storage, unloaded, and is reported.
  return { id: key, entity: { record }, position: [], stamps: STAMPS };
}

/** Between two attempts at the upgrade, a tab of the older release may have saved a lost row anew. */
async function forgetMended(upgrade: IDBTransaction, records: Records): Promise<void> {
  const lost = records.lostIn(upgrade.objectStore('rows'));
  const changes = await new Records().all<number, { keys: string[] | null }>(
    upgrade.objectStore('changes'),
    IDBKeyRange.lowerBound(records.revision, true),
  );
  for (const { key: revision, value } of changes) {
    if (value?.keys && revision === records.revision + 1)
      value.keys.forEach((key) => lost.delete(key));
    else lost.clear();
    records.revision = revision;
  }
}

/** Reads the rows of format 1 and deletes their stores. `rows` is missing if none was ever written. */
export async function takeFormat1(
  upgrade: IDBTransaction,
  stores: Stores,
  records: Records,
): Promise<{ rows: RowVersion<unknown>[] | undefined; lost: Map<string, unknown> }> {
  await forgetMended(upgrade, records);
  const entries = await records.all<string, unknown>(upgrade.objectStore('rows'));
  upgrade.db.deleteObjectStore('rows');
  upgrade.db.deleteObjectStore('changes');
  upgrade.objectStore('fields').name = stores.fields;

  const rows = entries.filter(({ error }) => !error).map(({ key, value }) => versionOf(key, value));
  const lost = new Map(entries.filter(({ error }) => error).map(({ key, error }) => [key, error]));
  return { rows: records.revision || entries.length ? rows : undefined, lost };
}
