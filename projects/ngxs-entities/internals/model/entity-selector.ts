import { EntityId, Row, Table } from '../table/table';
import { asEntityError, InvalidEntitySelectorError, located } from './errors';
import { checkId } from './id-key';
import { asArray } from './plain-object';

/** Which entities an action is for: an id, a list of ids, or a predicate. */
export type EntitySelector<T, Id extends EntityId = string> = Id | Id[] | ((entity: T) => boolean);

export type AnySelector<T> = EntitySelector<T, EntityId> | null | undefined;

/** The rows that a selector picks, each once. Unknown ids are skipped. */
export function selectRows<T>(
  table: Pick<Table<T>, 'row' | 'rows'>,
  selector: AnySelector<T>,
  state?: string,
): Row<T>[] {
  if (selector == null) throw located(new InvalidEntitySelectorError(selector), state);
  if (typeof selector === 'function') {
    return table.rows().filter(({ id, entity }) => {
      try {
        return selector(entity);
      } catch (cause) {
        throw asEntityError(cause, state, id);
      }
    });
  }
  const rows = new Set<Row<T>>();
  for (const id of asArray(selector)) {
    const row = table.row(checkId(id, state));
    if (row) rows.add(row);
  }
  return [...rows];
}
