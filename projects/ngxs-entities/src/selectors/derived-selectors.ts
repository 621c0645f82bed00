import { untracked } from '@angular/core';
import {
  diffRows,
  EntityStateClass,
  Model,
  modelSelector,
  oneFor,
  RowDiff,
  StateSelector,
  Table,
  tableOf,
} from 'ngxs-entities/internals';

/** Past this share of the table, building anew is cheaper than applying each change. */
const REBUILD_SHARE = 0.25;
const ALWAYS_APPLY = 16;

/** Something derived from a table, which can follow it to any other version, older or newer. */
export interface Derived<T> {
  /** Returns false if the changes cannot be applied. */
  apply(changes: RowDiff<T>): boolean;
}

/** Returns a function that gives the derived value for whichever table it is called with. */
function followTable<T, D extends Derived<T>>(
  build: (table: Table<T>) => D,
): (table: Table<T>) => D {
  let current: { table: Table<T>; derived: D } | undefined;

  const advance = (table: Table<T>): D => {
    const previous = current;
    // If a callback throws, the half-changed value is not kept, and the next read builds anew.
    current = undefined;
    const changes = previous?.table.size ? diffRows(previous.table, table) : undefined;
    const limit = ALWAYS_APPLY + table.size * REBUILD_SHARE;
    const followed =
      previous &&
      changes &&
      Math.max(changes.gone.length, changes.came.length) <= limit &&
      previous.derived.apply(changes);
    current = { table, derived: followed ? previous.derived : build(table) };
    return current.derived;
  };
  // Users' callbacks run for some rows only, so a signal that they read could not be followed.
  return (table) => (current?.table === table ? current.derived : untracked(() => advance(table)));
}

/** Returns a maker of selectors that, in each store, all read one derived value. */
export function derivedSelectors<T, D extends Derived<T>>(
  state: EntityStateClass,
  build: (table: Table<T>) => D,
): <R>(createReader: () => (derived: D) => R) => StateSelector<R> {
  const followerIn = oneFor(() => followTable(build));
  return (createReader) =>
    modelSelector(state, (scope) => {
      const follow = followerIn(scope);
      const read = createReader();
      return (model: Model<T> | undefined) => read(follow(tableOf(model)));
    });
}
