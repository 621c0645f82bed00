import { computed, inject, Signal, untracked } from '@angular/core';
import { Store } from '@ngxs/store';
import { sameItems, StateSelector } from 'ngxs-entities/internals';

/** A value, or a signal or function that gives one. */
export type MaybeSignal<V> = V | (() => V);

export function valueOf<V>(value: MaybeSignal<V>): V {
  return typeof value === 'function' ? (value as () => V)() : value;
}

/** Returns a function that reads whichever selector its argument names at the time, as a signal. */
export function injectSelectorSignal(): <R>(selector: () => StateSelector<R>) => Signal<R> {
  const store = inject(Store);
  return (selector) => {
    const source = computed(() => {
      const current = selector();
      return untracked(() => store.selectSignal(current));
    });
    return computed(() => source()(), {
      equal: (a, b) => (Array.isArray(a) && Array.isArray(b) ? sameItems(a, b) : Object.is(a, b)),
    });
  };
}
