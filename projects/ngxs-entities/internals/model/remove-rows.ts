import { EntityId, Table } from '../table/table';
import { Contents } from './contents';
import { AnySelector, selectRows } from './entity-selector';
import { Model } from './entity-state-model';
import { checkId } from './id-key';
import { withIntents } from './intent';
import { ModelEdit } from './model-edit';
import { contentsOf, tableOf, withContents } from './model-table';
import { pageAfter } from './paging';
import { asArray } from './plain-object';

export function removeRows<T, M extends Model<T>>(
  model: M,
  selector: AnySelector<T>,
  state?: string,
): M {
  const edit = new ModelEdit<T, M>(model);
  const remove = (id: EntityId): void => {
    edit.remove(id);
    edit.intents?.push({ kind: 'remove', id });
  };
  if (selector == null || typeof selector === 'function') {
    for (const { id } of selectRows(contentsOf<T>(model), selector, state)) remove(id);
  } else {
    // Not `selectRows`: an id with no row still counts, since it may be the active one.
    for (const id of asArray(selector)) remove(checkId(id, state));
  }
  return edit.commit();
}

export function removeAllRows<T, M extends Model<T>>(model: M): M {
  const table = tableOf<T>(model);
  const fields: Partial<Model<T>> = {
    active: undefined,
    pageIndex: pageAfter(model, 0),
    lastUpdated: Date.now(),
  };
  if (model?.entitySelection?.length) fields.entitySelection = [];
  const emptied = withContents(model, new Contents(table.size ? new Table<T>() : table), fields);
  return withIntents<T, M>(model, emptied, [{ kind: 'removeAll' }]);
}
