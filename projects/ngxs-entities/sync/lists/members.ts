import { Row, StateLog, Table } from 'ngxs-entities/internals';
import { ListData } from './list-entry';
import { RecentEdits } from './recent-edits';

export interface Members<T> {
  readonly rows: Row<T>[];
  readonly total: number | undefined;
}

export interface Filter<T> {
  readonly where: (entity: T) => boolean;
  readonly log: StateLog<T>;
  readonly edits: RecentEdits<T>;
  /** Whether the list is only some of the rows that match. */
  readonly isPartial: boolean;
}

/** The server decides what is in a list. `where` is asked only about rows that were edited since. */
function filtered<T>(rows: Row<T>[], data: ListData, table: Table<T>, filter: Filter<T>): Row<T>[] {
  const { where, log, edits, isPartial } = filter;
  const edited = edits.since(data.stamp);
  for (const key of log.pending.keys())
    if (!edited.has(key)) edited.set(key, { before: log.base.row(key)?.entity, wasPushed: false });

  const listed = new Set(data.ids.map(String));
  const stays = ({ id, entity }: Row<T>): boolean => {
    const edit = edited.get(`${id}`);
    // If it never matched, the server knows better than `where`.
    return !edit || where(entity) || (!!edit.before && !where(edit.before));
  };
  const joined = [...edited].flatMap(([key, { before, wasPushed }]) => {
    const row = listed.has(key) ? undefined : table.row(key);
    // One that matched before is on another page.
    const isElsewhere = isPartial && (before ? where(before) : wasPushed);
    return row && !isElsewhere && where(row.entity) && (!before || !where(before)) ? row : [];
  });
  return rows.filter(stays).concat(joined.sort((a, b) => a.rank - b.rank));
}

/** The rows of a list as they are now, and its total with the rows that have come and gone. */
export function membersOf<T>(data: ListData, table: Table<T>, filter?: Filter<T>): Members<T> {
  const held = data.ids.flatMap((id) => table.row(id) ?? []);
  const rows = filter ? filtered(held, data, table, filter) : held;
  const total =
    data.total === undefined
      ? undefined
      : Math.max(data.total + rows.length - data.ids.length, rows.length);
  return { rows, total };
}
