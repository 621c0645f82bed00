import { CreateOrReplace, Remove, Update, Upsert } from 'ngxs-entities';
import { isId, membersOf, Origin, Row, rowChanges, Table } from 'ngxs-entities/internals';
import { idIn } from '../replies';
import { changedKeys, Fields, pick, sameField } from './fields';
import { Journals } from './journal';
import { TwoTables } from './two-tables';

/** Tells the requests under way of a change to the confirmed table that came from elsewhere. */
export function noteNews<T>(
  previous: Table<T>,
  tables: TwoTables<T>,
  journals: Journals,
  origin: Origin | undefined,
): void {
  // What was stored, or is being undone, is no newer than a reply.
  const pushed = origin?.kind === 'topic' || origin?.kind === 'tab';
  if (!(pushed || origin?.kind === 'server') || !(journals.size || tables.rows.size)) return;

  const { added, updated, removed } = rowChanges(previous, tables.confirmed);
  for (const { current } of updated)
    tables.rows.get(`${current.id}`)?.versions?.push(current.entity);
  if (added.length) withholdEchoes(added, tables);
  if (!pushed) return;

  for (const { id } of removed) journals.note(id, { kind: 'removed' });
  for (const { id, entity } of added)
    journals.note(id, { kind: 'added', fields: entity as Fields });
  for (const { previous, current } of updated) {
    const fields = pick(current.entity, changedKeys(previous.entity, current.entity));
    journals.note(current.id, { kind: 'changed', fields });
  }
}

/**
 * A push may change nothing, because its values came by another way or its row has not loaded, and
 * still outrank a reply under way. No diff shows that, so it is read from the action.
 */
export function noteClaims<T>(action: unknown, tables: TwoTables<T>, journals: Journals): void {
  if (!journals.size) return;
  const { confirmed, setup } = tables;
  const claim = (id: unknown, kind: 'added' | 'changed', given: unknown): void => {
    const row = isId(id) && confirmed.row(id);
    if (row) journals.note(row.id, { kind, fields: pick(row.entity, Object.keys(given ?? {})) });
  };

  for (const member of membersOf(action)) {
    if (member instanceof Upsert || member instanceof CreateOrReplace) {
      for (const given of [member.payload].flat()) claim(idIn(given, setup), 'added', given);
    } else if (member instanceof Update) {
      for (const id of [member.payload.selector].flat()) claim(id, 'changed', member.payload.data);
    } else if (member instanceof Remove) {
      for (const id of [member.payload].flat())
        if (isId(id) && !confirmed.has(id)) journals.note(id, { kind: 'removed' });
    }
  }
}

/**
 * Only the reply to a create tells its id. So that the entity is not shown twice until then, a new
 * row that has every field that was sent waits for that reply. A wrong guess only makes it late.
 */
function withholdEchoes<T>(added: Row<T>[], tables: TwoTables<T>): void {
  for (const row of [...tables.rows.values()]) {
    if (row.echo || !tables.temporaryIds.has(row.id) || !tables.shown.has(row.id)) continue;
    const [{ body = {}, draft }] = row.edits;
    const sent = Object.keys(body).filter((key) => (body as Fields)[key] !== undefined);
    const isEcho = ({ id, entity }: Row<T>): boolean =>
      sent.every((key) => sameField(draft, entity, key)) && !tables.rows.has(`${id}`);
    const echo = sent.length ? added.find(isEcho) : undefined;
    if (echo) (row.echo = tables.open(echo.id)).withheld = true;
  }
}
