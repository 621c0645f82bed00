import { describe } from 'ngxs-entities/internals';
import { AnyPath } from './field';
import { FilteredRows } from './filtered-rows';
import { followRows } from './follow';
import { invalid } from './invalid';
import { OrderBy, rowOrder } from './order-by';
import { EntitySource, sourceOf } from './source';
import { KeyedEntityView, viewOf } from './view-of';

/** Which entities a view holds, and in what order. Both must depend on the entities alone. */
export interface EntityViewOptions<T, Path extends string = AnyPath<T>> {
  where?: (entity: T) => boolean;
  orderBy?: OrderBy<T, Path>;
}

/**
 * A filtered, sorted view that follows each change in O(log n). Make it once and keep it.
 *
 * @example
 * const open = entityView(TodoState, { where: (todo) => !todo.done, orderBy: 'title' });
 * const firstTen = select(open.range(0, 10));
 */
export function entityView<T, Path extends string = AnyPath<T>>(
  source: EntitySource<T>,
  options: EntityViewOptions<NoInfer<T>, Path> = {},
): KeyedEntityView<T> {
  const input = sourceOf(source);
  const { where, orderBy } = options;
  if (where != null && typeof where !== 'function')
    throw invalid(`where must be a function, not ${describe(where)}`, input.state);

  return viewOf({
    ...input,
    rows: where ? followRows([input.rows], ([rows]) => new FilteredRows(rows, where)) : input.rows,
    order: rowOrder(orderBy, input.order, input.state),
  });
}
