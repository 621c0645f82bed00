import { EntityId } from 'ngxs-entities';
import {
  indexOfRow,
  ModelEdit,
  moveInDraft,
  parseEntity,
  StateSetup,
  Table,
} from 'ngxs-entities/internals';
import { Patch, Place, Update } from './patch';
import { revertEntity } from './revert-value';

/** Takes a patch back, and leaves alone whatever has been changed by other means since. */
export function revertPatch<T>(edit: ModelEdit<T>, patch: Patch<T>, setup: StateSetup<T>): void {
  const { table } = edit;
  const movedAgain = new Set(patch.departed.filter(({ to }) => to && hasLeft(table, to)));
  for (const id of patch.added) edit.remove(id);
  for (const update of patch.updated) revertUpdate(edit, update, setup);

  const returning = patch.departed.filter((departure) =>
    departure.to
      ? table.has(departure.row.id) && !movedAgain.has(departure)
      : !table.has(departure.row.id),
  );
  const room = (setup.maxSize ?? Infinity) - table.size;
  let restored = 0;
  // Moved rows are lifted out first, so that none is placed behind one that has yet to move.
  const rows = returning.map(({ row, to }) => (to ? table.remove(row.id) : undefined) ?? row);
  returning.forEach(({ from, to }, at) => {
    if (!to && ++restored > room) return;
    const index = indexFor(table, from);
    table.append(rows[at].id, rows[at].entity);
    moveInDraft(table, rows[at].id, index);
  });
}

function revertUpdate<T>(
  edit: ModelEdit<T>,
  { before, after }: Update<T>,
  setup: StateSetup<T>,
): void {
  const row = edit.table.row(after.id);
  const oldIdIsTaken = `${before.id}` !== `${after.id}` && edit.table.has(before.id);
  if (!row || oldIdIsTaken) return;

  let entity = revertEntity(before.entity, after.entity, row.entity);
  if (entity !== before.entity && entity !== row.entity) {
    try {
      entity = parseEntity(setup, entity, row.id);
    } catch {
      // Each edit passed the schema, but one without the other does not. The newer one stands.
      return;
    }
  }
  edit.replace(row, before.id === after.id ? row.id : before.id, entity);
}

function indexOf(table: Table<unknown>, id: EntityId | undefined): number {
  return id === undefined ? -1 : indexOfRow(table, id);
}

function indexFor(table: Table<unknown>, { index, previous, next }: Place): number {
  const [low, high] = [indexOf(table, previous), indexOf(table, next)];
  if (low >= 0) return low + 1;
  return high >= 0 && previous !== undefined ? high : index;
}

/** Whether the row has passed a neighbour, and touches neither. If it touches one, the other moved. */
function hasLeft(table: Table<unknown>, { id, previous, next }: Place): boolean {
  const index = indexOfRow(table, id);
  const [low, high] = [indexOf(table, previous), indexOf(table, next)];
  const touches = (low >= 0 && low === index - 1) || high === index + 1;
  return !touches && (low > index || (high >= 0 && high < index));
}
