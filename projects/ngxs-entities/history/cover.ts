// Undo leaves alone what a later change has set. Such a path, or such a row, is covered.
import { Updater } from 'ngxs-entities';
import {
  comparePositions,
  isRestamped,
  isLocal,
  LogEdit,
  looksSame,
  namedPaths,
  patched,
  Path,
  RowChange,
  StateLog,
  valueAt,
} from 'ngxs-entities/internals';
import { RowStep } from './row-step';

function dropPaths(row: RowStep<unknown>, isCovered: (path: Path) => boolean): void {
  const paths = row.paths.filter((path) => !isCovered(path));
  row.isWhole &&= paths.length === row.paths.length;
  row.paths = paths;
}

function overlapsAny(others: readonly Path[]): (path: Path) => boolean {
  return (path) => others.some((other) => path.every((key, at) => key === (other[at] ?? key)));
}

/** Takes out of a step what a later step has decided, when that one will not be undone first. */
export function coverByStep(row: RowStep<unknown>, later: RowStep<unknown>): void {
  if (later.before?.id !== later.after?.id) row.covered = true;
  dropPaths(row, overlapsAny(later.paths));
  row.moved &&= !later.moved;
}

/**
 * Takes out of a step what a later change has decided. In a synced state, what the server says
 * counts even where it repeats a value. Elsewhere, an event that only repeats one is an echo.
 */
export function cover<T>(row: RowStep<T>, change: RowChange<T>, { log, origin }: LogEdit<T>): void {
  const { before, after } = change;
  const confirms = log.isSynced && !isLocal(origin);
  // A step that was made before its row had loaded does not know what to go back to.
  if (origin?.kind === 'storage' && before && after) row.covered = true;
  else if (!before || !after) row.covered ||= !!(before ?? after ?? change.deleted);
  else if (!row.before) row.covered ||= confirms && after.stamps.seen !== before.stamps.seen;
  else {
    const isCovered = (path: Path): boolean =>
      isRestamped(before, after, path) &&
      (confirms || !looksSame(valueAt(before.entity, path), valueAt(after.entity, path)));
    dropPaths(row, isCovered);
    row.moved &&= !comparePositions(before.position, after.position);
  }
}

/** An update found no row, since a step had removed it. Undo brings it back with that update. */
export function coverMissed<T>(
  rows: readonly RowStep<T>[],
  data: Updater<T>,
  log: StateLog<T>,
): void {
  const removal = rows.find(({ after }) => !after)?.before;
  if (!removal) return;
  try {
    const changes = (typeof data === 'function' ? data(removal.entity) : data) ?? {};
    const named = namedPaths(changes, () => !log.setup.mergesShallowly());
    for (const row of rows) {
      const { before, after } = row;
      dropPaths(row, overlapsAny(named));
      if (before && !after)
        row.before = { ...before, entity: patched(log.setup, before.id, before.entity, changes) };
    }
  } catch {
    // The row would come back without what has been said of it since.
    for (const row of rows) row.covered = true;
  }
}
