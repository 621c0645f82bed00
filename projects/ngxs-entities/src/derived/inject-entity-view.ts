import { assertInInjectionContext, computed, Signal } from '@angular/core';
import { injectSelectorSignal, MaybeSignal, valueOf } from '../selectors/selector-signal';
import { entityView, EntityViewOptions } from './entity-view';
import { AnyPath } from './field';
import { EntitySource } from './source';
import { RowId } from './view-of';

/** A filtered, sorted view as signals. */
export interface EntityViewSignals<T> {
  readonly entities: Signal<T[]>;
  readonly size: Signal<number>;
  range(start: MaybeSignal<number>, count: MaybeSignal<number>): Signal<T[]>;
  page(index: MaybeSignal<number>, size: MaybeSignal<number>): Signal<T[]>;
}

/** A view as signals, whose rows can also be looked up by id. */
export interface KeyedEntityViewSignals<T> extends EntityViewSignals<T> {
  byId(id: MaybeSignal<RowId | null | undefined>): Signal<T | undefined>;
  byIds(ids: MaybeSignal<readonly RowId[]>): Signal<T[]>;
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
export function injectEntityView<T, Path extends string = AnyPath<T>>(
  source: EntitySource<T>,
  options: () => EntityViewOptions<NoInfer<T>, Path> = () => ({}),
): KeyedEntityViewSignals<T> {
  assertInInjectionContext(injectEntityView);
  const follow = injectSelectorSignal();
  const view = computed(() => entityView(source, options()));
  return {
    entities: follow(() => view().entities),
    size: follow(() => view().size),
    range: (start, count) => follow(() => view().range(valueOf(start), valueOf(count))),
    page: (index, size) => follow(() => view().page(valueOf(index), valueOf(size))),
    byId: (id) => follow(() => view().byId(valueOf(id))),
    byIds: (ids) => follow(() => view().byIds(valueOf(ids))),
  };
}
