export type Fields = Record<PropertyKey, unknown>;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** True for object literals and parsed JSON, from any realm; false for class instances. */
export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof value['then'] === 'function';
}

/** Assigns a field, even one named `__proto__`. */
export function setField(target: object, key: PropertyKey, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  } else (target as Fields)[key] = value;
}

/** A shallow copy, of the same class, with one field set. No setter of the class is called. */
export function copyWith(source: Fields | undefined, key: PropertyKey, value: unknown): Fields {
  const copy = { ...source, [key]: value };
  return !isObject(source) || isPlainObject(source)
    ? copy
    : Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
}

/** `current` if both are plain objects with the same fields, else `next`. */
export function keepIfEqual<T>(current: T, next: T): T {
  if (!isPlainObject(current) || !isPlainObject(next)) return next;
  // Most changes show here, before any list of keys is made.
  for (const key in next) if (!Object.is(current[key], next[key])) return next;
  const keys = Reflect.ownKeys(next);
  const same =
    keys.length === Reflect.ownKeys(current).length &&
    keys.every((key) => key in current && Object.is(current[key], next[key]));
  return same ? current : next;
}

export function asArray<T>(value: T | readonly T[]): readonly T[] {
  return Array.isArray(value) ? value : [value as T];
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a === b || (a.length === b.length && a.every((item, at) => item === b[at]));
}
