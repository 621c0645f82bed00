import {
  checkInteger,
  EntityId,
  entityOf,
  mapRange,
  memoizeList,
  pathOf,
  Row,
  StateSelector,
} from 'ngxs-entities/internals';
import { checkRange } from '../selectors/entity-selectors';
import { follow } from './follow';
import { BY_RANK } from './row-order';
import { Rows } from './rows';
import { SortedRows } from './sorted-rows';
import { selectFrom, Source, viewSources } from './source';

/** The selectors of a filtered, sorted view. Each emits only when its own value changes. */
export interface EntityView<T> {
  /** Every entity in the view. Each change to the view costs O(n); a window does not. */
  readonly entities: StateSelector<T[]>;
  readonly size: StateSelector<number>;
  /** Up to `count` entities from position `start`. */
  range(start: number, count: number): StateSelector<T[]>;
  /** A page of `size` entities, from page 0. */
  page(index: number, size: number): StateSelector<T[]>;
}

/** The id of a row in a view. Totals by a boolean have `true` and `false` as ids. */
export type RowId = EntityId | boolean;

/** What a row can hold to name others: an id, a list of ids, or none. */
export type RowIds = RowId | null | undefined | readonly (RowId | null | undefined)[];

/** A view whose rows can also be looked up by id. */
export interface KeyedEntityView<T> extends EntityView<T> {
  /** The row with this id, if it is in the view. */
  byId(id: RowId | null | undefined): StateSelector<T | undefined>;
  /** The rows with these ids, in the order given. Those not in the view are skipped. */
  byIds(ids: readonly RowId[]): StateSelector<T[]>;
}

function windowsOf<T>(source: Source<T>): (start: number, end: number) => StateSelector<T[]> {
  if (source.order === BY_RANK) {
    return (start, end) =>
      selectFrom(source, source.rows, () =>
        memoizeList(
          ({ tree }) => tree,
          ({ tree }) => mapRange<Row<T>, T>(tree, start, end, entityOf),
        ),
      );
  }
  const sorted = follow([source.rows], ([rows]) => new SortedRows(rows, source.order));
  return (start, end) =>
    selectFrom(source, sorted, () =>
      memoizeList(
        ({ rows }) => rows,
        (rows) => rows.range(start, end),
      ),
    );
}

/** The public face of a source, which can be the source of the next step. */
export function viewOf<T>(source: Source<T>): KeyedEntityView<T> {
  const { state } = source;
  const window = windowsOf(source);
  const read = <R>(createReader: () => (rows: Rows<T>) => R): StateSelector<R> =>
    selectFrom(source, source.rows, createReader);
  const rowIn = (rows: Rows<T>, id: RowId | null | undefined): Row<T> | undefined =>
    id == null ? undefined : rows.row(`${id}`);

  const view: KeyedEntityView<T> = {
    entities: window(0, Infinity),
    size: read(() => (rows) => rows.tree.size),
    range(start, count) {
      checkRange(state, start, count);
      return window(start, start + count);
    },
    page(index, size) {
      checkInteger(index, 0, 'The page', pathOf(state));
      checkInteger(size, 1, 'The page size', pathOf(state));
      return window(index * size, (index + 1) * size);
    },
    byId: (id) => read(() => (rows) => rowIn(rows, id)?.entity),
    byIds: ([...ids]) =>
      read(() =>
        memoizeList(
          ({ tree }) => tree,
          (rows) => ids.flatMap((id) => rowIn(rows, id) ?? []).map(entityOf),
        ),
      ),
  };
  viewSources.set(view.entities, source);
  return view;
}
