import { asArray, describe, failure, isObject, Row } from 'ngxs-entities/internals';

/** A field, several fields with directions, or a comparator. */
export type OrderBy<T> =
  keyof T | SortKey<T> | readonly (keyof T | SortKey<T>)[] | ((a: T, b: T) => number);

interface SortKey<T> {
  readonly key: keyof T;
  readonly direction?: 'asc' | 'desc';
}

export type RowOrder<T> = (a: Row<T>, b: Row<T>) => number;

function isMissing(value: unknown): boolean {
  return value == null || value !== value;
}

function byField<T>({ key, direction = 'asc' }: SortKey<T>, state: string): (a: T, b: T) => number {
  if (key == null || (direction !== 'asc' && direction !== 'desc')) {
    const message = `Cannot order by ${describe(key)} ${describe(direction)}. Give a key, and 'asc' or 'desc'`;
    throw failure('INVALID_ARGUMENT', message, state);
  }
  const sign = direction === 'asc' ? 1 : -1;
  const { compare } = new Intl.Collator();
  const valueIn = (entity: T): unknown => {
    const value = entity[key];
    return isObject(value) ? value.valueOf() : value;
  };

  return (first, second) => {
    const a = valueIn(first);
    const b = valueIn(second);
    if (a === b) return 0;
    if (isMissing(a) || isMissing(b)) return +isMissing(a) - +isMissing(b);
    if (typeof a === 'string' && typeof b === 'string') return sign * compare(a, b);
    // `<` between text and a number is no consistent order, so numbers come before all text.
    if (typeof a === 'string' || typeof b === 'string') return typeof a === 'string' ? sign : -sign;
    return (a as number) < (b as number) ? -sign : (a as number) > (b as number) ? sign : 0;
  };
}

/** A total order of rows, in which ties keep collection order. */
export function rowOrder<T>(orderBy: OrderBy<T> | undefined, state: string): RowOrder<T> {
  const comparators =
    typeof orderBy === 'function'
      ? [orderBy]
      : asArray<keyof T | SortKey<T>>(orderBy ?? []).map((key) =>
          byField(typeof key === 'object' && key ? key : { key }, state),
        );
  return (a, b) => {
    if (a.rank === b.rank && a.entity === b.entity) return 0;
    for (const compare of comparators) {
      const order = compare(a.entity, b.entity);
      if (order) return order;
    }
    return a.rank - b.rank;
  };
}
