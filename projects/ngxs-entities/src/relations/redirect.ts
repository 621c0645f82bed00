import { Commit, EntityId, parseEntity } from 'ngxs-entities/internals';
import { Relation } from './relation';

/** Has a child refer to another id, or to none. The row of the base is patched, or else the draft. */
export function redirect(
  commit: Commit,
  relation: Relation,
  key: string,
  from: string,
  to: EntityId | null,
): void {
  const { child, field } = relation;
  const edit = commit.edit(child);
  const row = child.log.rowOf(key);
  // A pending patch may be what refers to it.
  edit.refresh(key);
  const next = row && relation.redirected(row.entity, from, to);
  if (!row || !next || next === row.entity) return;
  const { id } = row;
  const entity = parseEntity(child.setup, next, id);
  edit.applyToVisible(
    { type: 'patch', id, entity, paths: [[field]], from: row.entity },
    child.log.clock.next(),
  );
}
