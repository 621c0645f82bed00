import { StateSetup } from '../model/state-setup';
import { checkObject, parseEntity } from '../model/write-rules';
import { EntityId } from '../table/table';
import { UiState } from './ui-state';
import { namedPaths } from './rows/paths';
import { RowVersion } from './rows/row-version';

/** A longer queue replays only the last patch of each shape, so that its length costs nothing. */
const REPLAYED_IN_FULL = 32;

/** A write that the server has not answered. One that is `hidden` shows only once it has. */
export type PendingOperation<T> = { readonly hidden?: boolean } & (
  | { readonly type: 'create'; readonly entity: T }
  | { readonly type: 'patch'; readonly changes: Partial<T> }
  /** It `destroys` the row if it is a write of its own, and not only hides it for another's sake. */
  | { readonly type: 'delete'; readonly destroys?: boolean }
  /** What another row's pending write means for this one. */
  | { readonly type: 'derive'; readonly change: (entity: T) => T }
);

/** An entity with changes merged in by the state's `onUpdate`, and parsed by its schema. */
export function patched<T>(setup: StateSetup<T>, id: EntityId, entity: T, changes: Partial<T>): T {
  const merged = setup.merge(entity, changes);
  return parseEntity(setup, checkObject(merged, 'The result of onUpdate', setup.state, id), id);
}

function shapeOf<T>(operation: PendingOperation<T>): unknown {
  if (operation.type === 'create') return operation.type;
  if (operation.type !== 'patch') return operation;
  return JSON.stringify(namedPaths(operation.changes, () => true));
}

/** The pending operations on one row, oldest first. */
export class PendingRow<T> {
  readonly operations = new Set<PendingOperation<T>>();
  /** The row that a pending create shows. Local writes change it as they would a row of the base. */
  draft?: RowVersion<T>;
  /** What the row lost when a pending delete hid it. */
  uiState?: UiState;
  private readonly lastOfShape = new Map<unknown, PendingOperation<T>>();

  /** @param resolve Gives an entity the server's ids in place of the temporary ones that it refers to. */
  constructor(
    readonly id: EntityId,
    private readonly resolve: (entity: T) => T,
  ) {}

  get isDestroying(): boolean {
    return this.replayed().some((operation) => operation.type === 'delete' && operation.destroys);
  }

  add(operation: PendingOperation<T>): void {
    const shape = shapeOf(operation);
    this.operations.add(operation);
    this.lastOfShape.delete(shape);
    this.lastOfShape.set(shape, operation);
  }

  delete(operation: PendingOperation<T>): void {
    const shape = shapeOf(operation);
    this.operations.delete(operation);
    if (this.lastOfShape.get(shape) === operation) this.lastOfShape.delete(shape);
    if (operation.type === 'create' && !this.lastOfShape.has(shape)) this.draft = undefined;
  }

  /** The entity to show: that of the base, with the operations on top. */
  replay(base: T | undefined, setup: StateSetup<T>): T | undefined {
    return this.run(base, this.replayed(), setup);
  }

  /** The entity as the row's own patches leave it. */
  withPatches(entity: T, setup: StateSetup<T>): T {
    return this.run(
      entity,
      this.replayed().filter(({ type }) => type === 'patch'),
      setup,
    ) as T;
  }

  private replayed(): PendingOperation<T>[] {
    const { operations, lastOfShape } = this;
    const replayed = operations.size > REPLAYED_IN_FULL ? lastOfShape.values() : operations;
    return [...replayed].filter(({ hidden }) => !hidden);
  }

  private run(
    base: T | undefined,
    operations: PendingOperation<T>[],
    setup: StateSetup<T>,
  ): T | undefined {
    let entity = base;
    for (const operation of operations) {
      if (operation.type === 'create') entity ??= this.draft?.entity;
      else if (operation.type === 'delete') entity = undefined;
      else if (entity && operation.type === 'derive') entity = operation.change(entity);
      else if (entity && operation.type === 'patch') {
        try {
          entity = patched(setup, this.id, entity, operation.changes);
        } catch {
          // The patch no longer fits what is underneath. The server's answer will settle it.
        }
      }
    }
    return entity && this.resolve(entity);
  }
}
