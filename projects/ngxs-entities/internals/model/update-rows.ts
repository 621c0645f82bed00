import { EntityId, Row } from '../table/table';
import { AnySelector, selectRows } from './entity-selector';
import { Model } from './entity-state-model';
import { asEntityError, failure, NoActiveEntityError } from './errors';
import { checkId, isId, sameId, withId } from './id-key';
import { Intent, isFollowed, withIntents } from './intent';
import { ModelEdit } from './model-edit';
import { contentsOf } from './model-table';
import { asArray, copyWith, Fields, keepIfEqual } from './plain-object';
import { checkObject, parseEntity, WriteRules } from './write-rules';

/** The fields to change, or a function from the entity to them. */
export type Updater<T> = Partial<T> | ((entity: Readonly<T>) => Partial<T>);

export function duplicateId(id: EntityId, state: string | undefined): Error {
  return failure('DUPLICATE_ID', 'Another entity has this id', state, id);
}

/** Gives a merged entity its former id back, where the patch left that undefined. */
function keepId<T>(merged: T, former: T, patch: Partial<T>, rules: WriteRules<T>): T {
  const id = rules.idOf(former);
  if (!isId(id)) return merged;
  const restored = withId(merged, rules.idKey, id);
  if (rules.idOf(restored) === id) return restored;
  // A function of the user's finds the id, so the field that holds it has to be sought.
  for (const key in patch) {
    if (patch[key] !== undefined) continue;
    const candidate = copyWith(merged as Fields, key, former[key]) as T;
    if (rules.idOf(candidate) === id) return candidate;
  }
  return merged;
}

/** Merges a patch into one row, and returns its entity. A new id re-keys the row in place. */
export function patchRow<T>(
  edit: ModelEdit<T>,
  row: Row<T>,
  patch: Partial<T>,
  rules: WriteRules<T>,
): T {
  const { state } = rules;
  let merged = checkObject(rules.merge(row.entity, patch), 'The result of onUpdate', state, row.id);
  if (rules.idOf(merged) === undefined) merged = keepId(merged, row.entity, patch, rules);
  const entity = keepIfEqual(row.entity, parseEntity(rules, merged, row.id));

  // A stored row may sit under a key that is not its id, so compare the ids of the entities.
  const idNow = rules.idOf(entity);
  const id = Object.is(idNow, rules.idOf(row.entity)) ? row.id : checkId(idNow, state, row.id);
  if (id !== row.id && !sameId(id, row.id) && (edit.table.has(id) || edit.unlisted(id)))
    throw duplicateId(id, state);
  edit.replace(row, id, entity);
  edit.intents?.push({
    kind: 'patch',
    id,
    formerId: row.id,
    given: patch,
    before: row.entity,
    merged,
  });
  return entity;
}

export function updateRows<T, M extends Model<T>>(
  model: M,
  rows: readonly Row<T>[],
  data: Updater<T> | null | undefined,
  rules: WriteRules<T>,
): M {
  if (data == null) return model;
  const { state } = rules;
  if (typeof data !== 'function') checkObject(data, 'An update', state, rows[0]?.id);
  const edit = new ModelEdit<T, M>(model);
  edit.table.expect(rows.length);
  for (const row of rows) {
    try {
      patchRow(
        edit,
        row,
        typeof data === 'function'
          ? checkObject(data(row.entity) ?? {}, 'An update', state, row.id)
          : data,
        rules,
      );
    } catch (cause) {
      throw asEntityError(cause, state, row.id);
    }
  }
  return edit.commit();
}

/** Updates the rows that a selector picks. An id that has none is skipped, but left on the trail. */
export function updateSelected<T, M extends Model<T>>(
  model: M,
  selector: AnySelector<T>,
  data: Updater<T> | null | undefined,
  rules: WriteRules<T>,
): M {
  const contents = contentsOf<T>(model);
  const next = updateRows(model, selectRows(contents, selector, rules.state), data, rules);
  if (!isFollowed(model) || data == null || typeof selector === 'function') return next;
  const misses = [...new Set(asArray(selector as EntityId))]
    .filter((id) => !contents.row(id))
    .map((id): Intent<T> => ({ kind: 'miss', id, data }));
  return misses.length ? withIntents(next, next, misses) : next;
}

export function activeRow<T>(model: Model<T> | undefined): Row<T> | undefined {
  return model?.active == null ? undefined : contentsOf(model).row(model.active);
}

export function updateActiveRow<T, M extends Model<T>>(
  model: M,
  data: Updater<T>,
  rules: WriteRules<T>,
): M {
  const row = activeRow(model);
  if (!row) throw asEntityError(new NoActiveEntityError(), rules.state, model.active);
  return updateRows(model, [row], data, rules);
}
