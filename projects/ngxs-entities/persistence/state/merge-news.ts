import { keepIfEqual, Model, ModelEdit, moveInDraft } from 'ngxs-entities/internals';
import { Position } from '../storage/format';
import { News } from '../storage/read';
import { Rules } from './hydrate';
import { Ledger } from './ledger';
import { parseRows } from './parse-rows';
import { comparePositions } from './position';

/**
 * Brings in what other tabs have stored. A row with an unsaved change here is left alone: our
 * write comes later, so it is the one that the database and every tab will end with.
 */
export function mergeNews<T>(
  model: Model<T>,
  news: News,
  ledger: Ledger<T>,
  rules: Rules<T>,
): Model<T> {
  ledger.collect(model);
  const { positions } = ledger;
  const edit = new ModelEdit<T>(model);
  const { table } = edit;

  const records = new Map(news.rows);
  for (const key of news.complete ? positions.keys() : records.keys()) {
    if (records.get(key) !== undefined || ledger.isUnsaved(key)) continue;
    if (positions.delete(key)) edit.remove(key);
  }

  const entries = news.rows.filter(([key]) => !ledger.isUnsaved(key));
  for (const { id, position, entity: copy } of parseRows(entries, rules.setup, rules.report)) {
    const key = `${id}`;
    const row = table.row(id);
    const entity = row ? keepIfEqual(row.entity, copy) : copy;
    if (row && !comparePositions(positions.get(key) as Position, position)) {
      if (entity !== row.entity || id !== row.id) edit.replace(row, id, entity);
      continue;
    }
    table.remove(id);
    const index = positions.indexFor(table, key, position);
    table.append(id, entity);
    moveInDraft(table, id, index);
    positions.set(key, position);
  }

  ledger.accept(edit.commit());
  return ledger.model;
}
