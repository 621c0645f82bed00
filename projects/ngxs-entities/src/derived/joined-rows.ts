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
import { Change, Rows, rowsOver } from './rows';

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

/** A copy with more fields. That of a class instance keeps its methods and getters. */
function extend(entity: Fields, names: string[], values: unknown[]): Fields {
  // V8 is slow to add fields to a spread, but `assign` would make a `__proto__` field the prototype.
  const copy = Object.hasOwn(entity, '__proto__') ? { ...entity } : Object.assign({}, entity);
  names.forEach((name, at) => setField(copy, name, values[at]));
  return isPlainObject(entity) ? copy : Object.setPrototypeOf(copy, Object.getPrototypeOf(entity));
}

/** `old` if it is a list of the same rows, so that an edit of one link leaves the others alone. */
function keepList(old: unknown, value: unknown): unknown {
  return Array.isArray(old) && Array.isArray(value) && sameItems(old, value) ? old : value;
}

/** The rows of the first input, each with a field for each link. The other inputs are the links'. */
export class JoinedRows implements Derived<unknown> {
  rows: Rows<Fields>;

  constructor(
    [left, ...rights]: Rows<unknown>[],
    private readonly names: string[],
    private readonly links: Link[],
    previous: Rows<Fields> | undefined,
  ) {
    const joined = mapRange(left.tree, 0, Infinity, this.joiner(rights, previous));
    this.rows = rowsOver(left, buildTree<Row<Fields>>(joined));
  }

  apply([changes, ...rightChanges]: Change<unknown>[][], [left, ...rights]: Rows<unknown>[]): void {
    const affected = new Map<number, Row<unknown> | undefined>();
    this.links.forEach((link, at) =>
      link.apply(changes, rightChanges[at], left, (row) => affected.set(row.rank, row)),
    );
    for (const { rank, after } of changes) affected.set(rank, after);

    const join = this.joiner(rights, this.rows);
    const owner = {};
    let { tree } = this.rows;
    for (const [rank, row] of affected)
      tree = editTree<Row<Fields>>(tree, atRank(rank), row && join(row), owner);
    this.rows = rowsOver(left, tree);
  }

  /** Returns a function that joins a row, and reuses its entity in `previous` if nothing differs. */
  private joiner(
    rights: Rows<unknown>[],
    previous: Rows<Fields> | undefined,
  ): (base: Row<unknown>) => JoinedRow {
    const { names } = this;
    const readers = this.links.map((link, at) => link.reader(rights[at]));
    return (base) => {
      const old = previous?.tree.size
        ? (previous.row(base.id) as JoinedRow | undefined)
        : undefined;
      const values = readers.map((read, at) => keepList(old?.entity[names[at]], read(base)));
      const same =
        old &&
        old.base.entity === base.entity &&
        names.every((name, at) => old.entity[name] === values[at]);
      const entity = same ? old.entity : extend(base.entity as Fields, names, values);
      return { id: base.id, entity, rank: base.rank, base };
    };
  }
}
