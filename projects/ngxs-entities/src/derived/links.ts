import { entityOf, mapRange, oneFor, Row, Tree } from 'ngxs-entities/internals';
import { GroupedRows } from './grouped-rows';
import { BY_RANK, RowOrder } from './row-order';
import { Change, forEachRow, Rows } from './rows';

/** The ids that a row refers to, as text: one, a list, or none. */
export type References = string | string[] | undefined;

/** How the rows of a join, on the left, find what they are joined with, on the right. */
export interface Link {
  /** Follows both sides, and calls `affect` with each left row whose value may have changed. */
  apply(
    leftChanges: Change<unknown>[],
    rightChanges: Change<unknown>[],
    left: Rows<unknown>,
    affect: (row: Row<unknown>) => void,
  ): void;
  /** Returns a function that gives the value for a left row, from this version of the right. */
  reader(right: Rows<unknown>): (row: Row<unknown>) => unknown;
}

/** The left row holds the reference. */
export function linkToOne(
  left: Rows<unknown>,
  referencesOf: (row: Row<unknown>) => References,
): Link {
  const referrers = new GroupedRows(left, referencesOf, BY_RANK);
  return {
    apply(leftChanges, rightChanges, _, affect) {
      referrers.apply([leftChanges]);
      for (const { before, after } of rightChanges) {
        for (const row of before?.id === after?.id ? [after] : [before, after]) {
          const group = row && referrers.groups.get(`${row.id}`);
          if (group) forEachRow(group, affect);
        }
      }
    },
    reader(right) {
      // Many rows refer to the same one, and a map is quicker than the table.
      const found = new Map<string, unknown>();
      const find = (id: string): unknown => {
        let entity = found.get(id);
        if (!entity) found.set(id, (entity = right.row(id)?.entity));
        return entity;
      };
      return ({ rank }) => {
        const ids = referrers.keysByRank.get(rank) as References;
        if (Array.isArray(ids)) return ids.map(find).filter((entity) => entity !== undefined);
        return ids === undefined ? undefined : find(ids);
      };
    },
  };
}

/** The right rows hold the references. */
export function linkToMany(
  right: Rows<unknown>,
  referencesOf: (row: Row<unknown>) => References,
  order: RowOrder<unknown>,
): Link {
  const children = new GroupedRows(right, (row) => referencesOf(row) ?? [], order);
  const listOf = oneFor((group: Tree<Row<unknown>>) =>
    mapRange<Row<unknown>, unknown>(group, 0, Infinity, entityOf),
  );
  return {
    apply(_, rightChanges, left, affect) {
      for (const id of children.apply([rightChanges])) {
        const row = left.row(id as string);
        if (row) affect(row);
      }
    },
    reader: () => (row) => {
      const group = children.groups.get(`${row.id}`);
      return group ? listOf(group) : [];
    },
  };
}
