import { Updater } from '../model/update-rows';
import { EntityId } from '../table/table';
import { stampAt, stampPaths } from './rows/path-stamps';
import { Path } from './rows/paths';
import { Position } from './rows/position';
import { LiveRow, RowVersion } from './rows/row-version';
import { compareVersioned, Stamp } from './rows/stamp';

interface OnRow {
  readonly id: EntityId;
  /** Marks what the server has confirmed, so that two tabs can tell that their writes overlapped. */
  readonly write?: Stamp;
}

interface Placing {
  /** Where the row goes if it is new. The default is the end. */
  readonly position?: Position;
  /** Whether it goes there even if it is not. */
  readonly moves?: boolean;
}

/** Sets a whole row. */
export interface Put<T> extends OnRow, Placing {
  readonly type: 'put';
  readonly entity: T;
  /** The id that the row had until now. */
  readonly formerId?: EntityId;
}

/** Sets some paths of a row to the values of `entity`. Only an upsert says that the row exists. */
export interface Patch<T> extends OnRow, Placing {
  readonly type: 'patch' | 'upsert';
  readonly entity: T;
  readonly paths: readonly Path[];
  /** The entity that `entity` was made from. If the row still has it, no mixing is needed. */
  readonly from?: T;
}

export interface Move extends OnRow {
  readonly type: 'move';
  readonly position: Position;
}

export interface Delete extends OnRow {
  readonly type: 'delete';
}

/** An update of a row that has not loaded. It becomes a patch when the row arrives. */
export interface Wait<T> extends OnRow {
  readonly type: 'wait';
  readonly data: Updater<T>;
}

/** Deletes every row that was last seen before it. With puts of the same stamp, it replaces all. */
export interface Clear {
  readonly type: 'clear';
}

export type RowOperation<T> = Put<T> | Patch<T> | Move | Delete;
export type Operation<T> = RowOperation<T> | Wait<T> | Clear;

/** The stamp of values that nobody has named, which any other knowledge outranks. */
const UNKNOWN: Stamp = { time: 0, tab: 0 };

/** The stamps that an operation gives. */
export interface Stamping {
  readonly stamp: Stamp;
  /** `stamp`, with the row's version if it has one. */
  readonly values: Stamp;
  /** For a new row: since when it is known not to have existed. */
  readonly deleted: Stamp | undefined;
}

/** What an operation says of a row, as a version to merge. `position` is for one that names none. */
export function versionOf<T>(
  operation: RowOperation<T>,
  held: LiveRow<T> | undefined,
  { stamp, values, deleted }: Stamping,
  position: () => Position,
): RowVersion<T> | undefined {
  const { id, write } = operation;
  const carried = { ...(write && { write }), ...(deleted && { deleted }) };
  if (operation.type === 'delete') return { id, stamps: { ...carried, deleted: stamp } };
  if (operation.type === 'move')
    return (
      held && { ...held, position: operation.position, stamps: { ...held.stamps, placed: stamp } }
    );
  if (operation.type === 'patch' && !held) return undefined;

  const { entity, moves } = operation;
  const named =
    operation.type === 'put'
      ? { at: values }
      : { ...(!held && { at: UNKNOWN }), ...stampPaths(operation.paths, values) };
  return {
    id,
    entity,
    position: (moves || !held ? operation.position : held.position) ?? position(),
    stamps: {
      seen: operation.type === 'patch' ? held?.stamps.seen : stamp,
      values: named,
      ...(moves && { placed: stamp }),
      ...carried,
    },
  };
}

/** Whether a patch's own entity is the result: it was made from the row's, and nothing is newer. */
export function appliesWhole<T>(patch: Patch<T>, held: LiveRow<T>, values: Stamp): boolean {
  return (
    patch.from === held.entity && compareVersioned(values, stampAt(held.stamps.values, [])) >= 0
  );
}
