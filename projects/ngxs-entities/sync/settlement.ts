import { EntityId, EntityStateError } from 'ngxs-entities';
import { isTemporaryId, located, StateLog } from 'ngxs-entities/internals';
import { confirmCreate, createdRow } from './apply/confirm-create';
import { Confirmation, confirmSave, writeStamp } from './apply/confirm-save';
import { Flight, Write } from './sync-context';
import { EntitySyncError, requestError, statusOf, SyncError } from './sync-error';

/** Checks the reply to a write, and throws if it cannot be used. `id` is the row's from now on. */
export function confirmationOf<T>(
  log: StateLog<T>,
  write: Write<T>,
  flight: Flight<T>,
  reply: unknown,
  isListed: boolean,
): { id: EntityId; confirm: Confirmation<T> } {
  const { operation, id } = write;
  if (operation === 'save') return { id, confirm: confirmSave(log, write, flight, reply) };
  if (operation === 'create') {
    const row = createdRow(log, write, reply);
    return { id: row.id, confirm: confirmCreate(log, write, flight, row, isListed) };
  }
  const confirm: Confirmation<T> = (edit, now) => {
    edit.apply({ type: 'delete', id, write: writeStamp(flight, now) }, now);
    return false;
  };
  return { id, confirm };
}

export function writeError<T>(
  { setup, version }: StateLog<T>,
  { operation, id }: Write<T>,
  cause: unknown,
): SyncError {
  const isConflict =
    !!version && operation !== 'create' && [409, 412].includes(statusOf(cause) ?? 0);
  if (!isConflict) return requestError(cause, setup.state, isTemporaryId(id) ? undefined : id);
  const message = 'The entity has changed on the server since it was read';
  return located(new EntitySyncError('CONFLICT', message, cause), setup.state, id);
}

export function createFailed(
  cause: EntityStateError | undefined,
  state: string,
  id: EntityId,
): SyncError {
  const message = 'The write was not sent, because the entity could not be created';
  return located(new EntitySyncError('CREATE_FAILED', message, cause), state, id);
}
