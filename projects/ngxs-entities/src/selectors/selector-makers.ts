import {
  EntityStateClass,
  memoizeList,
  modelSelector,
  Reader,
  StateSelector,
} from 'ngxs-entities/internals';

interface SelectorMakers<T> {
  /** A selector that reads the model anew each time. */
  plain<R>(read: Reader<T, R>): StateSelector<R>;
  /** One that reads it when `keyOf` changes, and keeps its list while the items stay the same. */
  list<V>(keyOf: Reader<T, unknown>, read: Reader<T, V[]>): StateSelector<V[]>;
}

export function selectorMakers<T>(state: EntityStateClass): SelectorMakers<T> {
  return {
    plain: (read) => modelSelector(state, () => read),
    list: (keyOf, read) => modelSelector(state, () => memoizeList(keyOf, read)),
  };
}
