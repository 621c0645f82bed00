import { EntityId, EntityStateError } from 'ngxs-entities';
import { failure } from 'ngxs-entities/internals';
import { Entry } from './records';

/** An error that ends with what its cause says. */
export function failureFrom(
  cause: unknown,
  code: string,
  message: string,
  state: string,
  id?: EntityId,
): EntityStateError {
  const reason = (cause as Partial<Error> | undefined)?.message || String(cause);
  return failure(code, `${message}: ${reason}`, state, id, { cause });
}

export function asStorageFailure(cause: unknown, state: string): EntityStateError {
  if (cause instanceof EntityStateError)
    return failure(cause.code, cause.message, state, undefined, cause);
  return (cause as Partial<Error> | undefined)?.name === 'QuotaExceededError'
    ? failureFrom(cause, 'STORAGE_FULL', 'The storage quota is used up', state)
    : failureFrom(cause, 'STORAGE_FAILED', 'IndexedDB failed', state);
}

/** Tells of rows whose records the browser can no longer read. */
export function lostRows(lost: ReadonlyMap<string, unknown>, state: string): EntityStateError {
  const [[id, cause]] = lost;
  const message = `The latest records of some rows cannot be read (${lost.size}). The first`;
  return Object.assign(failureFrom(cause, 'STORED_ROW_LOST', message, state, id), {
    ids: [...lost.keys()],
  });
}

/** Tells of the model's fields whose records the browser can no longer read. */
export function lostFields(
  fields: readonly Entry<string, unknown>[],
  state: string,
): EntityStateError[] {
  return fields
    .filter(({ error }) => error)
    .map(({ key, error }) =>
      failureFrom(error, 'STORED_FIELD_LOST', `The stored field "${key}" cannot be read`, state),
    );
}

/** Tells of the records of sync that the browser can no longer read. */
export function lostRecords(
  records: readonly Entry<string, unknown>[],
  state: string,
): EntityStateError[] {
  return records
    .filter(({ error }) => error)
    .map(({ key, error }) =>
      failureFrom(
        error,
        'STORED_WRITE_LOST',
        `The stored write or list "${key}" cannot be read`,
        state,
      ),
    );
}

/** Whether trying again in this page cannot help. */
export function isFinal({ code }: EntityStateError): boolean {
  return ['STORAGE_MISSING', 'STORAGE_NEWER', 'MIGRATION_FAILED'].includes(code);
}
