import { moveInDraft } from '../../table/move';
import { EntityId, Table } from '../../table/table';
import { TableDraft } from '../../table/table-draft';
import { firstWhere } from './arrange';
import { compareRows, Position } from './position';

/** Past this share of new rows, sorting all is cheaper than finding a place for each. */
const REBUILD_SHARE = 0.25;

interface Placed<T> {
  readonly id: EntityId;
  readonly entity: T;
  readonly position: Position;
}

/** What a table is to show. */
export interface Source<T> {
  rowOf(key: string): Placed<T> | undefined;
  positionOf(key: string): Position;
}

/** Brings some rows of a table up to date. `stale` says of each key whether its position changed. */
export function project<T>(
  table: Table<T>,
  stale: ReadonlyMap<string, boolean>,
  { rowOf, positionOf }: Source<T>,
): Table<T> {
  const draft = new TableDraft(table);
  const arrivals: Placed<T>[] = [];
  for (const [key, moved] of stale) {
    const held = table.size ? draft.row(key) : undefined;
    const row = rowOf(key);
    if (held && row && !moved) draft.replace(held, row.id, row.entity);
    else {
      if (held) draft.remove(key);
      if (row) arrivals.push(row);
    }
  }

  const placed = ({ id, entity }: { id: EntityId; entity: T }): Placed<T> => ({
    id,
    entity,
    position: positionOf(`${id}`),
  });
  if (arrivals.length > 16 + draft.size * REBUILD_SHARE) {
    const rebuilt = new TableDraft<T>();
    rebuilt.expect(draft.size + arrivals.length);
    for (const { id, entity } of draft.map(placed).concat(arrivals).sort(compareRows))
      rebuilt.append(id, entity);
    return rebuilt.seal();
  }
  for (const row of arrivals) {
    const index = firstWhere(draft.size, (at) => compareRows(placed(draft.at(at)!), row) > 0);
    draft.append(row.id, row.entity);
    moveInDraft(draft, row.id, index);
  }
  return draft.seal();
}
