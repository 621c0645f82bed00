import { inject, InjectionToken } from '@angular/core';
import { Commit, isTemporaryId, LOG } from 'ngxs-entities/internals';
import { checkRemoval, stagedRemovals } from './check-removal';
import { consequencesOf, heldChildren, Orphan, Place } from './consequences';
import { PendingCascades } from './pending-cascades';
import { redirect } from './redirect';
import { Node, Relation } from './relation';
import { Removals } from './removals';

/** Keeps the references of one store right, inside the commit that would break them. */
export class Relations {
  private readonly all = new Set<Relation>();
  private readonly log = inject(LOG);
  private readonly cascades = new PendingCascades(this.all);
  private readonly removals = new Removals();

  constructor() {
    this.log.guards.add((commit) => {
      if (!commit.cause.origin) this.check(stagedRemovals(commit, this.parents()), commit);
    });
    this.log.followers.add((commit) => this.follow(commit));
    this.log.listeners.add((commit) => this.reindex(commit));
  }

  /** Returns the function that ends the relation. */
  add(relation: Relation): () => void {
    const { child, field, parent } = relation;
    this.all.add(relation);
    child.log.references.set(field, parent.log);
    parent.log.checkRemoval = (id) => this.check([{ node: parent, key: `${id}` }]);
    return () => {
      this.all.delete(relation);
      child.log.references.delete(field);
    };
  }

  private parents(): Set<Node> {
    return new Set(Array.from(this.all, ({ parent }) => parent));
  }

  private check(roots: Place[], commit?: Commit): void {
    if (!roots.length) return;
    for (const { child } of this.all) this.log.catchUp(child);
    checkRemoval(roots, this.all, commit);
  }

  private reindex(commit: Commit): void {
    for (const relation of this.all)
      relation.refresh(commit.find(relation.child)?.edit?.touched() ?? []);
  }

  private follow(commit: Commit): void {
    const parents = [...this.parents()].flatMap((node) => {
      const edit = commit.find(node)?.edit;
      return edit ? { node, edit } : [];
    });
    if (parents.length) for (const { child } of this.all) this.log.catchUp(child);
    this.reindex(commit);

    for (const { node, edit } of parents) {
      for (const { id, formerId } of [...edit.changes.values()])
        if (formerId !== undefined && formerId !== id) this.rename(commit, node, `${formerId}`, id);
    }
    const roots = parents.flatMap(({ node, edit }) => {
      if (edit.removedAll) this.remember(commit, node);
      return edit.removed
        .map((id) => ({ node, key: `${id}` }))
        .filter(({ key }) => !node.log.rowOf(key));
    });
    this.remove(commit, roots);
    for (const { node, edit } of parents)
      for (const key of edit.touched()) this.cascades.follow(commit, { node, key });
    for (const relation of this.all) this.followChildren(commit, relation);
  }

  private rename(commit: Commit, parent: Node, from: string, to: string | number): void {
    // Another row may have taken the id that a create had proposed.
    if (from !== `${to}` && parent.log.base.row(from)) return;
    for (const relation of this.all) {
      if (relation.parent !== parent) continue;
      const children = relation.childrenOf(from);
      for (const key of children) this.tryRedirect(commit, relation, key, from, to);
      relation.refresh(children);
    }
  }

  private remove(commit: Commit, roots: Place[]): void {
    if (!roots.length) return;
    const { removed, cleared } = consequencesOf(roots, this.all, heldChildren);
    for (const orphan of removed) this.delete(commit, orphan);
    for (const { relation, key, parent } of cleared)
      this.tryRedirect(commit, relation, key, parent, null);
    for (const { node, key } of [...roots, ...removed]) this.remember(commit, node, key);
    for (const { node, key } of [...removed, ...cleared])
      for (const relation of this.all) if (relation.child === node) relation.refresh([key]);
  }

  /** Deals with the children that have arrived or changed, and whose parent has gone or has a new id. */
  private followChildren(commit: Commit, relation: Relation): void {
    const { child: node, parent: parentNode } = relation;
    const { successors } = parentNode.log;
    const mayOrphan =
      !!relation.onRemove && (this.removals.hasAny(relation) || this.cascades.hidesAny(parentNode));
    if (!mayOrphan && !successors.size) return;

    for (const key of commit.find(node)?.edit?.touched() ?? []) {
      for (const parent of relation.parentsIn(relation.entityOf(key))) {
        const entity = relation.entityOf(key);
        if (!entity) break;
        const orphan: Orphan = { node, key, relation, parent, entity };
        const successor = isTemporaryId(parent) ? successors.get(parent) : undefined;
        if (successor != null) this.tryRedirect(commit, relation, key, parent, successor);
        else if (!mayOrphan) continue;
        else if (!this.removals.cameAfter(orphan)) this.cascades.adopt(commit, orphan);
        else if (relation.removes(entity)) {
          this.delete(commit, orphan);
          this.remove(commit, [orphan]);
        } else if (relation.onRemove !== 'restrict')
          this.tryRedirect(commit, relation, key, parent, null);
      }
    }
  }

  private delete(commit: Commit, { node, key }: Place): void {
    const row = node.log.rowOf(key);
    if (row)
      commit.edit(node).applyToVisible({ type: 'delete', id: row.id }, this.log.clock.next());
  }

  private remember({ cause }: Commit, parent: Node, key?: string): void {
    const removal = { stamp: this.log.clock.next(), byServer: !!cause.origin };
    for (const relation of this.all)
      if (relation.parent === parent && relation.onRemove)
        this.removals.add(relation, removal, key);
  }

  /** The log has the commit already, so a child that its schema holds back can only be reported. */
  private tryRedirect(...change: Parameters<typeof redirect>): void {
    try {
      redirect(...change);
    } catch (error) {
      this.log.report(error);
    }
  }
}

export const RELATIONS = /* @__PURE__ */ new InjectionToken('entity relations', {
  factory: () => new Relations(),
});
