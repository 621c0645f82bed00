import { diffRows } from '../table/diff';
import { EntityId, entityOf, Row, Table } from '../table/table';
import { EntityStateModel } from './entity-state-model';
import { tableOf } from './model-table';

/** How the entities of two models differ. */
export interface EntityChanges<T> {
  added: T[];
  updated: { previous: T; current: T }[];
  removed: T[];
}

/** `entityChanges` with each entity's id. */
export function rowChanges<T>(before: Table<T>, after: Table<T>): EntityChanges<Row<T>> {
  const { gone, came } = diffRows(before, after);
  const unpaired = new Map(gone.map((row) => [`${row.id}`, row]));
  const added: Row<T>[] = [];
  const updated: EntityChanges<Row<T>>['updated'] = [];
  for (const current of came) {
    const previous = unpaired.get(`${current.id}`);
    if (!previous) added.push(current);
    else if (previous.entity !== current.entity) updated.push({ previous, current });
    unpaired.delete(`${current.id}`);
  }
  return { added, updated, removed: [...unpaired.values()] };
}

/**
 * The entities that were added, updated and removed between two models, in collection order and in
 * time that follows the size of the difference. A changed id is a removal and an addition.
 */
export function entityChanges<T>(
  before: EntityStateModel<T, EntityId> | undefined,
  after: EntityStateModel<T, EntityId> | undefined,
): EntityChanges<T> {
  const { added, updated, removed } = rowChanges(tableOf(before), tableOf(after));
  return {
    added: added.map(entityOf),
    updated: updated.map(({ previous, current }) => ({
      previous: previous.entity,
      current: current.entity,
    })),
    removed: removed.map(entityOf),
  };
}
