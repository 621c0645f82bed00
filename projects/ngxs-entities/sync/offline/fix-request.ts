import { EntityId } from 'ngxs-entities';
import { compareStamps, Fields, StateLog } from 'ngxs-entities/internals';
import { Entry } from './outbox';
import { FixedRequest } from './records';
import { renamed } from './restore-write';
import { withIds } from './store-write';

/**
 * The version that the user had seen, or that our own earlier writes have since made of it. The
 * latest would let an edit of yesterday overwrite what somebody else did today.
 */
function versionFor<T>({ base, version }: StateLog<T>, { write, record }: Entry<T>): unknown {
  const row = base.row(`${write.id}`);
  const latest = version && (row?.entity as Fields | undefined)?.[version.name];
  const own = row?.stamps.write;
  const isOursAlone =
    compareStamps(own, record.stamp) > 0 &&
    (own?.version === undefined || own.version === version?.in(row?.entity));
  return isOursAlone ? latest : (record.rowVersion ?? latest);
}

/** What every attempt at a write is to send. One of an older app goes as that app would have sent it. */
export function fixRequest<T>(
  log: StateLog<T>,
  entry: Entry<T>,
  successorOf: (id: EntityId) => EntityId | null | undefined,
): FixedRequest {
  const { write, record } = entry;
  const { operation, id, params } = write;
  const isCurrent = record.version === log.storage?.version;
  let body = isCurrent ? write.body : renamed(log, record.body, record.id, id);
  let entity = (operation === 'create' ? undefined : log.base.row(`${id}`)?.entity) ?? write.entity;

  const value = operation === 'create' ? undefined : versionFor(log, entry);
  if (log.version && value != null) {
    const seen = { [log.version.name]: value };
    entity &&= { ...entity, ...seen };
    if (operation === 'save' && !record.keepsVersion) body = { ...body, ...seen };
  }
  return { sent: log.clock.next(), ...withIds({ body, params, entity }, successorOf) };
}
