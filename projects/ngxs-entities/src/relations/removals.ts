import { compareStamps, earliest, later, oneFor, Stamp, stampAt } from 'ngxs-entities/internals';
import { Orphan } from './consequences';
import { Relation } from './relation';

/** Stands for every parent, after a `RemoveAll`. */
const ALL = Symbol();

interface Removal {
  readonly stamp: Stamp;
  /** If so, the server has also removed a child whose create it had not answered yet. */
  readonly byServer: boolean;
}

/** Remembers removed parents for the children that are still on their way, from storage or a server. */
export class Removals {
  private readonly stamps = oneFor<Relation, Map<string | typeof ALL, Removal>>(() => new Map());

  /** Without a key, every parent was removed. */
  add(relation: Relation, removal: Removal, key: string | typeof ALL = ALL): void {
    const stamps = this.stamps(relation);
    stamps.set(key, removal);
    relation.child.log.retention.keep(removal.stamp, () => {
      if (stamps.get(key) === removal) stamps.delete(key);
    });
  }

  hasAny(relation: Relation): boolean {
    return this.stamps(relation).size > 0;
  }

  /** Whether a child's parent was removed after the child last named it, and has not come back. */
  cameAfter({ relation, parent, feed, key }: Orphan): boolean {
    const row = feed.log.rowOf(key);
    // If only a pending patch refers to it, the server's answer decides.
    if (!row || !relation.parentsIn(row.entity).includes(parent)) return false;
    const stamps = this.stamps(relation);
    const { seen, values } = row.stamps;
    const set = stampAt(values, [relation.field], compareStamps);
    const isLater = [stamps.get(parent), stamps.get(ALL)].some(
      (removal) =>
        removal &&
        compareStamps(removal.stamp, later(removal.byServer ? earliest(seen) : seen, set)) > 0,
    );
    return isLater && !relation.parent.log.rowOf(parent);
  }
}
