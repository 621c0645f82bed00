import { Model } from '../model/entity-state-model';
import { isId } from '../model/id-key';
import { tableOf, withTable } from '../model/model-table';
import { asArray, copyWith, Fields } from '../model/plain-object';
import { StateSetup } from '../model/state-setup';
import { Updater } from '../model/update-rows';
import { parseEntity } from '../model/write-rules';
import { EntityId, Table } from '../table/table';
import { Clock } from './clock';
import type { LogEdit } from './log-edit';
import { PendingRow } from './pending-row';
import { RecentMap } from './recent-map';
import { Retention } from './retention';
import { firstWhere } from './rows/arrange';
import { Base } from './rows/base';
import { comparePositions, Position, positionsBetween } from './rows/position';
import { LiveRow, RowVersion } from './rows/row-version';
import { Stamp } from './rows/stamp';
import { ServerPort } from './server-port';
import { StorageListener, StoragePort } from './storage-port';
import { isTemporaryId } from './temporary-ids';
import { VersionField } from './version-field';

export interface WaitingUpdate<T> {
  readonly data: Updater<T>;
  readonly isLocal: boolean;
  /** If it is a save that the server has confirmed, which other tabs are to hear of. */
  readonly write?: Stamp;
  stamp: Stamp;
}

/** Hears of each change to a row of the base as it is made, where a commit tells only the outcome. */
export type RowWatcher<T> = (
  edit: LogEdit<T>,
  before: RowVersion<T> | undefined,
  incoming: RowVersion<T>,
  after: RowVersion<T>,
) => void;

/** What the log knows of one state in one store. Only a `LogEdit` changes it. */
export class StateLog<T> {
  readonly base = new Base<T>((entity) => parseEntity(this.setup, entity));
  readonly pending = new Map<string, PendingRow<T>>();
  readonly waiting = new Map<string, Set<WaitingUpdate<T>>>();
  /** The temporary ids whose creates are unanswered, each with who waits for that. */
  readonly temporaryIds = new Map<string, Set<() => void>>();
  /** What became of each temporary id: the server's id, or null if the create failed. */
  readonly successors = new RecentMap<EntityId | null>();
  readonly retention: Retention;
  /** The live rows of the base, in order. */
  baseTable: Table<T>;
  /** The same with the pending operations on top. While there are none, it is the same table. */
  visibleTable: Table<T>;

  /** Set by the feature that owns the pending operations. */
  server?: ServerPort<T>;
  watcher?: RowWatcher<T>;
  version?: VersionField<T>;
  storageListener?: StorageListener;
  /** Set by the feature that stores the state. */
  storage?: StoragePort<T>;
  /** The state that each field refers to. */
  readonly references = new Map<string, StateLog<Fields>>();
  /** Throws if a relation forbids removing this row. */
  checkRemoval?: (id: EntityId) => void;

  constructor(
    readonly setup: StateSetup<T>,
    readonly clock: Clock,
    model: Model<T>,
  ) {
    this.retention = new Retention(clock);
    this.baseTable = this.visibleTable = tableOf(model);
    this.restart();
  }

  /** Forgets every stamp. The rows that the base has now are older than anything else. */
  restart(): void {
    const { base, baseTable, clock } = this;
    const start: Stamp = { time: 0, tab: clock.tab };
    const stamps = { seen: start, values: { at: start } };
    const positions = positionsBetween(undefined, undefined, baseTable.size, 0);
    base.floor = undefined;
    base.versions.clear();
    baseTable.rows().forEach(({ id, entity }, at) => {
      base.versions.set(`${id}`, { id, entity, position: positions[at], stamps });
    });
  }

  /** Whether the server has a say in this state. */
  get isSynced(): boolean {
    return !!this.server;
  }

  /** The draft of a pending create, unless the base has a row of that id. */
  draftOf(key: string): RowVersion<T> | undefined {
    const draft = this.pending.get(key)?.draft;
    return draft && !this.base.row(key) ? draft : undefined;
  }

  /** The row that a local write acts on: that of the base, or else a draft. */
  rowOf(key: string): LiveRow<T> | undefined {
    const row = this.base.row(key) ?? this.pending.get(key)?.draft;
    return row?.entity && (row as LiveRow<T>);
  }

  /** The position of the first of the drafts that come last. A row from elsewhere goes before it. */
  firstTrailingDraft(): Position | undefined {
    if (!this.pending.size) return undefined;
    const { visibleTable } = this;
    const last = this.lastPosition(this.baseTable);
    const positionAt = (at: number): Position | undefined =>
      this.rowOf(`${visibleTable.at(at)?.id}`)?.position;
    const isPast = (at: number): boolean =>
      !last || comparePositions(positionAt(at) ?? last, last) > 0;
    return positionAt(firstWhere(visibleTable.size, isPast));
  }

  /** Positions for new drafts, or else for new rows of the base. */
  endPositions(count: number, isDraft: boolean): Position[] {
    const high = isDraft ? undefined : this.firstTrailingDraft();
    const low = this.lastPosition(isDraft ? this.visibleTable : this.baseTable);
    return positionsBetween(low, high, count, this.clock.next().time);
  }

  /** The id that took the place of a temporary one. Any other id is returned as it is. */
  resolve(id: EntityId): EntityId {
    return this.successors.get(`${id}`) ?? id;
  }

  /** The entity with the server's ids in place of the temporary ones that it refers to. */
  withRealReferences(entity: T): T {
    let fields = entity as Fields;
    for (const [field, parent] of this.references) {
      const value = fields[field];
      const real = (id: unknown): unknown => (isTemporaryId(id) ? parent.resolve(id) : id);
      if (asArray(value).some((id) => real(id) !== id))
        fields = copyWith(fields, field, Array.isArray(value) ? value.map(real) : real(value));
    }
    return fields as T;
  }

  /** A model without the pending operations, and so without the ids of pending creates. */
  baseModel(visible: Model<T>): Model<T> {
    if (tableOf(visible) === this.baseTable) return visible;
    const isReal = (id: EntityId): boolean => !this.draftOf(`${id}`);
    const { active, entitySelection } = visible;
    const fields: Partial<Model<T>> = {};
    if (isId(active) && !isReal(active)) fields.active = undefined;
    if (entitySelection && !entitySelection.every(isReal))
      fields.entitySelection = entitySelection.filter(isReal);
    return withTable(visible, this.baseTable, fields);
  }

  private lastPosition(table: Table<T>): Position | undefined {
    const row = table.at(table.size - 1);
    return row && this.rowOf(`${row.id}`)?.position;
  }
}
