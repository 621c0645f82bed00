import { EntityId, Row } from '../table/table';
import { Model } from './entity-state-model';
import { asEntityError } from './errors';
import { checkId, withId } from './id-key';
import { ModelEdit } from './model-edit';
import { noteRow } from './plain-forms';
import { asArray, keepIfEqual } from './plain-object';
import { duplicateId, patchRow } from './update-rows';
import { checkObject, parseEntity, WriteRules } from './write-rules';

export interface Put<T> {
  readonly entities: Partial<T> | readonly Partial<T>[];
  /** Chooses each entity's id, in place of the state's rule. */
  idFor?(entity: Partial<T>, model: Model<T>): unknown;
  /** What becomes of an entity whose id is taken. Without this, it is an error. */
  readonly ifTaken?: 'replace' | 'merge';
  readonly prepend?: boolean;
}

/** Writes whole entities in payload order, and commits: the work of every action that adds. */
export function putRows<T, M extends Model<T>>(
  edit: ModelEdit<T, M>,
  put: Put<T>,
  rules: WriteRules<T>,
): M {
  const { table } = edit;
  const { maxSize = Infinity } = rules;
  const { prepend } = put;
  const sizeBefore = table.size;
  const preview = edit.preview();
  const prepended: EntityId[] = [];

  const payload = asArray(put.entities);
  table.expect(payload.length);
  // Not `for…of`, which in a long loop that runs once allocates an object for each step.
  for (let at = 0; at < payload.length; at++) {
    const size = table.size;
    const id = putRow(edit, payload[at], put, preview, rules);
    if (prepend && table.size > size) prepended.push(id);
  }

  if (prepend) edit.intents?.push({ kind: 'prepend' });
  for (const id of prepended.reverse()) edit.moveToFront(table.row(id) as Row<T>);
  if (table.size > maxSize && table.size > sizeBefore) {
    for (const { id } of prepend ? table.rows(maxSize) : table.rows(0, table.size - maxSize))
      edit.remove(id);
  }
  return edit.commit();
}

/** Writes one entity, and returns its id. */
function putRow<T>(
  edit: ModelEdit<T>,
  given: Partial<T>,
  { idFor, ifTaken }: Put<T>,
  preview: Model<T>,
  rules: WriteRules<T>,
): EntityId {
  const { table } = edit;
  const { state } = rules;
  let id: EntityId | undefined;
  try {
    id = checkId((idFor ?? rules.idFor)(checkObject(given, 'An entity', state), preview), state);
    let entity = withId(given, rules.idKey, id);
    // Merging into an unlisted entity brings its id back, as replacing it does.
    const unlisted = ifTaken === 'merge' && edit.unlisted(id);
    if (unlisted) edit.append(id, unlisted.entity);
    let row = table.row(id);
    if (rules.schema && !(row && ifTaken === 'merge')) {
      // A schema may trim or coerce the id, too.
      const unparsedId = rules.idOf(entity);
      entity = parseEntity(rules, entity, id);
      if (rules.idOf(entity) !== unparsedId)
        row = table.row((id = checkId(rules.idOf(entity), state)));
    }

    if (!row) edit.append(id, entity);
    else if (ifTaken === 'replace') edit.replace(row, id, keepIfEqual(row.entity, entity));
    else if (ifTaken) entity = patchRow(edit, row, given, rules);
    else throw duplicateId(id, state);
    edit.intents?.push(ifTaken === 'merge' ? { kind: 'upsert', id, given } : { kind: 'put', id });
    noteRow(table, id, entity);
    return id;
  } catch (cause) {
    throw asEntityError(cause, state, id);
  }
}
