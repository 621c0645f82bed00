import { moveInDraft } from '../table/move';
import { EntityId } from '../table/table';
import { Model } from './entity-state-model';
import { checkInteger } from './errors';
import { checkId } from './id-key';
import { ModelEdit } from './model-edit';

export function moveRow<M extends Model<unknown>>(
  model: M,
  id: EntityId,
  toIndex: number,
  state?: string,
): M {
  const edit = new ModelEdit<unknown, M>(model);
  edit.reached = edit.table.has(checkId(id, state));
  moveInDraft(edit.table, id, checkInteger(toIndex, 0, 'The index', state, id));
  return edit.commit();
}
