import { EntityId } from 'ngxs-entities';
import { indexOfRow, moveInDraft, setRow, Table, TableDraft } from 'ngxs-entities/internals';

/** Where a row that one table lacks goes: beside its nearest neighbour in another table. */
export interface Place<T> {
  readonly as: Table<T>;
  /** An old row stays `after` the one before it. A new row stays `before` the next, or last. */
  readonly side: 'after' | 'before';
}

/** Sets a row, or removes it if there is no entity. */
export function putRow<T>(
  draft: TableDraft<T>,
  id: EntityId,
  entity: T | undefined,
  place: Place<T>,
): void {
  if (!entity) return void draft.remove(id);
  const position = draft.has(id) ? undefined : positionFor(draft, id, place);
  setRow(draft, id, entity);
  if (position !== undefined) moveInDraft(draft, id, position);
}

function positionFor<T>(draft: Table<T>, id: EntityId, { as, side }: Place<T>): number {
  const start = indexOfRow(as, id);
  if (start < 0) return draft.size;
  const step = side === 'after' ? -1 : 1;
  for (let at = start + step; at >= 0 && at < as.size; at += step) {
    const neighbour = indexOfRow(draft, as.at(at)?.id as EntityId);
    if (neighbour >= 0) return side === 'after' ? neighbour + 1 : neighbour;
  }
  return side === 'after' ? 0 : draft.size;
}

/** The order in which to put rows so that each finds its neighbour at once. */
export function inPlacingOrder<R extends { id: EntityId }, T>(
  rows: Iterable<R>,
  { as, side }: Place<T>,
): R[] {
  return Array.from(rows, (row) => ({ row, at: indexOfRow(as, row.id) }))
    .sort((a, b) => (side === 'after' ? a.at - b.at : b.at - a.at))
    .map(({ row }) => row);
}
