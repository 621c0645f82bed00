import { Table } from '../table/table';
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
  // Ids are not looked up first: one with no row still counts, since it may be the active one.
  const ids =
    selector == null || typeof selector === 'function'
      ? selectRows(contentsOf<T>(model), selector, state).map((row) => row.id)
      : asArray(selector);
  edit.table.expect(ids.length);
  for (let at = 0; at < ids.length; at++) {
    const id = checkId(ids[at], state);
    edit.remove(id);
    edit.intents?.push({ kind: 'remove', id });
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
