import { isPlainObject, setField } from 'ngxs-entities/internals';

const ABSENT = Symbol();

function fieldOf(holder: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(holder, key) ? holder[key] : ABSENT;
}

function tagOf(value: unknown): string {
  return {}.toString.call(value);
}

/** Compares by content: a value that comes back from a server or another tab is a copy. */
function alike(a: unknown, b: unknown, open: unknown[] = []): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== 'object' || tagOf(a) !== tagOf(b)) return false;
  if (open.includes(a)) return true;
  const contentOf = (value: object): unknown[] | undefined => {
    if (tagOf(value) === '[object Date]') return [+value];
    if (Symbol.iterator in value) return [...(value as Iterable<unknown>)];
    if (tagOf(value) !== '[object Object]') return undefined;
    return Object.entries(value)
      .sort(([x], [y]) => (x < y ? -1 : 1))
      .flat();
  };
  const [left, right] = [contentOf(a), contentOf(b)];
  const path = [...open, a];
  return (
    !!left &&
    left.length === right?.length &&
    left.every((item, at) => alike(item, right[at], path))
  );
}

function revertFields(before: object, after: object, current: object, open: unknown[]): unknown {
  const [was, became, is] = [before, after, current] as Record<string, unknown>[];
  let reverted: Record<string, unknown> | undefined;
  for (const key of new Set([...Object.keys(was), ...Object.keys(became)])) {
    const held = fieldOf(is, key);
    const value = revertValue(fieldOf(was, key), fieldOf(became, key), held, [...open, current]);
    if (Object.is(value, held)) continue;
    reverted ??= Object.setPrototypeOf({ ...is }, Object.getPrototypeOf(is)) as typeof is;
    if (value === ABSENT) delete reverted[key];
    else setField(reverted, key, value);
  }
  return reverted ?? current;
}

function revertValue(before: unknown, after: unknown, current: unknown, open: unknown[]): unknown {
  if (Object.is(before, after)) return current;
  if (alike(current, after)) return before;
  return [before, after, current].every(isPlainObject) && !open.includes(current)
    ? revertFields(before as object, after as object, current as object, open)
    : current;
}

/**
 * Takes the edit from `before` to `after` out of `current`, at every depth of plain objects.
 * A field that someone else has changed since keeps their value.
 */
export function revertEntity<T>(before: T, after: T, current: T): T {
  if (current === after) return before;
  return revertFields(before as object, after as object, current as object, []) as T;
}
