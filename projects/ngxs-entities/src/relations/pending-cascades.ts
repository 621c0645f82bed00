import { Commit, Fields, LoggedFeed, oneFor, PendingOperation } from 'ngxs-entities/internals';
import { consequencesOf, heldChildren, Orphan, RowRef, RowSet } from './consequences';
import { Relation, without } from './relation';

interface Cascade {
  readonly root: RowRef;
  readonly hidden: RowSet;
  readonly effects: Effect[];
}

/** What a cascade does to one child, and why. */
interface Effect {
  readonly cascade: Cascade;
  readonly orphan: Orphan;
  readonly operation: PendingOperation<Fields>;
}

/** Sets of values, by row. */
class ByRow<V> {
  readonly in = oneFor<LoggedFeed, Map<string, Set<V>>>(() => new Map());

  at({ feed, key }: RowRef): V[] {
    return [...(this.in(feed).get(key) ?? [])];
  }

  add({ feed, key }: RowRef, value: V): void {
    this.in(feed).set(key, (this.in(feed).get(key) ?? new Set<V>()).add(value));
  }

  delete({ feed, key }: RowRef, value: V): void {
    const values = this.in(feed).get(key);
    if (values?.delete(value) && !values.size) this.in(feed).delete(key);
  }
}

/** Whether the child has since got another parent, or its state was reset. */
function isOutdated({ orphan: { relation, parent, feed, key }, operation }: Effect): boolean {
  if (!feed.log.pending.get(key)?.operations.has(operation)) return true;
  const entity = relation.entityOf(key);
  return !!entity && !relation.parentsIn(entity).includes(parent);
}

/** Shows what will follow from each `Destroy` that is pending, and takes it back with that. */
export class PendingCascades {
  /** By the row that is being destroyed. */
  private readonly started = oneFor<LoggedFeed, Map<string, Cascade>>(() => new Map());
  /** By each row that they hide, the first included. */
  private readonly hiding = new ByRow<Cascade>();
  private readonly effects = new ByRow<Effect>();

  constructor(private readonly relations: Iterable<Relation>) {}

  /** Keeps the cascades right for a row that has changed, as a parent and as a child. */
  follow(commit: Commit, ref: RowRef): void {
    const { feed, key } = ref;
    if (!!feed.log.pending.get(key)?.isDestroying !== this.started(feed).has(key))
      this.restart(commit, ref);
    const outdated = this.effects.at(ref).filter(isOutdated);
    for (const { cascade } of outdated) this.restart(commit, cascade.root);
  }

  /** Ends the cascade of a row, and begins it anew if the row is being destroyed. */
  restart(commit: Commit, root: RowRef): void {
    const { feed, key } = root;
    const former = this.started(feed).get(key);
    if (former) this.end(commit, former);
    if (!feed.log.pending.get(key)?.isDestroying) return;
    const cascade: Cascade = { root, hidden: new RowSet(), effects: [] };
    this.started(feed).set(key, cascade);
    this.spread(commit, cascade, root);
  }

  /** A child that arrives while its parent is hidden joins the cascade. */
  adopt(commit: Commit, orphan: Orphan): void {
    const { relation, parent, entity } = orphan;
    for (const cascade of this.hiding.at({ feed: relation.parent, key: parent })) {
      if (cascade.hidden.has(orphan)) continue;
      if (!relation.removes(entity)) this.clear(commit, cascade, orphan);
      else {
        this.add(commit, cascade, orphan, { type: 'delete' });
        this.spread(commit, cascade, orphan);
      }
    }
  }

  hidesAny(feed: LoggedFeed): boolean {
    return this.hiding.in(feed).size > 0;
  }

  /** The rows of a state that are being destroyed, as far as is known here. */
  rootsIn(feed: LoggedFeed): RowRef[] {
    return Array.from(this.started(feed).values(), ({ root }) => root);
  }

  private end(commit: Commit, cascade: Cascade): void {
    const { root } = cascade;
    this.started(root.feed).delete(root.key);
    this.hiding.delete(root, cascade);
    for (const effect of cascade.effects) {
      const { orphan, operation } = effect;
      commit.edit(orphan.feed).removePending(orphan.key, operation);
      this.hiding.delete(orphan, cascade);
      this.effects.delete(orphan, effect);
    }
  }

  private spread(commit: Commit, cascade: Cascade, root: RowRef): void {
    const { removed, cleared } = consequencesOf(
      [root],
      this.relations,
      heldChildren,
      cascade.hidden,
    );
    for (const ref of [root, ...removed]) this.hiding.add(ref, cascade);
    for (const orphan of removed) this.add(commit, cascade, orphan, { type: 'delete' });
    for (const orphan of cleared) this.clear(commit, cascade, orphan);
  }

  private clear(commit: Commit, cascade: Cascade, orphan: Orphan): void {
    const { relation, parent, feed, key } = orphan;
    const visible = feed.log.pending.get(key)?.replay(orphan.entity, feed.setup) ?? orphan.entity;
    if (relation.onRemove === 'restrict' || !relation.parentsIn(visible).includes(parent)) return;
    const change = (entity: Fields): Fields => relation.redirected(entity, without(parent));
    this.add(commit, cascade, orphan, { type: 'derive', change });
  }

  private add(
    commit: Commit,
    cascade: Cascade,
    orphan: Orphan,
    operation: PendingOperation<Fields>,
  ): void {
    const { feed, key } = orphan;
    const edit = commit.edit(feed);
    edit.addPending(key, operation);
    // A row that one cascade hands to the next has not shown in between.
    feed.log.pending.get(key)!.uiState ??= edit.settled.get(key)?.uiState;
    const effect = { cascade, orphan, operation };
    cascade.effects.push(effect);
    this.effects.add(orphan, effect);
  }
}
