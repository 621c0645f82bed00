import { EntityStateError } from 'ngxs-entities';
import {
  Commit,
  declaredDefaults,
  Log,
  LogEdit,
  Model,
  parseEntity,
  StateFeed,
  StateLog,
  tableOf,
  Wipe,
  withFields,
} from 'ngxs-entities/internals';
import { receiveRows, restoredFields } from './hydrate';
import { PersistenceStatus } from './selectors';
import { failureFrom, isFinal } from './storage/failures';
import { Stores, storesOf } from './storage/format';
import { Target } from './storage/migrate';
import { Stored } from './storage/read';
import { Flush, Written } from './storage/write';
import { StoredFields } from './stored-fields';
import { SyncRecords } from './sync-records';
import { Unsaved } from './unsaved';

/** The `detail` of the origin of a commit that brings stored rows. */
export const FROM_STORAGE = 'stored';

/** Who saves a replica, and shows its status. A lazy state has none between two visits. */
export interface Host {
  changed(): void;
  statusChanged(status: PersistenceStatus): void;
  /** With `again`, this page may have stored the last user's data after it was deleted. */
  wiped(wipe: Wipe, again: boolean): void;
}

/**
 * How one state stands with its storage. It lives as long as the store, since a state outlives its
 * route's injector and may be edited until the next one.
 */
export class Replica<T = unknown> {
  host?: Host;
  /** It is replaced by a wipe, so that what was read or written before one is known to be void. */
  unsaved!: Unsaved<T>;
  /** They outlast the `Reset` that follows a wipe, since the next user may write before that. */
  records = new SyncRecords();
  /** The state holds every block up to this revision. It is missing until the state has loaded. */
  revision?: number;
  /** From a wipe until its `Reset` has been handled. */
  isPaused = false;
  /** How much a compaction would save, counted in rows. */
  waste = 0;
  /** Whether storage still holds rows that were removed. After a reset, it is not `saved` so. */
  residue: 'none' | 'removed' | 'reset' = 'none';
  /** Counts the commits that have removed rows. */
  removals = 0;
  readonly stores: Stores;
  /** The stored data that the state has been merged with, and when it first met that. */
  private met?: { readonly generation: string | undefined; readonly time: number };
  private begunAt = 0;
  private failure?: EntityStateError;

  constructor(
    private readonly log: Log,
    readonly feed: StateFeed<T>,
    readonly state: StateLog<T>,
    readonly target: Target,
    private readonly fields: StoredFields,
  ) {
    this.stores = storesOf(target.name);
    const model = log.catchUp(feed);
    const defaults = declaredDefaults(feed.setup.stateClass, model);
    this.begin(withFields(defaults, { lastUpdated: model.lastUpdated }));
    log.listeners.add((commit) => {
      const edit = commit.find(feed)?.edit;
      if (edit) this.note(edit);
    });
    this.keepEarlyRows(defaults);
  }

  get status(): PersistenceStatus {
    if (this.failure) return 'failed';
    if (this.revision === undefined) return 'loading';
    return this.unsaved.isEmpty && this.residue !== 'reset' ? 'saved' : 'saving';
  }

  /** Whether trying again in this page cannot help. */
  get hasFailedForGood(): boolean {
    return !!this.failure && isFinal(this.failure);
  }

  /** Throws for an entity that the schema refuses. */
  readonly check = (entity: unknown): void => void parseEntity(this.feed.setup, entity as T);

  /** Says whether the stored data is that which the state knows, and not a successor of it. */
  meet(generation: string | undefined): boolean {
    this.met ??= { generation, time: Date.now() * 1000 };
    return this.met.generation === generation;
  }

  /** Has the state load again, when its route is next entered or its database is new. */
  unload(): void {
    this.revision = this.failure = undefined;
    this.state.retention.awaitsStorage = true;
  }

  /** Goes on after a wipe, with the rows that the reset left as the defaults. */
  resume(): void {
    this.state.restart();
    this.begin(this.state.baseModel(this.log.catchUp(this.feed)));
    this.isPaused = false;
    this.host?.changed();
  }

  /** A failure that goes on is reported once, not on each retry. */
  setFailure(failure: EntityStateError | undefined): void {
    const known = this.failure;
    this.failure = failure;
    if (failure && (failure.code !== known?.code || failure.id !== known.id))
      this.log.report(failure);
    if (this.hasFailedForGood) this.state.retention.awaitsStorage = false;
    this.host?.statusChanged(this.status);
  }

  /** Takes in what was read: at first the whole state, and then what other tabs have written. */
  receive(commit: Commit, stored: Stored): void {
    const { feed, unsaved } = this;
    const edit = commit.edit(feed);
    receiveRows(edit, stored, unsaved, (error) => this.log.report(error));
    // Before the fields, of which `active` may name a row that is yet to be created.
    this.receiveRecords(commit, stored);
    if (this.revision === undefined)
      commit.setFields(
        feed,
        restoredFields(edit, commit.to(feed).visible, stored, unsaved, this.fields),
      );
    this.recover(stored.lost);
    if (this.revision === undefined) this.target.reportLostFields(stored.fields);
    // The tab that removed them may not have lived to compact.
    if (stored.complete && stored.hasResidue && this.residue === 'none') this.residue = 'removed';
    this.waste = stored.waste + (stored.complete ? 0 : this.waste);
    this.revision = Math.max(stored.revision, this.revision ?? 0);
    this.state.retention.awaitsStorage = false;
  }

  recordsChanged(): void {
    if (!this.isPaused && !this.hasFailedForGood) this.host?.changed();
  }

  /** Reports lost rows, and saves again those that the state had loaded before. */
  recover(lost: ReadonlyMap<string, unknown>): void {
    for (const key of this.revision === undefined ? [] : lost.keys()) {
      const row = this.state.base.row(key);
      if (row) this.unsaved.addRow(row);
    }
    this.target.reportLost(lost);
  }

  /** Says whether another tab has written meanwhile. */
  settle(flush: Flush, { revisions, weight, refused }: Written): boolean {
    this.unsaved.settle(flush, refused);
    this.waste += weight;
    const follows = revisions[0] === (this.revision ?? NaN) + 1;
    if (follows) this.revision = revisions.at(-1);

    const [first] = refused;
    let what = first?.record ? 'A write that waits for the server' : 'An entity';
    if (first?.field !== undefined) what = `The field "${first.field}"`;
    const problem =
      first?.code === 'FILE_UNREADABLE' ? 'holds a file that cannot be read' : 'cannot be stored';
    this.setFailure(
      first &&
        failureFrom(
          first.cause,
          first.code,
          `${what} ${problem}`,
          this.target.state,
          first.row?.id,
        ),
    );
    return !follows && revisions.length > 0;
  }

  private receiveRecords(commit: Commit, stored: Stored): void {
    // Of a lost record, a tab that had read it still has a copy.
    for (const { key, error } of stored.records)
      if (error) this.records.set(key, this.records.all.get(key));
    this.target.reportLostRecords(stored.records.filter(({ key }) => !this.records.all.has(key)));
    const keys = this.records.receive(stored);
    if (keys.length || stored.complete) this.state.storageListener?.received(commit, keys);
  }

  private begin(model: Model<T>): void {
    this.unsaved = new Unsaved(this.state, this.fields, this.records, model);
    this.met = undefined;
    this.begunAt = Date.now() * 1000;
    this.waste = 0;
    this.residue = 'none';
    this.state.retention.shared = true;
    this.unload();
  }

  /** Rows that differ from the defaults already, as a plugin may have restored them, count as edits. */
  private keepEarlyRows(defaults: Model<T>): void {
    const declared = tableOf(defaults);
    const { base, clock } = this.state;
    this.unsaved.addFloor();
    this.log.commit({ origin: { kind: 'storage' } }, (commit) => {
      const edit = commit.edit(this.feed);
      const stamp = clock.next();
      for (const { id } of declared.rows())
        if (!base.row(`${id}`)) edit.apply({ type: 'delete', id }, stamp);
      for (const row of [...base.versions.values()]) {
        if (!base.isLive(row) || row.entity === declared.row(row.id)?.entity) continue;
        if (row.stamps.seen?.time) this.unsaved.addRow(row);
        else edit.apply({ type: 'put', id: row.id, entity: row.entity }, stamp);
      }
    });
  }

  private note(edit: LogEdit<T>): void {
    const detail = edit.origin?.detail;
    if (edit.ended === 'wipe') {
      const { time = NaN } = detail as Wipe;
      const again = this.begunAt <= time && time <= (this.met?.time ?? NaN);
      this.isPaused = true;
      this.records = new SyncRecords();
      this.begin(this.unsaved.model);
      this.host?.wiped(detail as Wipe, again);
      if (!(detail as Wipe).resetsLater) edit.afterwards.push(() => this.resume());
    }
    if (this.isPaused || this.hasFailedForGood) return this.host?.statusChanged(this.status);

    const isStored = detail === FROM_STORAGE;
    this.unsaved.note(edit, this.feed.visible, isStored);
    if (!isStored) this.noteRemovals(edit);
    this.host?.changed();
  }

  private noteRemovals({ ended, cleared, changes }: LogEdit<T>): void {
    let removes = !!ended && cleared;
    for (const { before, after } of changes.values()) {
      removes ||= !!before && !after;
      // A new row is no waste, though its write will be counted as such.
      if (!before && after) this.waste--;
    }
    if (!removes) return;
    this.removals++;
    if (this.residue !== 'reset') this.residue = ended ? 'reset' : 'removed';
  }
}
