import { EntityId, Row } from './table';
import { TableDraft } from './table-draft';

/**
 * The rank is set in a second step, which has V8 give rows a field that holds any value. Otherwise
 * the first fractional rank makes it convert each existing row when it next reads that row.
 */
function withRank<T>({ id, entity }: Row<T>, rank: number): Row<T> {
  const row = { id, entity, rank: undefined as number | undefined };
  row.rank = rank;
  return row as Row<T>;
}

/** Moves a row so that it ends at `position`, or last if that is past the end. */
export function moveInDraft<T>(draft: TableDraft<T>, id: EntityId, position: number): void {
  const target = Math.min(position, draft.size - 1);
  const row = draft.row(id);
  if (!row || row === draft.at(target)) return;
  draft.put(row.rank);

  // The row takes a rank between its neighbours. Where those have grown too close, a window
  // around it is spread out. A wider window must leave wider gaps, which keeps that rare.
  for (let reach = 0; ; reach = reach * 2 || 1) {
    const start = Math.max(target - reach, 0);
    const rows = draft.rows(start - 1, target + reach + 1);
    const above = target + reach < draft.size ? rows.pop()?.rank : undefined;
    const below = start ? rows.shift()?.rank : undefined;
    const gaps = rows.length + 2;
    const low = below ?? (above ?? 0) - gaps;
    const step = above === undefined ? 1 : (above - low) / gaps;
    if (step < (Math.abs(low) + 1) * Number.EPSILON * 8 * gaps) continue;

    for (const neighbour of rows) draft.put(neighbour.rank);
    rows.splice(target - start, 0, row);
    rows.forEach((placed, at) => draft.insert(withRank(placed, low + step * (at + 1))));
    return;
  }
}

/** Makes a current row the first, with a rank under `below` too. */
export function moveToFront<T>(draft: TableDraft<T>, row: Row<T>, below = Infinity): void {
  const rank = Math.min((draft.at(0) as Row<T>).rank, below) - 1;
  draft.put(row.rank);
  draft.insert(withRank(row, rank));
}
