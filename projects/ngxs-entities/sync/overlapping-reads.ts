import {
  changedPaths,
  compareStamps,
  looksSame,
  mapStamps,
  Origin,
  RowVersion,
  Stamp,
  stampAt,
  valueAt,
} from 'ngxs-entities/internals';
import { Reads } from './reads';

interface ConfirmedSave {
  /** When it was sent. */
  readonly since: number;
  /** The entity that it changed, if that is known. */
  readonly former: unknown;
}

/**
 * What a save changed counts from its answer, so it outranks a read that began while it was under way.
 * But that read may have been served later, and hold what somebody else wrote in between.
 */
export class OverlappingReads<T> {
  /** By the stamp of their values, so that each is forgotten when those are replaced. */
  private readonly saves = new WeakMap<Stamp, ConfirmedSave>();

  constructor(private readonly reads: Reads<T>) {}

  /** Hears of a change to a row. Says whether a save now hides what a read may rightly have brought. */
  weigh(
    origin: Origin | undefined,
    before: RowVersion<T> | undefined,
    incoming: RowVersion<T>,
    after: RowVersion<T>,
  ): boolean {
    const isNewWrite = compareStamps(incoming.stamps.write, before?.stamps.write) > 0;
    // Another tab's write may come after a read of ours that overlapped it. Our own are weighed on confirming.
    const mayFollowRead = isNewWrite && origin?.kind !== 'server' && !!before;
    // `before` is then the read in question, and cannot stand for the former values too.
    if (mayFollowRead) this.noteSave(incoming, undefined);
    const hidesRead = this.mayBeLater(mayFollowRead ? before : incoming, after);
    if (isNewWrite && (before || this.reads.isBusy)) this.noteSave(incoming, before?.entity);
    return hidesRead;
  }

  private noteSave({ stamps: { write, values } }: RowVersion<unknown>, former: unknown): void {
    if (!write?.since || !values) return;
    const save = { since: write.since, former };
    mapStamps(values, (stamp) => {
      if (!compareStamps(stamp, write)) this.saves.set(stamp, save);
      return stamp;
    });
  }

  /** Whether `read` has lost a value to a save, and may yet be right. One that repeats the former value is not. */
  private mayBeLater(read: RowVersion<unknown> | undefined, merged: RowVersion<unknown>): boolean {
    if (!read?.entity || !merged.entity || !merged.stamps.write) return false;
    return changedPaths(read.entity, merged.entity, looksSame).some((path) => {
      const [lost, won] = [read, merged].map(({ stamps }) =>
        stampAt(stamps.values, path, compareStamps),
      );
      const save = won && this.saves.get(won);
      if (!save || !lost || lost.time <= save.since) return false;
      return !looksSame(valueAt(save.former, path), valueAt(read.entity, path));
    });
  }
}
