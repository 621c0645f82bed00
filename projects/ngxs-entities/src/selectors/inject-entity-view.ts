import { assertInInjectionContext, computed, Signal } from '@angular/core';
import { EntityStateClass } from 'ngxs-entities/internals';
import { entityView, EntityViewOptions } from './entity-view';
import { injectSelectorSignal, MaybeSignal, valueOf } from './selector-signal';

/** A filtered, sorted view as signals. */
export interface EntityViewSignals<T> {
  readonly entities: Signal<T[]>;
  readonly size: Signal<number>;
  range(start: MaybeSignal<number>, count: MaybeSignal<number>): Signal<T[]>;
  page(index: MaybeSignal<number>, size: MaybeSignal<number>): Signal<T[]>;
}

/**
 * A view that is built anew when a signal that `options` reads changes. Read the signals in
 * `options` itself: one that is read only inside `where` or a comparator is not followed.
 *
 * @example
 * readonly found = injectEntityView(TodoState, () => {
 *   const text = this.search();
 *   return { where: (todo) => todo.title.includes(text), orderBy: 'title' };
 * });
 */
export function injectEntityView<T>(
  state: EntityStateClass<T>,
  options: () => NoInfer<EntityViewOptions<T>>,
): EntityViewSignals<T> {
  assertInInjectionContext(injectEntityView);
  const follow = injectSelectorSignal();
  const view = computed(() => entityView(state, options()));
  return {
    entities: follow(() => view().entities),
    size: follow(() => view().size),
    range: (start, count) => follow(() => view().range(valueOf(start), valueOf(count))),
    page: (index, size) => follow(() => view().page(valueOf(index), valueOf(size))),
  };
}
