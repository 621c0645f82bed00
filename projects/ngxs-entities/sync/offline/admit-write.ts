import { failure, Fields, isTemporaryId, StateLog } from 'ngxs-entities/internals';
import { SyncContext, Write } from '../sync-context';
import { setupError } from './check-setup';
import { temporaryParents, withIds } from './store-write';

/** The most writes that one state keeps waiting. */
const LIMIT = 10_000;

/**
 * Throws if a new write cannot be kept. It gains the server's ids that this tab alone may know.
 *
 * @param isStored Whether a state that the write refers to has `offline` too.
 */
export function admitWrite<T, W extends Omit<Write<T>, 'outcome'>>(
  { link, progress }: SyncContext<T>,
  write: W,
  isStored: (parent: StateLog<Fields>) => boolean,
): W {
  const { state } = link.setup;
  const error = setupError(link);
  if (error) throw error;
  if (progress.count >= LIMIT) {
    const message = `${LIMIT} writes are waiting for the server, and no more are taken until it answers`;
    throw failure('OUTBOX_FULL', message, state, isTemporaryId(write.id) ? undefined : write.id);
  }
  const parents = temporaryParents(link.state, write);
  for (const [id, parent] of parents) {
    if (isStored(parent) || !parent.temporaryIds.has(`${id}`)) continue;
    const message = `The write refers to a row that "${parent.setup.state}" has yet to create, which a reload would lose. Give that state "offline" too`;
    throw failure('INVALID_ARGUMENT', message, state);
  }
  return { ...write, ...withIds(write, (id) => parents.get(id)?.resolve(id)) };
}
