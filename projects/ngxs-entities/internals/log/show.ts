// Rule 1: what is visible is the base with the pending operations on top.
import { Model } from '../model/entity-state-model';
import { ModelEdit } from '../model/model-edit';
import { tableOf, withFields } from '../model/model-table';
import { Table } from '../table/table';
import { LogEdit } from './log-edit';
import { uiStateOf, restoredUiState } from './ui-state';
import { Position } from './rows/position';
import { project, Source } from './rows/project';
import { keepIfSame } from './rows/same-value';
import { StateLog } from './state-log';

function visibleRows<T>(log: StateLog<T>): Source<T> {
  const { base, pending, visibleTable, setup } = log;
  return {
    positionOf: (key) => log.rowOf(key)?.position as Position,
    rowOf(key) {
      const row = pending.get(key);
      if (!row) return base.row(key);
      const entity = row.replay(base.row(key)?.entity, setup);
      const under = log.rowOf(key);
      return (
        entity && under && { ...under, entity: keepIfSame(visibleTable.row(key)?.entity, entity) }
      );
    },
  };
}

/** Brings both tables up to date with the rows that an edit has touched so far, or takes their `result`. */
export function projectTables<T>(edit: LogEdit<T>, result?: Table<T>): void {
  const { log, stale, settled } = edit;
  const { base } = log;
  // A confirmed row that equals the visible one is that very object, so nothing renders again.
  for (const key of settled.keys()) {
    const row = base.row(key);
    const entity = row && keepIfSame(log.visibleTable.row(key)?.entity, row.entity);
    if (row && entity !== row.entity) base.versions.set(key, { ...row, entity });
  }
  log.visibleTable = result ?? project(log.visibleTable, stale, visibleRows(log));
  log.baseTable = log.pending.size
    ? project(log.baseTable, stale, {
        rowOf: (key) => base.row(key),
        positionOf: (key) => base.row(key)?.position as Position,
      })
    : log.visibleTable;
  edit.noteProjected();
}

/** A model with the visible table. Its active id, selection and page follow the rows. */
export function showIn<T>(model: Model<T>, edit: LogEdit<T>): Model<T> {
  const { log, settled, changes } = edit;
  const [before, table] = [tableOf(model), log.visibleTable];
  if (before === table) return model;

  const next = new ModelEdit<T>(model, table);
  const hidden: string[] = [];
  const returned: string[] = [];
  let renames = false;
  for (const { id, formerId } of changes.values()) {
    if (formerId === undefined || !before.has(formerId) || !table.has(id)) continue;
    if (`${formerId}` === `${id}` || !table.has(formerId)) next.follow(formerId, id);
    renames = true;
  }
  const hasUiState = model.active != null || !!model.entitySelection?.length;
  const mayHaveUiState = hasUiState || log.pending.size > 0 || settled.size > 0;
  for (const key of mayHaveUiState ? edit.touched() : []) {
    const row = log.pending.get(key) ?? settled.get(key);
    if (!row && !hasUiState) continue;
    if (!table.has(key) && before.has(key)) {
      next.follow(key);
      if (row) hidden.push(key);
    } else if (row?.uiState && table.has(key)) returned.push(key);
  }

  let shown = next.commit();
  if (renames && shown.entitySelection !== model.entitySelection)
    shown = withFields(shown, { entitySelection: [...new Set(shown.entitySelection)] });
  for (const key of hidden) {
    const row = log.pending.get(key);
    if (row) row.uiState = uiStateOf(key, model, shown);
  }
  for (const key of returned) {
    const row = log.pending.get(key) ?? settled.get(key);
    if (!row?.uiState) continue;
    shown = withFields(shown, restoredUiState(table.row(key)?.id ?? key, row.uiState, shown));
    row.uiState = undefined;
  }
  return shown;
}
