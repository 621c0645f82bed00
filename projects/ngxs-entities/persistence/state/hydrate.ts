import { patchEntityState } from 'ngxs-entities';
import {
  lastPage,
  Model,
  ModelEdit,
  moveInDraft,
  setRow,
  StateSetup,
  Table,
  tableOf,
  updateRows,
} from 'ngxs-entities/internals';
import { Snapshot } from '../storage/read';
import { EarlyEdits } from './early-edits';
import { Ledger } from './ledger';
import { parseRows } from './parse-rows';
import { RowPositions } from './row-positions';
import { StoredFields } from './stored-fields';

/** What merging stored data into a model needs to know. */
export interface Rules<T> {
  readonly setup: StateSetup<T>;
  readonly fields: StoredFields;
  report(error: unknown): void;
}

/** Lays the rows that were edited early over the stored ones. */
function overlay<T>({ table, model }: ModelEdit<T>, early: EarlyEdits<T>): void {
  const held = tableOf(model);
  for (const key of early.keys) if (!held.has(key)) table.remove(key);
  let added = 0;
  for (const { id, entity } of held.rows()) {
    if (!early.keys.has(`${id}`)) continue;
    const isNew = !table.has(id);
    setRow(table, id, entity);
    if (isNew && early.prepended) moveInDraft(table, id, added++);
  }
}

function replayUpdates<T>(model: Model<T>, early: EarlyEdits<T>, rules: Rules<T>): Model<T> {
  for (const [id, data] of early.updates) {
    const row = !early.keys.has(`${id}`) && tableOf(model).row(id);
    try {
      if (row) model = updateRows(model, [row], data, rules.setup);
    } catch (error) {
      rules.report(error);
    }
  }
  return model;
}

/** Merges what is stored into a model. The ledger's model is the result. */
export function hydrate<T>(
  model: Model<T>,
  snapshot: Snapshot,
  early: EarlyEdits<T>,
  rules: Rules<T>,
): Ledger<T> {
  early.collect(model);
  const edit = new ModelEdit<T>(model, tableOf<T>(undefined));
  const positions = new RowPositions();
  for (const { id, entity, position } of parseRows(snapshot.rows, rules.setup, rules.report)) {
    edit.table.append(id, entity);
    positions.set(`${id}`, position);
  }
  const stored = edit.table.seal();

  // Rows from `defaults` stand only until something is stored, or a removed one would come back.
  const heldRowsStand = early.replaced || !snapshot.revision;
  if (!heldRowsStand) overlay(edit, early);
  if (early.wasReset) for (const [name] of snapshot.fields) early.fields.add(name);
  const restored = snapshot.fields.filter(
    ([name]) => rules.fields.has(name) && !early.fields.has(name),
  );
  let merged = patchEntityState<Model<T>>({
    lastUpdated: model.lastUpdated,
    pageIndex: model.pageIndex,
    ...Object.fromEntries(restored),
  })(heldRowsStand ? model : edit.commit());

  const ledger = new Ledger(merged, stored, positions, rules.fields);
  ledger.markFields(early.fields);
  ledger.markFields(snapshot.fields.map(([name]) => name).filter((n) => !rules.fields.has(n)));
  if (!heldRowsStand) merged = replayUpdates(merged, early, rules);
  ledger.collect(withoutMissing(merged, stored));
  return ledger;
}

/** Lets go of ids whose rows are gone. An active id that was never stored may point ahead. */
function withoutMissing<T>(model: Model<T>, stored: Table<T>): Model<T> {
  const table = tableOf(model);
  const { active, entitySelection, pageIndex, pageSize } = model;
  const fields: Partial<Model<T>> = {};
  if (active != null && stored.has(active) && !table.has(active)) fields.active = undefined;
  if (entitySelection?.some((id) => !table.has(id)))
    fields.entitySelection = entitySelection.filter((id) => table.has(id));
  if (pageIndex * pageSize < stored.size && pageIndex * pageSize >= table.size)
    fields.pageIndex = lastPage(table.size, pageSize);
  return patchEntityState<Model<T>>(fields)(model);
}
