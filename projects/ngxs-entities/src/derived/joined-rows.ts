import {
  atRank,
  buildTree,
  editTree,
  Fields,
  isPlainObject,
  mapRange,
  Row,
  sameItems,
  setField,
} from 'ngxs-entities/internals';
import { Derived } from './follow';
import { Link } from './links';
import { RowOrder } from './row-order';
import { Change, rowAt, Rows, rowsOver } from './rows';

interface JoinedRow extends Row<Fields> {
  /** The row of the source that this one was made from. */
  readonly base: Row<unknown>;
}

/** The order of a source, for the rows of a join of it. */
export function joinedOrder(order: RowOrder<unknown>): RowOrder<Fields> {
  if (!order.next) return order as RowOrder<Fields>;
  return {
    keyOf: (row) => order.keyOf((row as JoinedRow).base),
    compare: order.compare,
    next: joinedOrder(order.next),
  };
}

function copyOf(entity: Fields): Fields {
  // V8 is slow to add fields to a spread, but `assign` would make a `__proto__` field the prototype.
  return Object.hasOwn(entity, '__proto__') ? { ...entity } : Object.assign({}, entity);
}

/** `old` if it is a list of the same rows, so that a change to one link leaves the others alone. */
function keepList(old: unknown, value: unknown): unknown {
  return Array.isArray(old) && Array.isArray(value) && sameItems(old, value) ? old : value;
}

/** The rows of the first input, each with a field for each link. The other inputs are the links'. */
export class JoinedRows implements Derived<unknown> {
  rows: Rows<Fields>;

  constructor(
    left: Rows<unknown>,
    private readonly links: readonly { name: string; link: Link }[],
    previous: Rows<Fields> | undefined,
  ) {
    const known = previous?.tree.size ? previous : undefined;
    const joined = mapRange<Row<unknown>, Row<Fields>>(left.tree, 0, Infinity, (row) =>
      this.join(row, known?.row(row.id)),
    );
    this.rows = rowsOver(left, buildTree<Row<Fields>>(joined));
  }

  apply([changes, ...rightChanges]: Change<unknown>[][], [left, ...rights]: Rows<unknown>[]): void {
    const affected = new Map<number, Row<unknown> | undefined>();
    for (const { rank, after } of changes) affected.set(rank, after);
    this.links.forEach(({ link }, at) => {
      const sides = { left: changes, right: rightChanges[at] };
      for (const rank of link.apply(sides, { left, right: rights[at] }))
        if (!affected.has(rank)) affected.set(rank, rowAt(left.tree, rank));
    });

    const owner = {};
    let { tree } = this.rows;
    for (const [rank, row] of affected) {
      const joined = row && this.join(row, this.earlier(row));
      tree = editTree<Row<Fields>>(tree, atRank(rank), joined, owner);
    }
    this.rows = rowsOver(left, tree);
  }

  /** The last version of a row. Unless it has moved, its rank finds it quicker than its id. */
  private earlier({ id, rank }: Row<unknown>): Row<Fields> | undefined {
    const row = rowAt(this.rows.tree, rank);
    return row?.id === id ? row : this.rows.row(id);
  }

  /** The entity of `old` is kept if nothing differs from it. */
  private join(base: Row<unknown>, old: Row<Fields> | undefined): JoinedRow {
    let entity = copyOf(base.entity as Fields);
    let same = (old as JoinedRow | undefined)?.base.entity === base.entity;
    for (const { name, link } of this.links) {
      const oldValue = old?.entity[name];
      const value = keepList(oldValue, link.valueFor(base));
      same &&= value === oldValue;
      setField(entity, name, value);
    }
    if (old && same) entity = old.entity;
    // An instance of a class keeps its methods and getters.
    else if (!isPlainObject(base.entity))
      Object.setPrototypeOf(entity, Object.getPrototypeOf(base.entity));
    return { id: base.id, entity, rank: base.rank, base };
  }
}
