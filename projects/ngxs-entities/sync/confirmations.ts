import { EntityId } from 'ngxs-entities';
import { Model, ModelEdit, tableOf, withId, withTable } from 'ngxs-entities/internals';
import { changedKeys, Fields, pick, sameField, withFields } from './pending/fields';
import { Journal } from './pending/journal';
import { Edit, patched, PendingRow } from './pending/pending-row';
import { entityIn, idIn } from './replies';
import { SyncContext } from './sync-context';

/**
 * Writes a reply that has been checked into the confirmed table, and so cannot fail. It returns the
 * model and the pending row that now holds the entity's remaining edits.
 */
export type Confirmation<T> = (model: Model<T>) => [Model<T>, PendingRow<T>];

export function confirmDestroy<T>(context: SyncContext<T>, row: PendingRow<T>): Confirmation<T> {
  return (model) => {
    context.tables.confirm(row.id, undefined);
    context.journals.note(row.id, { kind: 'removed' });
    return [model, row];
  };
}

export function confirmSave<T>(
  { link: { setup }, tables, journals }: SyncContext<T>,
  row: PendingRow<T>,
  { body = {}, entity: known }: Edit<T>,
  reply: unknown,
): Confirmation<T> {
  const { id, versions = [] } = row;
  const held = tables.confirmed.row(id)?.entity;
  const sent = Object.keys(body);
  let entity: Partial<T> | T = body;
  if (reply != null) {
    const over = held ? setup.merge(held, body) : { ...known, ...body };
    entity = entityIn(reply, setup, { id, over: over as Partial<T> }).entity;
  } else if (held) entity = patched(held, body, { id, temporary: false }, setup);

  // A value that the row has had since the request left, and has lost again, is old news. For a
  // field that was sent, the value from before the request does not count.
  const outdated = changedKeys(held ?? entity, entity).filter((key) =>
    versions.some(
      (version, at) => version && (at || !sent.includes(key)) && sameField(version, entity, key),
    ),
  );
  const result = withFields(entity, pick(held, outdated)) as T;

  return (model) => {
    // A row that was removed meanwhile stays removed.
    if (held) tables.confirm(id, result);
    if (journals.size) {
      const fields = pick(result, [...sent, ...changedKeys(held ?? result, result)]);
      journals.note(id, { kind: 'changed', fields });
    }
    return [model, row];
  };
}

export function confirmCreate<T>(
  context: SyncContext<T>,
  row: PendingRow<T>,
  { body, draft }: Edit<T>,
  reply: unknown,
  journal: Journal,
): Confirmation<T> {
  const { link, tables, journals } = context;
  const { setup } = link;
  const temporary = tables.temporaryIds.has(row.id);
  const over = (draft ?? body) as Partial<T>;
  const created = entityIn(reply ?? (temporary ? reply : over), setup, { over });
  const { id } = created;

  return (model) => {
    // A row that a local action removed stays removed.
    const wanted = draft || tables.confirmed.has(id);
    const entity = wanted ? journal.update(id, created.entity) : undefined;
    if (temporary) tables.temporaryIds.replace(row.id, id);
    const [next, heir] = id === row.id ? [model, row] : rename(context, model, row, id);
    tables.confirm(id, entity);
    if (!entity) return [next, heir];
    journals.note(id, { kind: 'added', fields: entity as Fields });
    return [trim(context, next, id), heir];
  };
}

/** Gives a row the server's id in place. If that id has arrived by another way, the two become one. */
function rename<T>(
  { link, tables }: SyncContext<T>,
  model: Model<T>,
  row: PendingRow<T>,
  id: EntityId,
): [Model<T>, PendingRow<T>] {
  const { idKey } = link.setup;
  const former = row.id;
  tables.rows.delete(`${former}`);
  const heir = tables.rows.get(`${id}`) ?? row;
  tables.rows.set(`${id}`, heir);
  row.id = heir.id = id;
  // Changes that hold the id the row had would undo the server's choice.
  const edits = row.edits
    .splice(0)
    .map((edit) =>
      edit.body && `${idIn(edit.body, link.setup)}` === `${former}`
        ? { ...edit, body: withId<T>(edit.body, idKey, id) as Partial<T> }
        : edit,
    );
  heir.edits.push(...edits);
  heir.marks ??= row.marks;

  // The id that was proposed has meanwhile become that of another entity, which keeps its row.
  const rekeyed = `${id}` !== `${former}`;
  if (rekeyed && tables.confirmed.has(former))
    return [tables.show(model, tables.open(former)), heir];

  const edit = new ModelEdit<T>(model);
  const shown = edit.table.row(former);
  if (shown) {
    if (rekeyed) edit.table.remove(id);
    edit.replace(shown, id, shown.entity);
    // The confirmed row takes its place anew, from the one on show.
    tables.confirm(id, undefined);
  }
  const next = edit.commit();
  tables.shown = tableOf(next);
  const { entitySelection: selection } = next;
  return [
    selection === model.entitySelection
      ? next
      : withTable(next, tables.shown, { entitySelection: [...new Set(selection)] }),
    heir,
  ];
}

/** Drops the oldest confirmed rows past `maxSize`. A create that may yet fail drops none. */
function trim<T>({ link, tables }: SyncContext<T>, model: Model<T>, created: EntityId): Model<T> {
  const excess = tables.confirmed.size - (link.setup.maxSize ?? Infinity);
  if (excess <= 0) return model;
  const oldest = tables.confirmed.rows(0, excess + 1).filter(({ id }) => id !== created);
  return oldest.slice(0, excess).reduce((next, { id }) => {
    tables.confirm(id, undefined);
    return tables.show(next, tables.open(id));
  }, model);
}
