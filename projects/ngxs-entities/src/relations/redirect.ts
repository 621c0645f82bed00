import { checkId, Commit, duplicateId, parseEntity, sameId } from 'ngxs-entities/internals';
import { Relation, Swap } from './relation';
import { Rename } from './renames';

/**
 * Has a child refer to other ids, or to none. The row of the base is patched, or else the draft.
 * Returns the child's own change of id, if that is made from the reference.
 */
export function redirect(
  commit: Commit,
  relation: Relation,
  key: string,
  swap: Swap,
): Rename | undefined {
  const { child, field } = relation;
  const { log, setup } = child;
  const edit = commit.edit(child);
  const row = log.rowOf(key);
  // A pending patch may be what refers to it.
  edit.refresh(key);
  const next = row && relation.redirected(row.entity, swap);
  if (!row || !next || next === row.entity) return undefined;

  const entity = parseEntity(setup, next, row.id);
  // A draft gets its id from the server's reply.
  const id = log.draftOf(key) ? row.id : checkId(setup.idOf(entity), setup.state);
  const stamp = log.clock.next();
  if (sameId(id, row.id)) {
    edit.applyToVisible({ type: 'patch', id, entity, paths: [[field]], from: row.entity }, stamp);
    return undefined;
  }
  if (log.rowOf(`${id}`)) throw duplicateId(id, setup.state);
  const { position } = row;
  edit.apply({ type: 'delete', id: row.id }, stamp);
  edit.apply({ type: 'put', id, entity, position, moves: true, formerId: row.id }, stamp);
  return { from: row.id, to: id };
}
