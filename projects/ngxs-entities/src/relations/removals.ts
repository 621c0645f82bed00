import { compareStamps, earliest, oneFor, Stamp } from 'ngxs-entities/internals';
import { Orphan } from './consequences';
import { Relation } from './relation';

/** Stands for every parent, after a `RemoveAll`. */
const ALL = Symbol();

/** Remembers removed parents for the children that are still on their way, from storage or a server. */
export class Removals {
  private readonly stamps = oneFor<Relation, Map<string | typeof ALL, Stamp>>(() => new Map());

  /** Without a key, every parent was removed. */
  add(relation: Relation, stamp: Stamp, key: string | typeof ALL = ALL): void {
    const stamps = this.stamps(relation);
    stamps.set(key, stamp);
    relation.child.log.retention.keep(stamp, () => {
      if (stamps.get(key) === stamp) stamps.delete(key);
    });
  }

  hasAny(relation: Relation): boolean {
    return this.stamps(relation).size > 0;
  }

  /** Whether a child's parent was removed after the child was last seen, and has not come back. */
  cameAfter({ relation, parent, node, key }: Orphan): boolean {
    const stamps = this.stamps(relation);
    const seen = earliest(node.log.rowOf(key)?.stamps.seen);
    const isLater = [parent, ALL].some((one) => compareStamps(stamps.get(one as string), seen) > 0);
    return isLater && !relation.parent.log.rowOf(parent);
  }
}
