import { Fields, isObject, isPlainObject, setField } from '../../model/plain-object';
import { ownField, sameValue } from './same-value';

/** The keys that lead to a value in an entity. A path goes through plain objects only. */
export type Path = readonly string[];

/** Stands for a field that an object does not have. */
const ABSENT = Symbol();

export function fieldOf(holder: unknown, key: string): unknown {
  return isObject(holder) && Object.hasOwn(holder, key) ? holder[key] : ABSENT;
}

export function valueAt(entity: unknown, path: Path): unknown {
  return path.reduce(ownField, entity);
}

/** The holder itself if it has these values, else a copy of its class that has them. */
export function withValues(holder: unknown, values: [key: string, value: unknown][]): unknown {
  const changes = values.filter(([key, value]) => !Object.is(fieldOf(holder, key), value));
  if (!changes.length) return holder;
  const source = isObject(holder) && !Array.isArray(holder) ? holder : {};
  const copy: Fields = { ...source };
  for (const [key, value] of changes) {
    if (value === ABSENT) delete copy[key];
    else setField(copy, key, value);
  }
  return isPlainObject(source) ? copy : Object.setPrototypeOf(copy, Object.getPrototypeOf(source));
}

/** `target` with the values that `source` has on these paths, and without those that it lacks. */
export function copyPaths<T>(target: T, source: T, paths: readonly Path[]): T {
  const copy = (to: unknown, from: unknown, [key, ...rest]: Path): unknown => {
    const value = fieldOf(from, key);
    return withValues(to, [[key, rest.length ? copy(fieldOf(to, key), value, rest) : value]]);
  };
  return paths.reduce<unknown>((entity, path) => copy(entity, source, path), target) as T;
}

/** The longest paths on which two entities differ. */
export function changedPaths(before: unknown, after: unknown, same = sameValue): Path[] {
  const paths: Path[] = [];
  const visit = (was: object, is: object, path: Path, open: unknown[]): void => {
    for (const key of new Set([...Object.keys(was), ...Object.keys(is)])) {
      const [a, b] = [ownField(was, key), ownField(is, key)];
      if (Object.is(a, b)) continue;
      if (isPlainObject(a) && isPlainObject(b) && !open.includes(a))
        visit(a, b, [...path, key], [...open, a]);
      else if (!same(a, b)) paths.push([...path, key]);
    }
  };
  visit(before as object, after as object, [], [before]);
  return paths;
}

/** The paths that a patch names. `mergedInto` says of a nested object that it replaces nothing. */
export function namedPaths(patch: object, mergedInto: (path: Path) => boolean): Path[] {
  const visit = (holder: object, parent: Path, open: unknown[]): Path[] =>
    Object.entries(holder).flatMap(([key, value]) => {
      const path = [...parent, key];
      const nested = isPlainObject(value) && !open.includes(value) && mergedInto(path);
      return nested ? visit(value, path, [...open, value]) : [path];
    });
  return visit(patch, [], [patch]);
}
