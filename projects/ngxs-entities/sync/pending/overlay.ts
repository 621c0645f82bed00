import { EntityAction, RemoveAll, Reset, SetAll } from 'ngxs-entities';
import {
  Cause,
  membersOf,
  Model,
  ModelEdit,
  PendingLayer,
  rowChanges,
  Table,
  tableOf,
  withTable,
} from 'ngxs-entities/internals';
import { Journals } from './journal';
import { noteClaims, noteNews } from './news';
import { TwoTables } from './two-tables';

type Change<T> = (model: Model<T>) => Model<T>;

function includes(action: unknown, ...kinds: (abstract new (...args: never) => object)[]): boolean {
  return membersOf(action).some((member) => kinds.some((kind) => member instanceof kind));
}

/** Keeps the pending edits on top of the model, whatever else changes it. */
export class Overlay<T> implements PendingLayer<T> {
  /** The table of the model when it was last seen. */
  private seen?: Table<T>;
  private memo?: { visible: Model<T>; table: Table<T>; model: Model<T> };

  constructor(
    private readonly tables: TwoTables<T>,
    private readonly journals: Journals,
    private readonly onReset: () => void,
  ) {}

  confirmed(visible: Model<T>): Model<T> {
    this.catchUp(visible);
    const { confirmed: table, temporaryIds } = this.tables;
    if (this.memo?.visible === visible && this.memo.table === table) return this.memo.model;

    const fields: Partial<Model<T>> = {};
    if (visible && temporaryIds.inUse) {
      if (temporaryIds.has(visible.active)) fields.active = undefined;
      if (visible.entitySelection?.some((id) => temporaryIds.has(id)))
        fields.entitySelection = visible.entitySelection.filter((id) => !temporaryIds.has(id));
    }
    const same = table === tableOf(visible) && !Object.keys(fields).length;
    this.memo = { visible, table, model: same ? visible : withTable(visible, table, fields) };
    return this.memo.model;
  }

  beneath(visible: Model<T>, change: Change<T>, { origin, action }: Cause = {}): Model<T> {
    const { tables } = this;
    const before = this.confirmed(visible);
    const after = change(before);
    if (includes(action, Reset) || origin?.detail === 'wipe') return this.reset(after);

    const previous = tables.confirmed;
    if (tableOf(after) !== previous) {
      tables.confirmed = tables.withoutStrays(previous, tableOf(after), false);
      noteNews(previous, tables, this.journals, origin);
      tables.showAll(tables.confirmed);
    }
    if (origin?.kind === 'topic') noteClaims(action, tables, this.journals);
    if (after === before) return visible;
    this.seen = tables.shown;
    if (before === visible && tables.shown === tableOf(after)) return after;
    return withTable(after, tables.shown, this.marksOnShow(visible, before, after));
  }

  local(visible: Model<T>, change: Change<T>, action: unknown): Model<T> {
    this.catchUp(visible);
    const after = change(visible);
    if (includes(action, Reset)) return this.reset(after);
    this.catchUp(after, action);
    return this.onTop(after);
  }

  /** The model with every pending edit on top, which the caller must write. */
  onTop(visible: Model<T>): Model<T> {
    this.catchUp(visible);
    const { shown } = this.tables;
    this.seen = shown;
    return shown === tableOf(visible) ? visible : new ModelEdit<T>(visible, shown).commit();
  }

  /** Lets `change` work on the two tables. The result is a new object, which the caller must write. */
  edit(visible: Model<T>, change: Change<T>, fields: Partial<Model<T>>): Model<T> {
    const after = change(this.onTop(visible));
    this.seen = this.tables.shown;
    // A new object, since the confirmed data or a status may have changed where the rows did not.
    return withTable(after, this.seen, fields);
  }

  /** Takes in what a local action, `store.reset` or a plugin has done to the rows. */
  catchUp(visible: Model<T>, action?: unknown): void {
    const { tables, seen } = this;
    const table = tableOf(visible);
    const replaced = tables.rows.size > 0 && includes(action, RemoveAll, SetAll);
    if (table === seen && !replaced) return;
    this.seen = table;

    const { shown } = tables;
    const next = tables.withoutStrays(shown, table, true);
    if (!tables.rows.size) {
      tables.confirmed = tables.shown = next;
      return;
    }
    // A write of unknown intent that leaves no row standing, as on signing out, replaces them all.
    const wiped =
      !(action instanceof EntityAction) && rowChanges(shown, next).removed.length === shown.size;
    tables.absorb(next, replaced || wiped);
  }

  /** As on signing out: no answer to a request under way may bring a row back. */
  private reset(model: Model<T>): Model<T> {
    const { tables } = this;
    tables.absorb(tables.withoutStrays(tables.shown, tableOf(model), true), true);
    this.onReset();
    this.seen = tables.shown;
    return this.seen === tableOf(model) ? model : withTable(model, this.seen);
  }

  /** The confirmed model has no temporary id and may have more pages, so these need putting back. */
  private marksOnShow(visible: Model<T>, before: Model<T>, after: Model<T>): Partial<Model<T>> {
    const { shown, temporaryIds } = this.tables;
    const fields: Partial<Model<T>> = {};
    if (after.active === before.active) fields.active = visible.active;
    if (after.pageIndex === before.pageIndex)
      fields.pageIndex = new ModelEdit<T>(visible, shown).commit().pageIndex;
    if (before.entitySelection !== visible.entitySelection) {
      fields.entitySelection =
        after.entitySelection === before.entitySelection
          ? visible.entitySelection
          : (after.entitySelection ?? []).concat(
              visible.entitySelection?.filter((id) => temporaryIds.has(id)) ?? [],
            );
    }
    return fields;
  }
}
