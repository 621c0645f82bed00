import { untracked } from '@angular/core';
import { bindCombinedSelector, oneFor, StateSelector } from 'ngxs-entities/internals';

type Reader<R> = (state: unknown) => R;

/**
 * A selector of other selectors, with a reader of its own for each store. All inputs are read from
 * one root state, so the reader never sees one of them updated and another not.
 */
export function combine<Values extends readonly unknown[], R>(
  inputs: { readonly [At in keyof Values]: StateSelector<Values[At]> },
  createReader: (inStore: boolean) => (values: Values) => R,
): StateSelector<R> {
  const readerOf = (readers: readonly Reader<unknown>[], inStore: boolean): Reader<R> => {
    const read = createReader(inStore);
    let last: { state: unknown; value: R } | undefined;
    return (state) => {
      if (!last || last.state !== state) {
        // A read that throws may leave the last value half changed.
        last = undefined;
        // Users' callbacks run for some rows only, so a signal that they read could not be followed.
        const value = untracked(() => read(readers.map((input) => input(state)) as never));
        last = { state, value };
      }
      return last.value;
    };
  };

  let withoutStore: Reader<R> | undefined;
  const selector: Reader<R> = (model) =>
    (withoutStore ??= readerOf(inputs as readonly Reader<unknown>[], false))(model);
  const inStores = oneFor((): { reader?: Reader<R> } => ({}));
  bindCombinedSelector(
    selector,
    (scope, bind) => (inStores(scope).reader ??= readerOf(inputs.map(bind), true)),
  );
  return selector;
}
