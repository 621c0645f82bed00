// Rule 3: an operation whose base has not loaded waits for it.
import { defaultEntityState } from '../model/entity-state-model';
import { follow, takeTrail } from '../model/intent';
import { withTable } from '../model/model-table';
import { updateRows } from '../model/update-rows';
import { EntityId } from '../table/table';
import { absorbStep } from './absorb-step';
import { LogEdit } from './log-edit';
import { compareStamps } from './rows/stamp';
import { projectTables } from './show';
import { WaitingUpdate } from './state-log';

function waitingRows<T>({ log, changes }: LogEdit<T>): [string, Set<WaitingUpdate<T>>][] {
  return [...changes.keys()].flatMap((key) => {
    const updates = log.waiting.get(key);
    return updates ? [[key, updates] as [string, Set<WaitingUpdate<T>>]] : [];
  });
}

/** Runs the updates that were waiting for the rows which an edit has brought, if they are newer. */
export function replayWaiting<T>(edit: LogEdit<T>, report: (error: unknown) => void): void {
  const { log } = edit;
  if (!log.waiting.size) return;
  for (const [key, updates] of waitingRows(edit)) {
    const { existedAt } = edit.changes.get(key) ?? {};
    for (const update of [...updates]) {
      const { data, stamp, write } = update;
      const row = log.baseTable.row(key);
      // One that is older than all that is known of the row may yet meet an older version.
      if (!row || !existedAt || compareStamps(stamp, existedAt) < 0) continue;
      updates.delete(update);
      if (compareStamps(stamp, log.base.row(key)?.stamps.deleted) < 0) continue;
      try {
        const model = follow(withTable(defaultEntityState<T, EntityId>(), log.baseTable));
        for (const step of takeTrail(updateRows(model, [row], data, log.setup)))
          absorbStep(edit, step, stamp);
        const entity = write && log.base.row(key)?.entity;
        if (entity) edit.apply({ type: 'patch', id: row.id, entity, paths: [], write }, stamp);
        projectTables(edit);
      } catch (error) {
        // A row that another tab has just made was simply not there for this update.
        if (edit.origin?.kind !== 'tab') report(error);
      }
    }
  }
}
