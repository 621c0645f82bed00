import { Fields, isObject, isPlainObject } from '../../model/plain-object';

/** A field of an object's own, so that `__proto__` and `toString` are names like any other. */
export function ownField(holder: unknown, key: string): unknown {
  return isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : undefined;
}

/** Tags work across realms, where `instanceof` does not. */
function tagOf(value: object): string {
  return {}.toString.call(value).slice('[object '.length, -1);
}

/** Whether instances of one class show the same. Those that show nothing may hide a difference. */
function sameText(a: object, b: object): boolean {
  if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return false;
  const text = String(a);
  return text === String(b) && (text !== `[object ${tagOf(a)}]` || Object.keys(a).length > 0);
}

function same(a: unknown, b: unknown, instances: boolean, open: unknown[]): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b)) return false;
  // It is being compared further up, where any difference will show.
  if (open.includes(a)) return true;
  const inside = [...open, a];
  const sameField = (key: string): boolean =>
    same(ownField(a, key), ownField(b, key), instances, inside);
  const sameFields = (a: Fields, b: Fields): boolean =>
    Object.keys(a).every(sameField) &&
    Object.keys(b).every((key) => Object.hasOwn(a, key) || b[key] === undefined);

  if (isPlainObject(a) && isPlainObject(b)) return sameFields(a, b);
  const tag = tagOf(a);
  if (tag !== tagOf(b)) return false;
  if (tag === 'Date') return Object.is(+a, +b);
  if (tag === 'Array' || tag === 'Set' || tag === 'Map') {
    const [left, right] = [a, b].map((list) => Array.from(list as unknown as Iterable<unknown>));
    return (
      left.length === right.length &&
      left.every((item, at) => same(item, right[at], instances, inside))
    );
  }
  return instances && sameText(a, b) && sameFields(a, b);
}

/**
 * Equality by content, since a reply or a stored row is always a copy. An undefined field is a
 * missing one. An instance of a class equals only itself.
 */
export function sameValue(a: unknown, b: unknown): boolean {
  return same(a, b, false, []);
}

/** Like `sameValue`, and guesses for instances, as a schema builds anew. Drop no value on its word. */
export function looksSame(a: unknown, b: unknown): boolean {
  return same(a, b, true, []);
}

/** `held` if `next` has the same content, so that nothing that shows it renders again. */
export function keepIfSame<T>(held: T | undefined, next: T): T {
  return sameValue(held, next) ? (held as T) : next;
}
