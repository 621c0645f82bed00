import { inject, InjectionToken } from '@angular/core';
import { Commit, isTemporaryId, LOG, LoggedFeed, oneFor, sameId } from 'ngxs-entities/internals';
import { checkRemoval, stagedRemovals } from './check-removal';
import { consequencesOf, heldChildren, Orphan, RowRef } from './consequences';
import { PendingCascades } from './pending-cascades';
import { redirect } from './redirect';
import { Relation, Swap, without } from './relation';
import { Removals } from './removals';
import { Rename, renamed, Renames, renamesIn, setByHandlers } from './renames';

/** Keeps the references of one store right, inside the commit that would break them. */
class Relations {
  private readonly all = new Set<Relation>();
  private readonly log = inject(LOG);
  private readonly cascades = new PendingCascades(this.all);
  private readonly removals = new Removals();
  /** The rows whose cascades the next commit works out anew. */
  private due: RowRef[] = [];

  constructor() {
    this.log.guards.add((commit) => {
      if (!commit.cause.origin) this.check(stagedRemovals(commit, this.parents()), commit);
    });
    this.log.followers.add((commit) => this.follow(commit));
    this.log.listeners.add((commit) => {
      this.reindex(commit);
      if (commit.cause.origin?.kind === 'outside') this.followOutsideReset(commit);
    });
  }

  /** Returns the function that ends the relation. */
  add(relation: Relation): () => void {
    const { child, field, parent } = relation;
    this.all.add(relation);
    child.log.references.set(field, parent.log);
    parent.log.checkRemoval = (id) => this.check([{ feed: parent, key: `${id}` }]);
    // A lazy state may load while a parent is being destroyed.
    for (const feed of this.parents())
      for (const key of feed.log.pending.keys()) this.due.push({ feed, key });
    return () => {
      this.all.delete(relation);
      // Two routes may each have declared it.
      const twin = [...this.all].find((other) => other.child === child && other.field === field);
      if (twin) child.log.references.set(field, twin.parent.log);
      else child.log.references.delete(field);
    };
  }

  private parents(): Set<LoggedFeed> {
    return new Set(Array.from(this.all, ({ parent }) => parent));
  }

  private check(roots: RowRef[], commit?: Commit): void {
    if (!roots.length) return;
    for (const { child } of this.all) this.log.catchUp(child);
    checkRemoval(roots, this.all, commit);
  }

  private reindex(commit: Commit): void {
    for (const relation of this.all)
      relation.refresh(commit.find(relation.child)?.edit?.touched() ?? []);
  }

  private follow(commit: Commit): void {
    const parents = [...this.parents()].flatMap((feed) => {
      const edit = commit.find(feed)?.edit;
      return edit ? { feed, edit } : [];
    });
    if (parents.length) for (const { child } of this.all) this.log.catchUp(child);
    this.reindex(commit);

    this.rename(
      commit,
      parents.map(({ feed }) => [feed, renamesIn(commit, feed)]),
    );
    const roots = parents.flatMap(({ feed, edit }) => {
      if (edit.removedAll) this.remember(commit, feed);
      return edit.removed
        .map((id) => ({ feed, key: `${id}` }))
        .filter(({ key }) => !feed.log.rowOf(key));
    });
    this.remove(commit, roots);
    this.followDestroys(commit);
    for (const relation of this.all) this.followChildren(commit, relation);
  }

  private followDestroys(commit: Commit): void {
    for (const root of this.due.splice(0)) this.cascades.restart(commit, root);
    const related = new Set([...this.all].flatMap(({ child, parent }) => [child, parent]));
    for (const [written, { edit }] of [...commit.writes]) {
      const feed = written as LoggedFeed;
      // A cascade may outlast the injector of its relation.
      if (!edit || !(related.has(feed) || this.cascades.hidesAny(feed))) continue;
      for (const key of edit.touched()) this.cascades.follow(commit, { feed, key });
    }
  }

  /** A write from outside is no commit that we can add to, so its cascades end in another. */
  private followOutsideReset({ writes, cause }: Commit): void {
    for (const [feed, { edit }] of writes) {
      const roots = edit?.ended ? this.cascades.rootsIn(feed as LoggedFeed) : [];
      if (!roots.length) continue;
      this.due = this.due.concat(roots);
      const rebase = (): void => this.log.commit(cause, () => undefined);
      edit?.afterwards.push(() => this.log.act(feed, 'rebase', undefined, rebase));
    }
  }

  /** The queue grows by the children whose own ids are made from their references. */
  private rename(commit: Commit, queue: [LoggedFeed, Renames][]): void {
    const setNow = oneFor((relation: Relation) => setByHandlers(commit, relation));
    for (const [parent, renames] of queue) {
      // A pending patch may be indexed by the server's id already, and still show the temporary one.
      const ids = [...renames].flatMap(([key, { to }]) =>
        isTemporaryId(key) ? [key, `${to}`] : key,
      );
      for (const relation of this.all) {
        if (relation.parent !== parent) continue;
        const next: Renames = new Map();
        for (const key of new Set(ids.flatMap((id) => relation.childrenOf(id)))) {
          const own = this.redirect(commit, relation, key, (id) => {
            const rename = renames.get(`${id}`);
            // A reference that this commit made means the row that has the id now.
            const isMeant = rename && parent.log.rowOf(`${id}`) && setNow(relation).has(key);
            return rename && !isMeant ? renamed(id, rename) : id;
          });
          if (own) next.set(key, own);
        }
        if (next.size) queue.push([relation.child, next]);
      }
    }
  }

  private remove(commit: Commit, roots: RowRef[]): void {
    if (!roots.length) return;
    const { removed, cleared } = consequencesOf(roots, this.all, heldChildren);
    for (const orphan of removed) this.delete(commit, orphan);
    for (const { relation, key, parent } of cleared)
      this.redirect(commit, relation, key, without(parent));
    for (const { feed, key } of [...roots, ...removed]) this.remember(commit, feed, key);
    for (const { feed, key } of removed) this.refresh(feed, [key]);
  }

  /** Deals with the children that have arrived or changed, and whose parent has gone or has a new id. */
  private followChildren(commit: Commit, relation: Relation): void {
    const { child: feed, parent: parentFeed } = relation;
    const { successors } = parentFeed.log;
    const mayOrphan =
      !!relation.onRemove && (this.removals.hasAny(relation) || this.cascades.hidesAny(parentFeed));
    if (!mayOrphan && !successors.size) return;

    const edit = commit.find(feed)?.edit;
    for (const key of edit?.touched() ?? []) {
      // A reference that dangled before is left alone, unless a pending write has covered it up.
      const change = edit?.changes.get(key) ?? { before: feed.log.rowOf(key) };
      const dangled = edit?.settled.has(key) ? [] : relation.parentsIn(change.before?.entity);
      for (const parent of relation.parentsIn(relation.entityOf(key))) {
        const entity = relation.entityOf(key);
        if (!entity) break;
        const orphan: Orphan = { feed, key, relation, parent, entity };
        const successor = isTemporaryId(parent) ? successors.get(parent) : undefined;
        if (successor != null) {
          const swap: Swap = (id) => (sameId(id, parent) ? successor : id);
          const own = this.redirect(commit, relation, key, swap);
          if (own) this.rename(commit, [[feed, new Map([[key, own]])]]);
        } else if (!mayOrphan) continue;
        else if (dangled.includes(parent) || !this.removals.cameAfter(orphan))
          this.cascades.adopt(commit, orphan);
        else if (relation.removes(entity)) {
          this.delete(commit, orphan);
          this.remove(commit, [orphan]);
        } else if (relation.onRemove !== 'restrict')
          this.redirect(commit, relation, key, without(parent));
      }
    }
  }

  private refresh(child: LoggedFeed, keys: string[]): void {
    for (const relation of this.all) if (relation.child === child) relation.refresh(keys);
  }

  private delete(commit: Commit, { feed, key }: RowRef): void {
    const row = feed.log.rowOf(key);
    if (row)
      commit.edit(feed).applyToVisible({ type: 'delete', id: row.id }, this.log.clock.next());
  }

  private remember({ cause }: Commit, parent: LoggedFeed, key?: string): void {
    const removal = { stamp: this.log.clock.next(), byServer: !!cause.origin };
    for (const relation of this.all)
      if (relation.parent === parent && relation.onRemove)
        this.removals.add(relation, removal, key);
  }

  /** The log has the commit already, so a child that its schema holds back can only be reported. */
  private redirect(
    commit: Commit,
    relation: Relation,
    key: string,
    swap: Swap,
  ): Rename | undefined {
    try {
      const own = redirect(commit, relation, key, swap);
      this.refresh(relation.child, own ? [key, `${own.to}`] : [key]);
      return own;
    } catch (error) {
      this.log.report(error);
      return undefined;
    }
  }
}

export const RELATIONS = /* @__PURE__ */ new InjectionToken('entity relations', {
  factory: () => new Relations(),
});
