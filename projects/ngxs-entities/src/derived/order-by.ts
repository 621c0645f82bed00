import { asArray, describe, EntityStateClass, isObject } from 'ngxs-entities/internals';
import { AnyPath, fieldReader, PathOf } from './field';
import { invalid } from './invalid';
import { RowOrder } from './row-order';
import { compareSortables, Sortable, sortable } from './value-order';

interface SortKey<T, Path extends string> {
  readonly key: keyof T | PathOf<T, Path> | ((entity: T) => unknown);
  readonly direction?: 'asc' | 'desc';
}

/**
 * A key of one entity, or a comparator of two. They share a signature, since TypeScript infers no
 * parameters from a union of two.
 */
type KeyOrComparator<T> = (a: T, b: T) => unknown;

type Criterion<T, Path extends string> =
  keyof T | PathOf<T, Path> | SortKey<T, Path> | KeyOrComparator<T>;

/** A field, a dotted path, a key function, `{ key, direction }`, a comparator, or a list of those. */
export type OrderBy<T, Path extends string = AnyPath<T>> =
  Criterion<T, Path> | readonly Criterion<T, Path>[];

function unordered(field: unknown, cause: unknown, state: EntityStateClass): Error {
  const name = typeof field === 'function' ? 'what a function gave' : `"${describe(field)}"`;
  const reason = cause instanceof Error ? cause.message : describe(cause);
  const message = `Cannot order by ${name}: ${reason}. Give a function that returns a number or text`;
  return Object.assign(invalid(message, state), { cause });
}

/** `name` is what errors call the key. */
export function byKey<T>(
  { key, direction = 'asc' }: { key?: unknown; direction?: unknown },
  next: RowOrder<T>,
  state: EntityStateClass,
  name = key,
): RowOrder<T, Sortable> {
  if (key == null || (direction !== 'asc' && direction !== 'desc')) {
    const message = `Cannot order by ${describe(key)} ${describe(direction)}. Give a key, and 'asc' or 'desc'`;
    throw invalid(message, state);
  }
  const sign = direction === 'asc' ? 1 : -1;
  const read = fieldReader<T>(key, 'order by', state);
  return {
    keyOf({ entity }) {
      const value = read(entity);
      try {
        return sortable(value);
      } catch (cause) {
        throw unordered(name, cause, state);
      }
    },
    compare(a, b) {
      try {
        return compareSortables(a, b, sign);
      } catch (cause) {
        throw unordered(name, cause, state);
      }
    },
    next,
  };
}

/**
 * `length` cannot tell a key from a comparator with default or rest parameters, and need not. A key
 * ignores a second argument, and a comparator changes sign with the two swapped. So for both,
 * `fn(a, b)` sorts before `fn(b, a)` exactly when `a` sorts before `b`.
 */
function byFunction<T>(
  fn: KeyOrComparator<T>,
  next: RowOrder<T>,
  state: EntityStateClass,
): RowOrder<T, T> {
  const isComparator = fn.length > 1;
  return {
    keyOf: (row) => row.entity,
    compare(a, b) {
      const forth = fn(a, b);
      if (isComparator && typeof forth === 'number') return forth;
      const back = fn(b, a);
      try {
        return compareSortables(sortable(forth), sortable(back), 1);
      } catch (cause) {
        throw unordered(fn, cause, state);
      }
    },
    next,
  };
}

/** The order that `orderBy` asks for, in which ties keep the order of the source. */
export function rowOrder<T>(
  orderBy: unknown,
  ties: RowOrder<T>,
  state: EntityStateClass,
): RowOrder<T> {
  return asArray(orderBy ?? []).reduceRight<RowOrder<T>>(
    (next, criterion) =>
      typeof criterion === 'function'
        ? byFunction(criterion as KeyOrComparator<T>, next, state)
        : byKey(isObject(criterion) ? criterion : { key: criterion }, next, state),
    ties,
  );
}
