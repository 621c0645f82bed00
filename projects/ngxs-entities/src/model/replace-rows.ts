import { Row } from '../table/table';
import { Model } from './entity-state-model';
import { ModelEdit } from './model-edit';
import { tableOf } from './model-table';

function sameRows<T>(a: Row<T>[], b: Row<T>[]): boolean {
  return a.every((row, at) => row.entity === b[at].entity && row.id === b[at].id);
}

/**
 * Commits an edit that began with an empty table. It lets go of active and selected ids that did
 * not come back, and keeps the old table if the same rows did.
 */
export function commitReplacement<T, M extends Model<T>>(edit: ModelEdit<T, M>): M {
  const { model, table } = edit;
  for (const id of [model?.active, ...(model?.entitySelection ?? [])])
    if (id != null && !table.has(id)) edit.remove(id);
  edit.reached = true;

  const before = tableOf<T>(model);
  const unchanged = table.size === before.size && sameRows(before.rows(), table.rows());
  return edit.commit(unchanged ? before : undefined);
}
