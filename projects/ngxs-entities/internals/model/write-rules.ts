import type { StandardSchemaV1 } from '@standard-schema/spec';
import { EntityId } from '../table/table';
import { Model } from './entity-state-model';
import { describe, EntityValidationError, failure, located } from './errors';
import { IdKey, readId } from './id-key';
import { isObject, isPromise } from './plain-object';

/** The last argument of `EntityState`'s constructor. */
export interface EntityStateOptions<T> {
  /** A synchronous Standard Schema. Each entity that a write produces is stored as it parses it. */
  schema?: StandardSchemaV1<unknown, T>;
  /** The most entities to hold. Adding past it drops those at the other end. */
  maxSize?: number;
}

/** Merges a patch into an entity. */
export type OnUpdate<T> = (current: Readonly<T>, updated: Partial<T>) => T;

/** What a write needs to know of its state. */
export interface WriteRules<T> extends EntityStateOptions<T> {
  /** The state's path, for errors. */
  readonly state?: string;
  readonly idKey: IdKey<T>;
  idOf(entity: Partial<T>): unknown;
  /** The entity's own id, or a new one if it has none. */
  idFor(entity: Partial<T>, model: Model<T>): unknown;
  merge(current: Readonly<T>, patch: Partial<T>): T;
}

/** The rules of a write that belongs to no state class. */
export function plainRules<T>(
  key = 'id',
  merge: OnUpdate<T> = (current) => current,
): WriteRules<T> {
  const idKey = key as keyof T;
  const idOf = (entity: Partial<T>): unknown => readId(entity, idKey);
  return { idKey, idOf, idFor: idOf, merge };
}

export function checkObject<V>(
  value: V,
  what: string,
  state: string | undefined,
  id?: EntityId,
): V {
  if (isObject(value) && !Array.isArray(value) && !isPromise(value)) return value;
  throw failure('INVALID_ENTITY', `${what} must be an object, not ${describe(value)}`, state, id);
}

/** The entity as the schema parses it, or as it is if there is no schema. */
export function parseEntity<T>({ schema, state }: WriteRules<T>, entity: T, id?: EntityId): T {
  if (!schema) return entity;
  const result = schema['~standard'].validate(entity);
  if (isPromise(result)) {
    // Nobody waits for it, so its rejection would surface as an unhandled one.
    result.then(undefined, () => undefined);
    const message = 'Invalid schema. It is asynchronous. Use a synchronous one';
    throw failure('ASYNC_SCHEMA', message, state, id);
  }
  if (!result.issues) return result.value;

  throw located(
    new EntityValidationError(
      result.issues.map(({ path = [], message }) => ({
        field: Array.from(path, (step) => String(isObject(step) ? step.key : step)).join('.'),
        message,
      })),
    ),
    state,
    id,
  );
}
