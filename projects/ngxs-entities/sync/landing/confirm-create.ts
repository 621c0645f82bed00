import { EntityId } from 'ngxs-entities';
import { changedPaths, isTemporaryId, looksSame, StateLog } from 'ngxs-entities/internals';
import { entityIn, Identified } from '../replies';
import { Flight, Write } from '../sync-context';
import { Confirmation, writeStamp } from './confirm-save';
import { trim } from './evict';

/** The row that the server made. Its reply may leave fields out, and be empty if the id was ours. */
export function createdRow<T>(log: StateLog<T>, write: Write<T>, reply: unknown): Identified<T> {
  const { id, pending, body } = write;
  const over = (pending?.type === 'create' ? pending.entity : body) as Partial<T>;
  return entityIn(reply ?? (isTemporaryId(id) ? reply : over), log.setup, { over });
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
    trim(edit, new Set([`${id}`]));
    return false;
  };
}
