import { stampAt } from './path-stamps';
import { LiveRow, mergeVersions, newestStamp, RowVersion } from './row-version';
import { compareStamps, justAfter, Stamp } from './stamp';

/** The merged knowledge of a collection: its rows, and the tombstones of those that were deleted. */
export class Base<T> {
  readonly versions = new Map<string, RowVersion<T>>();
  /** When the collection was last replaced whole. It is the tombstone of every row seen before. */
  floor: Stamp | undefined;

  /** @param parse Checks a mix of two entities, and throws if it is not valid. */
  constructor(private readonly parse: (entity: T) => T = (entity) => entity) {}

  isLive(version: RowVersion<T> | undefined): version is LiveRow<T> {
    return !!version?.entity && compareStamps(version.stamps.seen, this.floor) >= 0;
  }

  row(key: string): LiveRow<T> | undefined {
    const version = this.versions.get(key);
    return this.isLive(version) ? version : undefined;
  }

  /** Like `mergeVersions`. Where two valid entities give a mix that is not, the newer one stands. */
  merged(held: RowVersion<T> | undefined, incoming: RowVersion<T>): RowVersion<T> {
    if (!held) return incoming;
    const version = mergeVersions(held, incoming);
    const { entity, stamps } = version;
    if (!entity || entity === held.entity || entity === incoming.entity) return version;
    try {
      return { ...version, entity: this.parse(entity) };
    } catch {
      const newest = stampAt(stamps.values, []) as Stamp;
      const [ours, theirs] = [held.edited ?? held, incoming.edited ?? incoming];
      const winner = compareStamps(stampAt(ours.stamps.values, []), newest) ? theirs : ours;
      const values = { at: justAfter(newest) };
      return { ...version, entity: winner.entity, stamps: { ...stamps, values } };
    }
  }

  add(version: RowVersion<T>): void {
    const key = `${version.id}`;
    this.versions.set(key, this.merged(this.versions.get(key), version));
  }

  /** Replaces the collection as of a stamp. `dropped` hears of each live row that this ends. */
  raiseFloor(floor: Stamp, dropped?: (row: LiveRow<T>) => void): void {
    const former = this.floor;
    if (compareStamps(floor, former) <= 0) return;
    this.floor = floor;
    for (const [key, version] of this.versions) {
      const { seen } = version.stamps;
      if (version.edited && compareStamps(newestStamp(version.edited.stamps), floor) < 0)
        this.versions.set(key, { id: version.id, stamps: version.stamps });
      // A tombstone stays for a create that is under way, which a floor does not end.
      if (!version.entity || compareStamps(seen, floor) >= 0) continue;
      // What is known of it from later on may yet meet a read that brings it back.
      if (compareStamps(newestStamp(version.stamps), floor) < 0) this.versions.delete(key);
      if (compareStamps(seen, former) >= 0) dropped?.(version as LiveRow<T>);
    }
  }
}
