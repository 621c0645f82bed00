import { describe, EntityStateClass, Fields, isObject, Row } from 'ngxs-entities/internals';
import { CheckedField, FieldFor, fieldReader, KeyIn, ValueOf } from './field';
import { followRows } from './follow';
import { invalid } from './invalid';
import { measureOf } from './measures';
import { rowOrder } from './order-by';
import { BY_RANK, RowOrder } from './row-order';
import { EntitySource, sourceOf } from './source';
import { TotalledRows } from './totalled-rows';
import { KeyedEntityView, RowId, RowIds, viewOf } from './view-of';

type Amount = number | null | undefined;

type Total<T> =
  | { sum: FieldFor<T, Amount> }
  | { mean: FieldFor<T, Amount> }
  | { min: FieldFor<T, unknown> }
  | { max: FieldFor<T, unknown> };

type CheckedTotals<T, Totals> = {
  [Name in keyof Totals]: Name extends 'id' | 'count'
    ? { error: 'Every row of totals has this field already' }
    : {
        [Kind in keyof Totals[Name]]: CheckedField<
          T,
          Totals[Name][Kind],
          Kind extends 'sum' | 'mean' ? Amount : unknown
        >;
      };
};

type Figure<T, Given> = Given extends { sum: unknown }
  ? number
  : Given extends { mean: unknown }
    ? number | undefined
    : NonNullable<ValueOf<T, Given[keyof Given]>> | undefined;

type TotalsRow<T, By, Totals> = {
  [Name in 'id' | 'count' | keyof Totals]: Name extends keyof Totals
    ? Figure<T, Totals[Name]>
    : Name extends 'id'
      ? NonNullable<KeyIn<ValueOf<T, By>>>
      : number;
};

/** Text that the locale ranks the same, such as two spellings of é, still needs a fixed order. */
const BY_CODE_UNIT: RowOrder<Fields, string> = {
  keyOf: (row) => `${row.id}`,
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  next: BY_RANK as RowOrder<Fields>,
};

function keysReader<T>(by: unknown, state: EntityStateClass): (row: Row<T>) => RowId[] {
  const read = fieldReader<T>(by, 'total by', state);
  return ({ id, entity }) => {
    const isKey = (value: unknown): value is RowId => {
      if (value == null || Number.isNaN(value)) return false;
      if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean')
        return true;
      const message = `Cannot total by ${typeof value} ${describe(value)}. Give a function that returns text, a number or a boolean`;
      throw invalid(message, state, id);
    };
    const value = read(entity);
    if (!Array.isArray(value)) return isKey(value) ? [value] : [];
    return [...new Map(value.filter(isKey).map((key) => [`${key}`, key])).values()];
  };
}

/**
 * A view with a row for each group of a source's rows: its key as `id`, its `count`, and each sum,
 * mean, min or max that is named. It follows each change in O(log n). Make it once and keep it.
 *
 * @example const sales = entityTotals(OrderState, 'customerId', { spent: { sum: 'total' } });
 */
export function entityTotals<T, const By extends FieldFor<NoInfer<T>, RowIds>>(
  source: EntitySource<T>,
  by: By & NoInfer<CheckedField<T, By, RowIds>>,
): KeyedEntityView<TotalsRow<T, By, unknown>>;
export function entityTotals<
  T,
  const By extends FieldFor<NoInfer<T>, RowIds>,
  const Totals extends Record<string, Total<NoInfer<T>>>,
>(
  source: EntitySource<T>,
  by: By & NoInfer<CheckedField<T, By, RowIds>>,
  totals: Totals & NoInfer<CheckedTotals<T, Totals>>,
): KeyedEntityView<TotalsRow<T, By, Totals>>;
export function entityTotals<T>(
  source: EntitySource<T>,
  by: unknown,
  totals: unknown = {},
): KeyedEntityView<Fields> {
  const { state, spansStates, rows } = sourceOf(source);
  const keysOf = keysReader<T>(by, state);
  if (!isObject(totals) || Array.isArray(totals))
    throw invalid(`Cannot total ${describe(totals)}. Give { name: { sum: field } }`, state);
  const measures = Object.entries(totals).map(([name, total]) => measureOf<T>(name, total, state));

  return viewOf<Fields>({
    state,
    spansStates,
    rows: followRows<T, Fields>(
      [rows],
      ([input], previous) => new TotalledRows(input, keysOf, measures, previous),
    ),
    order: rowOrder<Fields>('id', BY_CODE_UNIT, state),
  });
}
