import { Row } from 'ngxs-entities/internals';
import { GroupedRows } from './grouped-rows';
import { RowOrder } from './row-order';
import { Change, forEachRow, Rows } from './rows';

/** The ids that a row refers to, as text: one, a list, or none. */
export type References = string | string[] | undefined;

/** How the rows of a join, on the left, find what they are joined with, on the right. */
export interface Link {
  /** Follows both sides. Returns the ranks of the left rows whose value the right side changed. */
  apply(changes: Sides<Change<unknown>[]>, rows: Sides<Rows<unknown>>): number[];
  valueFor(left: Row<unknown>): unknown;
}

interface Sides<V> {
  readonly left: V;
  readonly right: V;
}

/** An id that left rows refer to, and the right entity that has it, if any. */
interface Target {
  entity: unknown;
  readonly referrers: Set<number>;
}

/** The left rows hold the references. */
export class LinkToOne implements Link {
  private readonly targets = new Map<string, Target>();

  constructor(
    { left, right }: Sides<Rows<unknown>>,
    private readonly referencesOf: (row: Row<unknown>) => References,
  ) {
    forEachRow(left.tree, (row) => this.refer(referencesOf(row), row.rank, right));
  }

  apply(changes: Sides<Change<unknown>[]>, { right }: Sides<Rows<unknown>>): number[] {
    for (const { rank, before, after } of changes.left) {
      const from = before && this.referencesOf(before);
      const to = after && this.referencesOf(after);
      if (from === to) continue;
      this.release(from, rank);
      this.refer(to, rank, right);
    }

    const affected: number[] = [];
    const refresh = (row: Row<unknown> | undefined): void => {
      const target = row && this.targets.get(`${row.id}`);
      if (!target) return;
      const entity = right.row(row.id)?.entity;
      if (entity === target.entity) return;
      target.entity = entity;
      for (const rank of target.referrers) affected.push(rank);
    };
    for (const { before, after } of changes.right) {
      refresh(before);
      if (after?.id !== before?.id) refresh(after);
    }
    return affected;
  }

  valueFor(left: Row<unknown>): unknown {
    const ids = this.referencesOf(left);
    if (Array.isArray(ids))
      return ids.map((id) => this.targets.get(id)?.entity).filter((entity) => entity !== undefined);
    return ids === undefined ? undefined : this.targets.get(ids)?.entity;
  }

  private refer(ids: References, rank: number, right: Rows<unknown>): void {
    if (Array.isArray(ids)) for (const id of ids) this.refer(id, rank, right);
    else if (ids !== undefined) {
      const target = this.targets.get(ids);
      if (target) target.referrers.add(rank);
      else this.targets.set(ids, { entity: right.row(ids)?.entity, referrers: new Set([rank]) });
    }
  }

  private release(ids: References, rank: number): void {
    if (Array.isArray(ids)) for (const id of new Set(ids)) this.release(id, rank);
    else if (ids !== undefined) {
      const referrers = this.targets.get(ids)?.referrers;
      // As when an entity was changed in place. `follow` answers by building anew.
      if (!referrers?.delete(rank)) throw new Error('A row no longer gives the reference it gave');
      if (!referrers.size) this.targets.delete(ids);
    }
  }
}

/** The right rows hold the references. */
export class LinkToMany implements Link {
  private readonly children: GroupedRows<unknown>;

  constructor(
    right: Rows<unknown>,
    referencesOf: (row: Row<unknown>) => References,
    order: RowOrder<unknown>,
  ) {
    this.children = new GroupedRows(right, (row) => referencesOf(row) ?? [], order);
  }

  apply(changes: Sides<Change<unknown>[]>, { left }: Sides<Rows<unknown>>): number[] {
    const ids = this.children.apply([changes.right]) as Iterable<string>;
    return [...ids].flatMap((id) => left.row(id)?.rank ?? []);
  }

  valueFor(left: Row<unknown>): unknown {
    return this.children.entities(`${left.id}`) ?? [];
  }
}
