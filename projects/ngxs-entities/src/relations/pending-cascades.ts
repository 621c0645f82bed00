import { Commit, Fields, oneFor, PendingOperation } from 'ngxs-entities/internals';
import { consequencesOf, heldChildren, Orphan, Place, Places } from './consequences';
import { Node, Relation } from './relation';

interface Cascade {
  readonly hidden: Places;
  readonly operations: { place: Place; operation: PendingOperation<Fields> }[];
}

/** Shows what will follow from each `Destroy` that is pending, and takes it back with that. */
export class PendingCascades {
  /** By the row that is being destroyed. */
  private readonly started = oneFor<Node, Map<string, Cascade>>(() => new Map());
  /** By each row that they hide, the first included. */
  private readonly hiding = oneFor<Node, Map<string, Set<Cascade>>>(() => new Map());

  constructor(private readonly relations: Iterable<Relation>) {}

  /** Begins or ends the cascade of a row, as it is being destroyed or not. */
  follow(commit: Commit, root: Place): void {
    const { node, key } = root;
    const cascade = this.started(node).get(key);
    const isDestroying = !!node.log.pending.get(key)?.isDestroying;
    if (isDestroying === !!cascade) return;
    if (cascade) {
      this.started(node).delete(key);
      for (const { place, operation } of cascade.operations) {
        commit.edit(place.node).removePending(place.key, operation);
        this.unhide(cascade, place);
      }
      return this.unhide(cascade, root);
    }
    const begun: Cascade = { hidden: new Places(), operations: [] };
    this.started(node).set(key, begun);
    this.spread(commit, begun, root);
  }

  /** A child that arrives while its parent is hidden joins the cascade. */
  adopt(commit: Commit, orphan: Orphan): void {
    const { relation, parent, entity } = orphan;
    for (const cascade of [...(this.hiding(relation.parent).get(parent) ?? [])]) {
      if (cascade.hidden.has(orphan)) continue;
      if (!relation.removes(entity)) this.clear(commit, cascade, orphan);
      else {
        this.add(commit, cascade, orphan, { type: 'delete' });
        this.spread(commit, cascade, orphan);
      }
    }
  }

  hidesAny(node: Node): boolean {
    return this.hiding(node).size > 0;
  }

  private spread(commit: Commit, cascade: Cascade, root: Place): void {
    const { removed, cleared } = consequencesOf(
      [root],
      this.relations,
      heldChildren,
      cascade.hidden,
    );
    for (const { node, key } of [root, ...removed])
      this.hiding(node).set(key, (this.hiding(node).get(key) ?? new Set()).add(cascade));
    for (const orphan of removed) this.add(commit, cascade, orphan, { type: 'delete' });
    for (const orphan of cleared) this.clear(commit, cascade, orphan);
  }

  private clear(commit: Commit, cascade: Cascade, orphan: Orphan): void {
    const { relation, parent, node, key } = orphan;
    const visible = node.log.pending.get(key)?.replay(orphan.entity, node.setup) ?? orphan.entity;
    if (relation.onRemove === 'restrict' || !relation.parentsIn(visible).includes(parent)) return;
    const change = (entity: Fields): Fields => relation.redirected(entity, parent, null);
    this.add(commit, cascade, orphan, { type: 'derive', change });
  }

  private add(
    commit: Commit,
    cascade: Cascade,
    place: Place,
    operation: PendingOperation<Fields>,
  ): void {
    commit.edit(place.node).addPending(place.key, operation);
    cascade.operations.push({ place, operation });
  }

  private unhide(cascade: Cascade, { node, key }: Place): void {
    const cascades = this.hiding(node).get(key);
    if (cascades?.delete(cascade) && !cascades.size) this.hiding(node).delete(key);
  }
}
