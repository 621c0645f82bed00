import {
  describe,
  EntityStateClass,
  failure,
  modelSelector,
  StateSelector,
  tableOf,
} from 'ngxs-entities/internals';
import { combine } from './combine';
import { invalid } from './invalid';
import { BY_RANK, RowOrder } from './row-order';
import { Rows } from './rows';
import type { EntityView } from './view-of';

/** A state class, or what `entityView`, `entityJoin` or `entityTotals` returns. */
export type EntitySource<T> = EntityStateClass<T> | EntityView<T>;

/** A state, view, join or totals, as the next step reads it. */
export interface Source<T> {
  /** The state at the bottom of its first input, which errors name. */
  readonly state: EntityStateClass;
  /** Whether it reads other states besides. */
  readonly spansStates: boolean;
  readonly rows: StateSelector<Rows<T>>;
  readonly order: RowOrder<T>;
}

/** By each view's `entities` selector, which a spread of the view keeps. */
export const viewSources = /* @__PURE__ */ new WeakMap<object, unknown>();

export function sourceOf<T>(given: EntitySource<T>): Source<T> {
  if (typeof given === 'function') {
    const rows = modelSelector<T, Rows<T>>(given, () => tableOf);
    return { state: given, spansStates: false, rows, order: BY_RANK as RowOrder<T> };
  }
  const source = viewSources.get(given?.entities);
  if (source) return source as Source<T>;
  const message = `Cannot read from ${describe(given)}. Give a state class, or what entityView, entityJoin or entityTotals returns`;
  throw failure('INVALID_ARGUMENT', message, undefined);
}

/** A selector for users. Called with one state's model, it could not read the source's others. */
export function selectFrom<V, R>(
  { state, spansStates }: Pick<Source<unknown>, 'state' | 'spansStates'>,
  input: StateSelector<V>,
  createReader: () => (value: V) => R,
): StateSelector<R> {
  return combine<[V], R>([input], (inStore) => {
    if (spansStates && !inStore)
      throw invalid('Cannot read a join of several states from one model. Use a store', state);
    const read = createReader();
    return ([value]) => read(value);
  });
}
