import { EntityId, EntityValidationError } from 'ngxs-entities';
import { checkObject, parseEntity, StateSetup, withId } from 'ngxs-entities/internals';
import { SyncParams } from '../transport/backend';
import { Outcome } from '../transport/requests';
import { Marks } from './marks';

/** One write that the server has not answered. */
export interface Edit<T> {
  readonly operation: 'create' | 'save' | 'destroy';
  readonly body?: Partial<T>;
  readonly params?: SyncParams;
  /** The row when the write was dispatched, for URL parameters if it is gone when its turn comes. */
  readonly entity?: Partial<T>;
  readonly outcome: Outcome;
  /** The row that a create shows. A local action may change it, or remove it. */
  draft?: T;
}

/** The unanswered writes to one entity, oldest first. Only the first is ever under way. */
export interface PendingRow<T> {
  id: EntityId;
  readonly edits: Edit<T>[];
  /** Each confirmed version of the row since the first edit was sent. It is unset until then. */
  versions?: (T | undefined)[];
  /** A row that arrived during this row's create and looks like its result. */
  echo?: PendingRow<T>;
  /** Set on such a row, which is not shown until the create is answered. */
  withheld?: boolean;
  /** What the row lost when it was taken off show. */
  marks?: Marks;
}

export function isAboutId<T>(error: unknown, { idKey }: StateSetup<T>): boolean {
  return (
    error instanceof EntityValidationError && error.issues.every(({ field }) => field === idKey)
  );
}

/** An entity as the schema parses it. A temporary id need not pass, and stays as it is. */
export function parseDraft<T>(entity: T, temporary: EntityId, setup: StateSetup<T>): T {
  const draft = withId<T>(entity, setup.idKey, temporary);
  try {
    return withId<T>(parseEntity(setup, draft), setup.idKey, temporary);
  } catch (error) {
    if (isAboutId(error, setup)) return draft;
    throw error;
  }
}

/** An entity with changes merged in by the state's `onUpdate`, and parsed by its schema. */
export function patched<T>(
  entity: T,
  changes: Partial<T>,
  { id, temporary }: { id: EntityId; temporary: boolean },
  setup: StateSetup<T>,
): T {
  const merged = setup.merge(entity, changes);
  checkObject(merged, 'The result of onUpdate', setup.state, id);
  return temporary ? parseDraft(merged, id, setup) : parseEntity(setup, merged, id);
}

/** What a row shows: its confirmed entity with its edits replayed on top. */
export function replay<T>(
  row: PendingRow<T>,
  confirmed: T | undefined,
  temporary: boolean,
  setup: StateSetup<T>,
): T | undefined {
  let entity = confirmed;
  for (const { operation, draft, body = {} } of row.edits) {
    if (operation === 'create') entity ??= draft;
    else if (operation === 'destroy') entity = undefined;
    else if (entity) {
      try {
        entity = patched(entity, body, { id: row.id, temporary }, setup);
      } catch {
        // The edit no longer fits what is underneath. The server's answer will settle it.
      }
    }
  }
  return entity;
}
