import {
  compareStamps,
  isId,
  lastPage,
  later,
  LogEdit,
  Model,
  newestStamp,
  parseEntity,
  postpone,
  projectTables,
  RowVersion,
  Stamp,
  StateSetup,
  withFields,
} from 'ngxs-entities/internals';
import { failureFrom } from './storage/failures';
import { isPosition } from './storage/format';
import { Stored } from './storage/read';
import { StoredFields } from './stored-fields';
import { Unsaved } from './unsaved';

/** A stamp this far ahead, in microseconds, was made before the system's clock was set back. */
const FUTURE = 1_000_000;

function newestIn({ base }: Stored): Stamp | undefined {
  let newest = base.floor;
  let last: unknown;
  for (const { stamps } of base.versions.values()) {
    if (stamps !== last) newest = later(newest, newestStamp(stamps));
    last = stamps;
  }
  return newest;
}

function parsed<T>(version: RowVersion<unknown>, setup: StateSetup<T>): RowVersion<T> {
  const row = version as RowVersion<T>;
  if (!row.entity) return row;
  if (!isId(row.id) || !isPosition(row.position)) throw new Error('The record is not a row');
  return setup.schema ? { ...row, entity: parseEntity(setup, row.entity) } : row;
}

/** Merges stored rows into the log. Those that fail the schema are told of in one error. */
export function receiveRows<T>(
  edit: LogEdit<T>,
  stored: Stored,
  unsaved: Unsaved<T>,
  report: (error: unknown) => void,
): void {
  const { base, clock, setup } = edit.log;
  const { versions, floor } = stored.base;
  const newest = newestIn(stored);
  if (newest) clock.observe(newest);
  if (edit.origin?.kind === 'storage' && (newest?.time ?? 0) > Date.now() * 1000 + FUTURE) {
    postpone(edit);
    unsaved.addFloor();
  }

  if (stored.complete) {
    const own = unsaved.keys();
    for (const [key, row] of [...base.versions]) {
      if (!base.isLive(row)) continue;
      // Rows from `defaults` stand only until something is stored, or a removed one would come back.
      if (stored.isWritten && !own.has(key) && !versions.has(key) && !stored.lost.has(key))
        edit.forget(key);
      else if (!stored.isWritten && !row.stamps.seen?.time)
        edit.apply({ type: 'put', ...row, moves: true }, { time: 1, tab: clock.tab });
    }
  }

  const invalid = new Map<string, unknown>();
  for (const [key, version] of versions) {
    let row: RowVersion<T>;
    try {
      row = parsed(version, setup);
    } catch (cause) {
      if (compareStamps(version.stamps.seen, later(floor, base.floor)) >= 0)
        invalid.set(key, cause);
      continue;
    }
    edit.receive(row);
  }
  if (floor) edit.apply({ type: 'clear' }, floor);

  if (!invalid.size) return;
  const ids = [...invalid.keys()].sort();
  const message = `Stored rows that are not valid stay in storage, unloaded (${invalid.size}). The first`;
  const error = failureFrom(
    invalid.get(ids[0]),
    'STORED_ROW_INVALID',
    message,
    setup.state,
    ids[0],
  );
  report(Object.assign(error, { ids }));
}

/** The fields to set when the rows have loaded. One that was set meanwhile keeps that value. */
export function restoredFields<T>(
  edit: LogEdit<T>,
  model: Model<T>,
  stored: Stored,
  unsaved: Unsaved<T>,
  kept: StoredFields,
): Partial<Model<T>> {
  const restored: [string, unknown][] = [];
  for (const { key, value, error } of stored.fields) {
    if (error || unsaved.wasReset || !kept.has(key)) unsaved.fields.add(key);
    else if (!unsaved.fields.has(key)) restored.push([key, value]);
  }
  const { lastUpdated } = model;
  const fields: Partial<Model<T>> = {
    lastUpdated,
    pageIndex: model.pageIndex,
    ...Object.fromEntries(restored),
  };
  unsaved.model = withFields(unsaved.model, fields);

  // Let go of ids whose rows are gone. An active id that was never stored may point ahead.
  projectTables(edit);
  const table = edit.log.visibleTable;
  const { active, entitySelection, pageIndex, pageSize } = withFields(model, fields);
  if (active != null && stored.base.row(`${active}`) && !table.has(active))
    fields.active = undefined;
  if (entitySelection?.some((id) => !table.has(id)))
    fields.entitySelection = entitySelection.filter((id) => table.has(id));
  const start = pageIndex * pageSize;
  if (
    start >= table.size &&
    start < [...stored.base.versions.values()].filter(({ entity }) => entity).length
  )
    fields.pageIndex = lastPage(table.size, pageSize);
  return fields;
}
