import { EntityId } from 'ngxs-entities';
import {
  changedPaths,
  comparePositions,
  isRestamped,
  LiveRow,
  LogEdit,
  Path,
  Position,
  RowChange,
  Stamp,
} from 'ngxs-entities/internals';

export interface Snapshot<T> {
  readonly id: EntityId;
  readonly entity: T;
  readonly position: Position;
}

/** What a step did to one row, and what of that is still its to take back. */
export interface RowStep<T> {
  /** Missing if the step added the row. */
  before?: Snapshot<T>;
  /** Missing if it removed the row. */
  after?: Snapshot<T>;
  paths: Path[];
  /** Whether `paths` is still all that the step changed. */
  isWhole: boolean;
  moved: boolean;
  readonly stamp: Stamp;
  /** Whether something later has decided on the row as a whole. */
  covered: boolean;
}

export function keyOf({ before, after }: RowStep<unknown>): string {
  return `${(after ?? before)?.id}`;
}

function rowStep<T>(
  before: LiveRow<T> | undefined,
  after: LiveRow<T> | undefined,
  stamp: Stamp,
): RowStep<T> {
  const isUpdate = before && after;
  // A schema builds its instances anew at each parse, so a difference counts only where it was set.
  const paths = isUpdate
    ? changedPaths(before.entity, after.entity).filter((path) => isRestamped(before, after, path))
    : [];
  const moved = !!isUpdate && !!comparePositions(before.position, after.position);
  return { before, after, paths, isWhole: true, moved, stamp, covered: false };
}

/** The rows that a commit changed. A row that took a free id is one, not a removal and an addition. */
export function rowStepsOf<T>({ changes, log }: LogEdit<T>): RowStep<T>[] {
  const stamp = log.clock.next();
  const formerOf = ({ before, after, formerId }: RowChange<T>): RowChange<T> | undefined => {
    const former =
      !before && after && formerId !== undefined ? changes.get(`${formerId}`) : undefined;
    return former?.before && !former.after ? former : undefined;
  };
  const renamed = new Set(Array.from(changes.values(), formerOf));

  const rows: RowStep<T>[] = [];
  for (const change of changes.values()) {
    const [before, after] = [change.before ?? formerOf(change)?.before, change.after];
    if (renamed.has(change) || (!before && !after)) continue;
    const isSame = before?.entity === after?.entity && before?.id === after?.id;
    if (!isSame || comparePositions(before!.position, after!.position))
      rows.push(rowStep(before, after, stamp));
  }
  return rows;
}
