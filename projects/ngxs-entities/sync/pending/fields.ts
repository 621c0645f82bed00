import { isPlainObject } from 'ngxs-entities/internals';

export type Fields = Record<string, unknown>;

function valueOf(holder: unknown, key: string): unknown {
  return holder && Object.hasOwn(holder, key) ? (holder as Fields)[key] : undefined;
}

function keysOf(a: unknown, b: unknown): string[] {
  return [...new Set([...Object.keys(a ?? {}), ...Object.keys(b ?? {})])];
}

/** Equality by content, since each reply brings new objects. An undefined field is a missing one. */
function sameValue(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b);
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => sameValue(item, b[at]));
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  for (const key in a) if (!sameField(a, b, key)) return false;
  for (const key in b) if (!Object.hasOwn(a, key) && b[key] !== undefined) return false;
  return true;
}

export function sameField(a: unknown, b: unknown, key: string): boolean {
  return sameValue(valueOf(a, key), valueOf(b, key));
}

/** `held` if `next` has the same content, so that nothing that shows it renders again. */
export function keepIfSame<T>(held: T | undefined, next: T): T {
  return sameValue(held, next) ? (held as T) : next;
}

export function changedKeys(before: unknown, after: unknown): string[] {
  return keysOf(before, after).filter((key) => !sameField(before, after, key));
}

export function pick(source: unknown, keys: readonly string[]): Fields {
  return Object.fromEntries(keys.map((key) => [key, valueOf(source, key)]));
}

/** A copy with these fields set, and without those of them that are undefined. */
export function withFields<T>(entity: T, fields: Fields): T {
  const keys = Object.keys(fields);
  if (!keys.length) return entity;
  const next: Fields = { ...entity, ...fields };
  for (const key of keys) if (next[key] === undefined) delete next[key];
  return Object.setPrototypeOf(next, Object.getPrototypeOf(entity)) as T;
}

/** Does to `target` what was done to `before` to make `after`, at every depth. */
export function rebase<T>(target: T, before: unknown, after: unknown): T {
  const changes = changedKeys(before, after).map((key) => {
    const [held, was, is] = [target, before, after].map((holder) => valueOf(holder, key));
    const nested = isPlainObject(was) && isPlainObject(is);
    return [key, nested ? rebase(isPlainObject(held) ? held : {}, was, is) : is];
  });
  return withFields(target, Object.fromEntries(changes));
}
