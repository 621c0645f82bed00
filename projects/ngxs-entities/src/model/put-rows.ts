import { moveToFront } from '../table/move';
import { EntityId, Table } from '../table/table';
import { Model } from './entity-state-model';
import { asEntityError } from './errors';
import { checkId, withId } from './id-key';
import { ModelEdit } from './model-edit';
import { noteRow, tableOf, withTable } from './model-table';
import { asArray, keepIfEqual } from './plain-object';
import { commitReplacement } from './replace-rows';
import { duplicateId, patchRow } from './update-rows';
import { checkObject, parseEntity, WriteRules } from './write-rules';

export interface Put<T> {
  readonly entities: Partial<T> | readonly Partial<T>[];
  idFor(entity: Partial<T>, model: Model<T>): unknown;
  /** What becomes of an entity whose id is taken. */
  readonly ifTaken: 'fail' | 'replace' | 'merge';
  readonly prepend?: boolean;
}

/** Writes whole entities in payload order: the work of `Add`, `CreateOrReplace` and `Upsert`. */
export function putRows<T, M extends Model<T>>(model: M, put: Put<T>, rules: WriteRules<T>): M {
  const edit = new ModelEdit<T, M>(model);
  fill(edit, put, rules);
  return edit.commit();
}

/** Replaces the collection. Entities, and the table itself, keep their identity where they can. */
export function setAllRows<T, M extends Model<T>>(model: M, put: Put<T>, rules: WriteRules<T>): M {
  const edit = new ModelEdit<T, M>(model, new Table());
  fill(edit, put, rules, tableOf<T>(model));
  return commitReplacement(edit);
}

function fill<T>(edit: ModelEdit<T>, put: Put<T>, rules: WriteRules<T>, replaced?: Table<T>): void {
  const { table } = edit;
  const { state, maxSize = Infinity } = rules;
  const sizeBefore = table.size;
  // What id generators read.
  const pending = withTable(edit.model, table);

  for (const given of asArray(put.entities)) {
    let id: EntityId | undefined;
    try {
      id = checkId(put.idFor(checkObject(given, 'An entity', state), pending), state);
      let entity = withId(given, rules.idKey, id);
      let row = table.row(id);
      if (rules.schema && !(row && put.ifTaken === 'merge')) {
        // A schema may trim or coerce the id, too.
        const unparsedId = rules.idOf(entity);
        entity = parseEntity(rules, entity, id);
        if (rules.idOf(entity) !== unparsedId)
          row = table.row((id = checkId(rules.idOf(entity), state)));
      }

      if (!row) table.append(id, keepIfEqual(replaced?.row(id)?.entity, entity) as T);
      else if (put.ifTaken === 'replace') edit.replace(row, id, keepIfEqual(row.entity, entity));
      else if (put.ifTaken === 'merge') entity = patchRow(edit, row, given, rules);
      else throw duplicateId(id, state);
      noteRow(table, id, entity);
    } catch (cause) {
      throw asEntityError(cause, state, id);
    }
  }

  if (put.prepend) for (const row of table.rows(sizeBefore).reverse()) moveToFront(table, row);
  if (table.size > maxSize && table.size > sizeBefore) {
    const excess = put.prepend ? table.rows(maxSize) : table.rows(0, table.size - maxSize);
    for (const { id } of excess) edit.remove(id);
  }
}
