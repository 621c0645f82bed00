// Format 1 has one database for each state, and one record for each row.
import { EntityId } from 'ngxs-entities';
import { isId, isObject, Position, RowVersion } from 'ngxs-entities/internals';
import { isPosition, Stores } from './format';
import { entriesOf, resultOf } from './requests';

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

/** Reads the rows of format 1 and deletes their stores. `rows` is missing if none was ever written. */
export async function takeFormat1(
  upgrade: IDBTransaction,
  stores: Stores,
): Promise<{ rows: RowVersion<unknown>[] | undefined; lost: Map<string, unknown> }> {
  const [entries, revisions] = await Promise.all([
    entriesOf<string, unknown>(upgrade.objectStore('rows')),
    resultOf(upgrade.objectStore('changes').count()),
  ]);
  upgrade.db.deleteObjectStore('rows');
  upgrade.db.deleteObjectStore('changes');
  upgrade.objectStore('fields').name = stores.fields;

  const rows = entries.filter(({ error }) => !error).map(({ key, value }) => versionOf(key, value));
  const lost = new Map(entries.filter(({ error }) => error).map(({ key, error }) => [key, error]));
  return { rows: revisions || entries.length ? rows : undefined, lost };
}
