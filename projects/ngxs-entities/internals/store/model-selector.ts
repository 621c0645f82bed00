import { oneFor } from '../model/cache';
import { EntityStateClass } from '../model/entity-state-class';
import { EntityStateModel, Model } from '../model/entity-state-model';
import { sameItems } from '../model/plain-object';
import { bindSelector } from '../ngxs-internals';

/** An NGXS selector of an entity state. In a unit test, call it with a model. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- The signature of @ngxs-labs/entity-state.
export type StateSelector<T> = (state: EntityStateModel<any, any>) => T;

/** The model is missing while a lazy state has not loaded. */
export type Reader<T, R> = (model: Model<T> | undefined) => R;

/** The scope of selectors that are called with a model, not through a store. */
const NO_STORE = {};

/**
 * A selector with a reader of its own for each store. `createSelector` has one memo for all stores,
 * so two of them would make each other emit, and server requests would share it.
 */
export function modelSelector<T, R>(
  state: EntityStateClass,
  create: (scope: object) => Reader<T, R>,
): StateSelector<R> {
  const readerFor = oneFor(create);
  const selector: Reader<T, R> = (model) => readerFor(NO_STORE)(model);
  bindSelector(selector, state, readerFor);
  return selector;
}

/** Computes again only when the result of `keyOf` changes. */
export function memoize<A, R>(
  keyOf: (argument: A) => unknown,
  compute: (argument: A) => R,
): (argument: A) => R {
  // A new object equals no key, so the first call computes.
  let key: unknown = {};
  let result: R;
  return (argument) => {
    const nextKey = keyOf(argument);
    if (!Object.is(key, nextKey)) {
      result = compute(argument);
      key = nextKey;
    }
    return result;
  };
}

/** Like `memoize`, and a list that comes out with the same items is the same list. */
export function memoizeList<A, V>(
  keyOf: (argument: A) => unknown,
  compute: (argument: A) => V[],
): (argument: A) => V[] {
  let list: V[] = [];
  return memoize(keyOf, (argument) => {
    const next = compute(argument);
    return sameItems(list, next) ? list : (list = next);
  });
}
