import { EntityId, EntityStateError } from 'ngxs-entities';
import { failure } from 'ngxs-entities/internals';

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
  if (cause instanceof EntityStateError) return cause;
  return (cause as Partial<Error> | undefined)?.name === 'QuotaExceededError'
    ? failureFrom(cause, 'STORAGE_FULL', 'The storage quota is used up', state)
    : failureFrom(cause, 'STORAGE_FAILED', 'IndexedDB failed', state);
}

/** Whether trying again in this page cannot help. */
export function isFinal({ code }: EntityStateError): boolean {
  return ['STORAGE_MISSING', 'STORAGE_NEWER', 'MIGRATION_FAILED'].includes(code);
}
