import { EntityId } from 'ngxs-entities';
import { asArray, Fields, isTemporaryId, Stamp, StateLog } from 'ngxs-entities/internals';
import { Failure } from '../failures';
import { Write } from '../sync-context';
import { StoredWrite } from './records';

export type Contents<T> = Pick<Write<T>, 'body' | 'params' | 'entity'>;

/** The temporary ids of related states that a write names, each with the state that gave it. */
export function temporaryParents<T>(
  { references }: StateLog<T>,
  { body, params, entity }: Contents<T>,
): Map<EntityId, StateLog<Fields>> {
  const fields = [...references.keys()];
  const named = [body, entity].flatMap((row) => fields.map((name) => (row as Fields)?.[name]));
  const ids = [...named, ...Object.values(params ?? {})].flatMap(asArray).filter(isTemporaryId);
  return new Map(
    ids.flatMap((id) =>
      [...references.values()]
        .filter(
          ({ temporaryIds, successors }) => temporaryIds.has(`${id}`) || successors.has(`${id}`),
        )
        .map((parent) => [id, parent] as const),
    ),
  );
}

/** The parts of a write, with other ids in place of temporary ones. */
export function withIds<T>(
  { body, params, entity }: Contents<T>,
  successorOf: (id: EntityId) => EntityId | null | undefined,
): Contents<T> {
  const real = (value: unknown): unknown =>
    isTemporaryId(value) ? (successorOf(value) ?? value) : value;
  const replaced = <V>(holder: V): V => {
    const changed = Object.entries(holder ?? {})
      .filter(([, value]) => asArray(value).some(isTemporaryId))
      .map(([name, value]) => [name, Array.isArray(value) ? value.map(real) : real(value)]);
    return changed.length ? { ...holder, ...Object.fromEntries(changed) } : holder;
  };
  return { body: replaced(body), params: replaced(params), entity: replaced(entity) };
}

/** The record of a new write. */
export function recordOf<T>(log: StateLog<T>, write: Write<T>, stamp: Stamp): StoredWrite {
  const { operation, id, body, params, entity, keepsVersion } = write;
  const { base, version, storage } = log;
  const awaits = Array.from(temporaryParents(log, write), ([id, { setup }]) => ({
    state: setup.state,
    id,
  }));
  const rowVersion = version && (base.row(`${id}`)?.entity as Fields | undefined)?.[version.name];
  return {
    stamp,
    version: storage?.version ?? 1,
    operation,
    id,
    ...(body && { body }),
    ...(params && { params }),
    ...(operation !== 'create' && entity && { entity }),
    ...(rowVersion != null && { rowVersion }),
    ...(keepsVersion && { keepsVersion }),
    ...(awaits.length > 0 && { awaits }),
  };
}

/** What the user had entered in a refused write, in today's shape if the migrations could take it. */
export function enteredFields<T>(
  { operation, entity, unmigrated }: Write<T>,
  { changes }: Failure<T>,
  version: number,
): Partial<StoredWrite> {
  if (unmigrated || !changes) return {};
  return { version, body: changes, entity: operation === 'save' ? (entity as object) : undefined };
}
