import {
  EntityId,
  EntityStateClass,
  EntityStateError,
  failure,
  pathOf,
} from 'ngxs-entities/internals';

/** The error for an option, or a value in a row, that a view of `state` cannot work with. */
export function invalid(message: string, state: EntityStateClass, id?: EntityId): EntityStateError {
  return failure('INVALID_ARGUMENT', message, pathOf(state), id);
}
