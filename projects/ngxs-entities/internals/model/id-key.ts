import { EntityId } from '../table/table';
import { InvalidIdError, located } from './errors';
import { copyWith, Fields } from './plain-object';

/** Where an entity has its id: a field, a dotted path, or a function of the entity. */
export type IdKey<T> = keyof T | `${keyof T & string}.${string}` | ((entity: T) => EntityId);

export function isId(value: unknown): value is EntityId {
  return typeof value === 'string' || Number.isFinite(value);
}

export function sameId(a: EntityId | null | undefined, b: EntityId): boolean {
  return a != null && `${a}` === `${b}`;
}

export function checkId(value: unknown, state: string | undefined, of?: EntityId): EntityId {
  if (isId(value)) return value;
  const error = new InvalidIdError(value);
  error.message += '. Use a string or a finite number';
  throw located(error, state, of);
}

/** The steps of a dotted key, unless the entity has a field of that very name. */
export function pathIn(entity: object, key: PropertyKey): string[] | undefined {
  return typeof key === 'string' && key.includes('.') && !(key in entity)
    ? key.split('.')
    : undefined;
}

export function readId<T>(entity: Partial<T>, key: IdKey<T>): unknown {
  if (typeof key === 'function') return key(entity as T);
  const own = (entity as Fields)[key];
  const path = own === undefined && pathIn(entity, key);
  return path
    ? path.reduce<unknown>((value, step) => (value as Fields | undefined)?.[step], entity)
    : own;
}

/** The entity itself if it has this id, else a copy of the same class that has it. */
export function withId<T>(entity: Partial<T>, key: IdKey<T>, id: EntityId): T {
  if (typeof key === 'function' || readId(entity, key) === id) return entity as T;
  return withValueAt(entity, pathIn(entity, key) ?? [key], id) as T;
}

function withValueAt(
  holder: Fields | undefined,
  [step, ...rest]: PropertyKey[],
  id: EntityId,
): Fields {
  const inner = holder?.[step] as Fields | undefined;
  return copyWith(holder, step, rest.length ? withValueAt(inner, rest, id) : id);
}
