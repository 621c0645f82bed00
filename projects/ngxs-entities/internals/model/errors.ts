import { EntityId } from '../table/table';
import { isObject } from './plain-object';

/** The base of every error that an entity state raises. */
export class EntityStateError extends Error {
  /** Names the kind of failure. It stays the same across releases, where the message may not. */
  code = 'ENTITY_STATE';
  /** The path of the state. */
  declare state?: string;
  /** The id of the entity, where the failure concerns one. */
  declare id?: EntityId;

  constructor(message: string, options?: { cause?: unknown }) {
    super(message, options);
  }
}

/** `UpdateActive` found no active entity. */
export class NoActiveEntityError extends EntityStateError {
  override code = 'NO_ACTIVE_ENTITY';

  constructor(additionalInformation = '') {
    super(`No active entity to affect. ${additionalInformation}`.trim());
  }
}

/** The state holds no entity with this id. */
export class NoSuchEntityError extends EntityStateError {
  override code = 'NO_SUCH_ENTITY';

  constructor(id: EntityId) {
    super(`No entity for ID ${id}`);
    this.id = id;
  }
}

/** An id is neither a string nor a finite number. */
export class InvalidIdError extends EntityStateError {
  override code = 'INVALID_ID';

  constructor(id: unknown) {
    super(`Invalid ID: ${describe(id)}`);
  }
}

/** An entity that must bring its own id has none. */
export class InvalidIdOfError extends EntityStateError {
  override code = 'MISSING_ID';

  constructor() {
    super('idOf returned undefined');
  }
}

/** `updateDictionary` was given an id that it cannot update. */
export class UpdateFailedError extends EntityStateError {
  override code = 'UPDATE_FAILED';

  constructor(cause: Error) {
    super(`Updating entity failed.\n\tCause: ${cause}`, { cause });
  }
}

/** The id strategy has no id to give, as when the entity's own id is taken. */
export class UnableToGenerateIdError extends EntityStateError {
  override code = 'UNABLE_TO_GENERATE_ID';

  constructor(cause: string | Error) {
    super(`Unable to generate an ID.\n\tCause: ${cause}`, { cause });
  }
}

/** A selector is no id, list of ids or predicate. */
export class InvalidEntitySelectorError extends EntityStateError {
  override code = 'INVALID_SELECTOR';

  constructor(invalidSelector: unknown) {
    super(`Cannot use ${describe(invalidSelector)} as EntitySelector`);
  }
}

/** An entity failed the state's schema. */
export class EntityValidationError extends EntityStateError {
  override code = 'VALIDATION_FAILED';

  /** @param issues What is wrong, each with the dotted path of its field. */
  constructor(readonly issues: readonly { field: string; message: string }[]) {
    super(
      issues.map(({ field, message }) => `Invalid ${field || 'entity'}: ${message}`).join('; '),
    );
  }
}

/** A failure that has no class of its own. Its `code` tells which. */
class EntityOperationError extends EntityStateError {
  constructor(
    override code: string,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

/** Any value as text, even one that cannot be converted. */
export function describe(value: unknown): string {
  return isObject(value) && !(value instanceof Error) ? {}.toString.call(value) : String(value);
}

/** Says where an error happened, in its fields and at the end of its message. */
export function located<E extends EntityStateError>(
  error: E,
  state: string | undefined,
  id?: EntityId,
): E {
  const place = [state && `state "${state}"`, id !== undefined && `id "${id}"`]
    .filter(Boolean)
    .join(', ');
  if (place) error.message += ` (${place})`;
  error.state = state;
  error.id = id;
  return error;
}

/** A located error with a code and no class of its own. */
export function failure(
  code: string,
  message: string,
  state: string | undefined,
  id?: EntityId,
  options?: { cause?: unknown },
): EntityStateError {
  return located(new EntityOperationError(code, message, options), state, id);
}

/** Whatever a write threw, as an `EntityStateError`. One that already is one keeps its message. */
export function asEntityError(
  cause: unknown,
  state: string | undefined,
  id?: EntityId,
): EntityStateError {
  if (!(cause instanceof EntityStateError))
    return failure('CALLBACK_FAILED', `A callback threw ${describe(cause)}`, state, id, { cause });
  cause.state ??= state;
  cause.id ??= id;
  return cause;
}

export function checkInteger(
  value: number,
  least: number,
  what: string,
  state: string | undefined,
  id?: EntityId,
): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  const message = `${what} must be an integer from ${least}, not ${typeof value} ${describe(value)}`;
  throw failure('INVALID_ARGUMENT', message, state, id);
}
