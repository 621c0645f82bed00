import { EntityId } from 'ngxs-entities';
import {
  Model,
  ModelEdit,
  rowChanges,
  setRow,
  StateSetup,
  Table,
  TableDraft,
  tableOf,
  withId,
  withTable,
} from 'ngxs-entities/internals';
import { keepIfSame, rebase } from './fields';
import { marksOf, restoredMarks } from './marks';
import { PendingRow, replay } from './pending-row';
import { inPlacingOrder, Place, putRow } from './placement';
import { TemporaryIds } from './temporary-ids';

/**
 * The confirmed table and the table on show, which differ only in the pending rows. They share all
 * their other nodes, so one write costs O(log n), and a change from elsewhere O(log n) a pending row.
 */
export class TwoTables<T> {
  readonly rows = new Map<string, PendingRow<T>>();
  readonly temporaryIds = new TemporaryIds();
  confirmed = tableOf<T>(undefined);
  shown = this.confirmed;

  constructor(
    readonly setup: StateSetup<T>,
    private readonly optimistic: boolean,
  ) {}

  /** The pending row with this id, which is begun if there is none. */
  open(id: EntityId): PendingRow<T> {
    let row = this.rows.get(`${id}`);
    if (!row) this.rows.set(`${id}`, (row = { id: this.confirmed.row(id)?.id ?? id, edits: [] }));
    return row;
  }

  /** Sets one confirmed row, or removes it. A new one takes the place that it has on show. */
  confirm(id: EntityId, entity: T | undefined): void {
    const draft = new TableDraft(this.confirmed);
    const kept = entity && keepIfSame(this.shown.row(id)?.entity, entity);
    putRow(draft, id, kept, { as: this.shown, side: 'before' });
    this.confirmed = draft.seal();
  }

  /** Brings one row on show up to date, and lets go of it if nothing is pending any more. */
  show(model: Model<T>, row: PendingRow<T>): Model<T> {
    const { id } = row;
    const entity = this.entityToShow(row);
    const edit = new ModelEdit<T>(model);
    const wasShown = edit.table.has(id);
    if (entity) putRow(edit.table, id, entity, { as: this.confirmed, side: 'after' });
    else if (wasShown) edit.remove(id);

    let next = edit.commit();
    this.shown = tableOf(next);
    if (wasShown && !entity) row.marks = marksOf(id, model, next);
    else if (entity && row.marks) {
      next = withTable(next, this.shown, restoredMarks(id, row.marks, next));
      row.marks = undefined;
    }
    if (!row.edits.length && !row.withheld) this.rows.delete(`${id}`);
    if (!this.rows.size) this.confirmed = this.shown;
    return next;
  }

  /** Puts every pending row on top of a table, which is then the one on show. */
  showAll(table: Table<T>): void {
    const draft = new TableDraft(table);
    const place: Place<T> = { as: this.shown, side: 'before' };
    for (const row of inPlacingOrder(this.rows.values(), place))
      putRow(draft, row.id, this.entityToShow(row), place);
    this.shown = draft.seal();
  }

  /**
   * Takes in a table that was made from the one on show: what was done to it is done to the
   * confirmed table. `whole` says that it replaces the collection, rows that are off show included.
   */
  absorb(table: Table<T>, whole: boolean): void {
    const draft = new TableDraft(table);
    const place: Place<T> = { as: this.confirmed, side: 'after' };
    for (const row of inPlacingOrder(this.rows.values(), place)) {
      const was = this.shown.row(row.id)?.entity;
      const is = table.row(row.id)?.entity;
      let entity = this.confirmed.row(row.id)?.entity;
      if (is && was) {
        if (is !== was) {
          entity &&= rebase(entity, was, is);
          for (const edit of row.edits) edit.draft &&= rebase(edit.draft, was, is);
        }
      } else if (is) entity = is;
      else if (was || whole) {
        entity = row.marks = undefined;
        for (const edit of row.edits) edit.draft = undefined;
      }
      putRow(draft, row.id, this.temporaryIds.has(row.id) ? undefined : entity, place);
    }
    this.confirmed = draft.seal();
    this.showAll(table);
  }

  /**
   * An old snapshot or an undo may bring back a temporary id. Such a row takes the id that the
   * server gave, and is dropped if there is none. `keepPending` spares those of unanswered creates.
   */
  withoutStrays(before: Table<T>, after: Table<T>, keepPending: boolean): Table<T> {
    if (!this.temporaryIds.inUse) return after;
    const draft = new TableDraft(after);
    for (const { id, entity } of rowChanges(before, after).added) {
      if (!this.temporaryIds.has(id) || (keepPending && this.rows.has(`${id}`))) continue;
      const serverId = this.temporaryIds.resolve(id);
      if (serverId !== id)
        setRow(draft, serverId, withId<T>(entity as Partial<T>, this.setup.idKey, serverId));
      draft.remove(id);
    }
    return draft.seal();
  }

  private entityToShow(row: PendingRow<T>): T | undefined {
    if (row.withheld) return undefined;
    const confirmed = this.confirmed.row(row.id)?.entity;
    if (!this.optimistic || !row.edits.length) return confirmed;
    const entity = replay(row, confirmed, this.temporaryIds.has(row.id), this.setup);
    return entity && keepIfSame(this.shown.row(row.id)?.entity, entity);
  }
}
