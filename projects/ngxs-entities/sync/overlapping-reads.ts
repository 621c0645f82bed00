import {
  changedPaths,
  compareStamps,
  looksSame,
  mapStamps,
  RowVersion,
  Stamp,
  stampAt,
  valueAt,
} from 'ngxs-entities/internals';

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
export class OverlappingReads {
  /** By the stamp of their values, so that each is forgotten when those are replaced. */
  private readonly saves = new WeakMap<Stamp, ConfirmedSave>();

  noteSave({ stamps: { write, values } }: RowVersion<unknown>, former: unknown): void {
    if (!write?.since || !values) return;
    const save = { since: write.since, former };
    mapStamps(values, (stamp) => {
      if (!compareStamps(stamp, write)) this.saves.set(stamp, save);
      return stamp;
    });
  }

  /** Whether `read` has lost a value to a save, and may yet be right. One that repeats the former value is not. */
  mayBeLater(read: RowVersion<unknown> | undefined, merged: RowVersion<unknown>): boolean {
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
