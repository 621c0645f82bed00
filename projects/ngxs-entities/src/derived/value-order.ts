import { describe, Fields, isObject } from 'ngxs-entities/internals';

/** A value object that has to be asked for its order. */
class Comparable {
  constructor(
    readonly value: object,
    readonly compareTo: (other: unknown) => number,
  ) {}
}

/** A value made ready to compare. `undefined` stands for every missing one. */
export type Sortable = undefined | number | bigint | string | Comparable | Sortable[];

type Method = (...values: unknown[]) => unknown;

/** The names in js-joda, decimal.js and bignumber.js, big.js, and Long and Fraction.js. */
const COMPARE_METHODS = ['compareTo', 'comparedTo', 'cmp', 'compare'];
const NUMERAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

function methodOf(holder: unknown, name: string): Method | undefined {
  const method = (holder as Fields | undefined)?.[name];
  return typeof method === 'function' ? method.bind(holder) : undefined;
}

function ownComparison(value: Fields): Comparable['compareTo'] | undefined {
  for (const name of COMPARE_METHODS) {
    const method = methodOf(value, name);
    if (method) return (other) => Number(method(other));
  }
  // As in Temporal, whose `valueOf` throws.
  const compare = methodOf(value.constructor, 'compare');
  return compare && ((other) => Number(compare(value, other)));
}

function sortableObject(value: Fields): Sortable {
  if (Array.isArray(value)) return value.map(sortable);
  if (value instanceof Date) return sortable(value.getTime());
  if (methodOf(value, 'isNaN')?.() === true) return undefined;
  const compareTo = ownComparison(value);
  if (compareTo) return new Comparable(value, compareTo);

  let plain: unknown = methodOf(value, 'valueOf')?.() ?? value;
  if (isObject(plain)) {
    const lessThan = methodOf(value, 'lessThan');
    const greaterThan = methodOf(value, 'greaterThan');
    if (lessThan && greaterThan)
      return new Comparable(value, (other) => (lessThan(other) ? -1 : greaterThan(other) ? 1 : 0));
    plain = methodOf(value, 'toString')?.();
    if (typeof plain !== 'string' || plain.startsWith('[object '))
      throw new TypeError(`${describe(value)} has no compareTo, valueOf or toString of its own`);
  }
  return sortable(typeof plain === 'string' && NUMERAL.test(plain) ? Number(plain) : plain);
}

/** Throws for a value that has no order. */
export function sortable(value: unknown): Sortable {
  if (typeof value === 'number') return Number.isNaN(value) ? undefined : value;
  if (typeof value === 'string' || typeof value === 'bigint') return value;
  if (typeof value === 'boolean') return +value;
  if (value == null) return undefined;
  if (isObject(value)) return sortableObject(value);
  throw new TypeError(`a ${typeof value} has no order`);
}

/** `<` between text and a number is no consistent order, so each kind has its own place. */
function kindOf(value: Sortable): number {
  return Array.isArray(value) ? 2 : typeof value === 'string' ? 1 : 0;
}

/** `sign` is -1 for descending. Missing values come last either way. */
export function compareSortables(a: Sortable, b: Sortable, sign: number): number {
  if (typeof a === 'number' && typeof b === 'number') return a < b ? -sign : a > b ? sign : 0;
  if (a === b) return 0;
  if (typeof a === 'string' && typeof b === 'string') return sign * a.localeCompare(b);
  if (a === undefined || b === undefined) return a === undefined ? 1 : -1;
  if (kindOf(a) !== kindOf(b)) return sign * (kindOf(a) - kindOf(b));

  if (Array.isArray(a) && Array.isArray(b)) {
    for (let at = 0; at < a.length && at < b.length; at++) {
      const order = compareSortables(a[at], b[at], sign);
      if (order) return order;
    }
    return sign * (a.length - b.length);
  }
  if (a instanceof Comparable) return sign * a.compareTo(b instanceof Comparable ? b.value : b);
  if (b instanceof Comparable) return -sign * b.compareTo(a);
  return a < b ? -sign : a > b ? sign : 0;
}
