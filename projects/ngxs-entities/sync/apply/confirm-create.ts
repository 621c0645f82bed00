import { EntityId } from 'ngxs-entities';
import { changedPaths, isTemporaryId, looksSame, StateLog } from 'ngxs-entities/internals';
import { entityIn, fieldsIn, Identified, idIn, withLocatedId } from '../replies';
import { Flight, Write } from '../sync-context';
import { invalidReply } from '../sync-error';
import { Created } from '../transport/backend';
import { Confirmation, writeStamp } from './confirm-save';
import { trim } from './evict';

/** The row that the server made. Its reply may leave fields out, and the id too if it was ours or is in `Location`. */
export function createdRow<T>(log: StateLog<T>, write: Write<T>, reply: unknown): Identified<T> {
  const { id, pending, body } = write;
  const over = (pending?.type === 'create' ? pending.entity : body) as Partial<T>;
  const { setup } = log;
  const value = reply instanceof Created ? reply.body : reply;
  if (idIn(value, setup) !== undefined) return entityIn(value, setup, { over });

  const fields = fieldsIn(value, setup, body ?? {}, over);
  if (!isTemporaryId(id)) return entityIn(fields, setup, { id, over });
  if (!(reply instanceof Created) && value == null) {
    const problem = 'has no id for the new entity, in its body or in a Location that is exposed';
    throw invalidReply(problem, setup.state);
  }
  if (!(reply instanceof Created)) return entityIn(value, setup, { over });
  // With no row or schema to go by, digits are taken for a number, as JSON would have them.
  const numeric = typeof id === 'number' || (!log.baseTable.size && !setup.schema);
  return entityIn(withLocatedId(fields, reply.location, setup, numeric), setup, { over });
}

/** Moves a draft into the base, in its place and with the local edits that it has had. */
export function confirmCreate<T>(
  log: StateLog<T>,
  { id: formerId, pending }: Write<T>,
  flight: Flight<T>,
  { id, entity }: { id: EntityId; entity: T },
  isListed: boolean,
): Confirmation<T> {
  const draft = log.pending.get(`${formerId}`)?.draft;
  const original = pending?.type === 'create' ? pending.entity : undefined;
  return (edit, now) => {
    // A row that a local action removed stays removed.
    if (log.base.row(`${id}`) || (draft?.entity && isListed)) {
      const write = writeStamp(flight, now);
      const position = draft?.position;
      edit.apply({ type: 'put', id, entity, position, moves: !!position, write }, write);
      const paths = draft?.entity ? changedPaths(original, draft.entity, looksSame) : [];
      if (paths.length) edit.apply({ type: 'patch', id, entity: draft?.entity as T, paths }, now);
    } else edit.apply({ type: 'wait', id, data: entity as Partial<T> }, flight.sent);
    edit.rename(formerId, id);
    trim(edit, () => [`${id}`]);
    return false;
  };
}
