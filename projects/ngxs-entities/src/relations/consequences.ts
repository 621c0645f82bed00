import { Fields, LoggedFeed } from 'ngxs-entities/internals';
import { Relation } from './relation';

/** A row of a state. */
export interface RowRef {
  readonly feed: LoggedFeed;
  readonly key: string;
}

/** A child whose parent goes. */
export interface Orphan extends RowRef {
  readonly relation: Relation;
  readonly parent: string;
  readonly entity: Fields;
}

interface Consequences {
  readonly removed: Orphan[];
  /** The children that stay, and lose the reference. */
  readonly cleared: Orphan[];
  /** The children that stay, and forbid the removal. */
  readonly restricting: Orphan[];
}

/** The children of one parent, with their entities. */
export type ChildrenOf = (relation: Relation, parent: string) => [key: string, entity: Fields][];

/** The children of a parent, given how to find the entity of a key. */
export function childrenAmong(
  relation: Relation,
  parent: string,
  keys: readonly string[],
  entityOf: (key: string) => Fields | undefined,
): ReturnType<ChildrenOf> {
  return keys.flatMap((key) => {
    const entity = entityOf(key);
    return entity && relation.parentsIn(entity).includes(parent) ? [[key, entity]] : [];
  });
}

export const heldChildren: ChildrenOf = (relation, parent) =>
  childrenAmong(relation, parent, relation.childrenOf(parent), (key) => relation.entityOf(key));

/** A set of rows of any states. */
export class RowSet {
  private readonly keys = new Map<LoggedFeed, Set<string>>();

  has({ feed, key }: RowRef): boolean {
    return !!this.keys.get(feed)?.has(key);
  }

  /** Says whether it is new. */
  add(ref: RowRef): boolean {
    const isNew = !this.has(ref);
    this.keys.set(ref.feed, (this.keys.get(ref.feed) ?? new Set<string>()).add(ref.key));
    return isNew;
  }
}

/**
 * What follows from removing some rows. It visits each row once, in a loop, so a cycle ends and a
 * chain of any length fits. `gone` holds the rows that have been dealt with, and gains the new ones.
 */
export function consequencesOf(
  roots: readonly RowRef[],
  relations: Iterable<Relation>,
  childrenOf: ChildrenOf,
  gone = new RowSet(),
): Consequences {
  const active = [...relations].filter(({ onRemove }) => onRemove);
  const removed: Orphan[] = [];
  const staying: Orphan[] = [];
  const queue = [...roots];
  for (const root of roots) gone.add(root);
  for (const { feed, key: parent } of queue) {
    for (const relation of active) {
      if (relation.parent !== feed) continue;
      for (const [key, entity] of childrenOf(relation, parent)) {
        const orphan = { feed: relation.child, key, relation, parent, entity };
        if (!relation.removes(entity)) staying.push(orphan);
        else if (gone.add(orphan)) {
          removed.push(orphan);
          queue.push(orphan);
        }
      }
    }
  }
  const left = staying.filter((orphan) => !gone.has(orphan));
  return {
    removed,
    cleared: left.filter(({ relation }) => relation.onRemove !== 'restrict'),
    restricting: left.filter(({ relation }) => relation.onRemove === 'restrict'),
  };
}
