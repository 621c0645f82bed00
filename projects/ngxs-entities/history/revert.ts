import {
  copyPaths,
  isTemporaryId,
  LiveRow,
  LogEdit,
  parseEntity,
  projectTables,
  withId,
} from 'ngxs-entities/internals';
import { keyOf, RowStep, Snapshot } from './row-step';

/** The entity without the step's edit, or nothing if there is none left to take back. */
function revertedEntity<T>(
  { log }: LogEdit<T>,
  { after, paths, isWhole }: RowStep<T>,
  before: Snapshot<T>,
  { entity }: LiveRow<T>,
): T | undefined {
  if (isWhole && entity === after?.entity)
    return entity === before.entity ? undefined : before.entity;
  const mix = copyPaths(entity, before.entity, paths);
  try {
    const { idKey } = log.setup;
    const own = before.id === after?.id ? mix : withId<T>(mix as Partial<T>, idKey, before.id);
    return own === entity ? undefined : parseEntity(log.setup, own, before.id);
  } catch {
    // Each edit passed the schema, but one without the other does not. The newer one stands.
    return undefined;
  }
}

function revertUpdate<T>(
  edit: LogEdit<T>,
  row: RowStep<T>,
  before: Snapshot<T>,
  held: LiveRow<T>,
): void {
  const { log } = edit;
  const { id } = before;
  const stamp = log.clock.next();
  const entity = revertedEntity(edit, row, before, held);
  const position = row.moved ? before.position : held.position;

  if (id === row.after?.id) {
    if (entity)
      edit.apply({ type: 'patch', id, entity, paths: row.paths, from: held.entity }, stamp);
    if (row.moved) edit.apply({ type: 'move', id, position }, stamp);
  } else if (entity && (`${id}` === keyOf(row) || !log.rowOf(`${id}`))) {
    if (`${id}` !== keyOf(row)) edit.apply({ type: 'delete', id: held.id }, stamp);
    edit.apply({ type: 'put', id, entity, position, moves: true, formerId: held.id }, stamp);
  }
}

/** Takes back what is left of one write. */
export function revert<T>(edit: LogEdit<T>, rows: readonly RowStep<T>[]): void {
  const { log } = edit;
  const stamp = log.clock.next();
  const removed: Snapshot<T>[] = [];
  for (const row of rows) {
    if (row.covered) continue;
    const held = log.rowOf(keyOf(row));
    if (!row.after) removed.push(row.before as Snapshot<T>);
    else if (held && row.before) revertUpdate(edit, row, row.before, held);
    else if (held) edit.apply({ type: 'delete', id: held.id }, stamp);
  }
  if (!removed.length) return;

  projectTables(edit);
  let room = (log.setup.maxSize ?? Infinity) - log.baseTable.size;
  const later = log.clock.next();
  for (const { id, entity, position } of removed) {
    const isDraft = !!log.draftOf(`${id}`);
    if (log.rowOf(`${id}`) || (!isDraft && (isTemporaryId(id) || room-- <= 0))) continue;
    edit.apply({ type: 'put', id, entity, position, moves: true }, later);
  }
}
