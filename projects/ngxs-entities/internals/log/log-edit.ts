import { Updater } from '../model/update-rows';
import { EntityId } from '../table/table';
import { Operation, RowOperation, Wait } from './operation';
import { OperationMerger } from './operation-merger';
import { isLocal, Origin } from './origin';
import { PendingOperation, PendingRow } from './pending-row';
import { RowChange, RowChanges } from './row-changes';
import { existedAt, newestStamp, RowVersion } from './rows/row-version';
import { keepIfSame } from './rows/same-value';
import { compareStamps, Stamp } from './rows/stamp';
import { ServerWrite } from './server-port';
import { StateLog } from './state-log';

/** The part of one commit that concerns one state. It applies operations to the log at once. */
export class LogEdit<T> extends RowChanges<T> {
  /** The updates of rows that the base does not hold. */
  readonly missed: { id: EntityId; data: Updater<T> }[] = [];
  /** The ids that were removed on purpose, and whether all were. Only these have consequences. */
  removed: EntityId[] = [];
  removedAll = false;
  /** The server writes that it has queued. */
  readonly issued: ServerWrite<T>[] = [];
  /** The pending rows that have no operation left, for what they remember. */
  readonly settled = new Map<string, PendingRow<T>>();
  /** Work that may dispatch or call users' code, and so waits until the store has the commit. */
  readonly afterwards: (() => void)[] = [];
  /** Whether the collection was replaced whole. */
  cleared = false;
  /** Whether the state was reset, or else wiped, which is more. */
  ended?: 'reset' | 'wipe';
  /** Whether stamps from the future have made those of the requests under way look old. */
  clockJumped = false;
  /** Whether every operation took effect just as it was given. */
  exact = true;
  private readonly merger: OperationMerger<T>;

  constructor(
    readonly log: StateLog<T>,
    readonly origin: Origin | undefined,
  ) {
    super();
    this.merger = new OperationMerger(log);
  }

  apply(operation: Operation<T>, stamp: Stamp): void {
    if (operation.type === 'clear') return this.clear(stamp);
    if (operation.type === 'wait') return this.wait(operation, stamp);
    this.applyToRow(operation, stamp, isLocal(this.origin));
  }

  /** Like `apply`, and whatever the origin it reaches a draft too. */
  applyToVisible(operation: RowOperation<T>, stamp: Stamp): void {
    this.applyToRow(operation, stamp, true);
  }

  /** Notes the answer to the create of a temporary id: the server's id, or null. */
  settleTemporaryId(id: EntityId, successor: EntityId | null): void {
    const waiting = this.log.temporaryIds.get(`${id}`);
    if (!waiting) return;
    this.log.temporaryIds.delete(`${id}`);
    this.log.successors.set(`${id}`, successor);
    this.afterwards.push(() => [...waiting].forEach((wake) => wake()));
  }

  /** Merges a stored version into the base. Only a mix of it and ours is to be written back. */
  receive(incoming: RowVersion<T>): void {
    const { base } = this.log;
    const held = base.versions.get(`${incoming.id}`);
    let version = base.merged(held, incoming);
    this.exact = false;
    if (version === held) return this.log.watcher?.(this, held, incoming, held);
    const isNew = version !== incoming;
    if (held?.entity && version.entity)
      version = { ...version, entity: keepIfSame(held.entity, version.entity) };
    this.setBase(version, incoming, isNew);
  }

  /** Puts a version in the place of the one that the base has, with no merging. */
  replace(version: RowVersion<T>): void {
    this.setBase(version, version);
  }

  /** Drops all that is known of a row, and leaves no tombstone. */
  forget(key: string): void {
    const { base } = this.log;
    const before = base.row(key);
    base.versions.delete(key);
    if (before) this.note(before.id, before, undefined);
  }

  addPending(id: EntityId, operation: PendingOperation<T>): void {
    const { log } = this;
    const row = this.pendingRow(id);
    row.add(operation);
    if (operation.type !== 'create') return;
    const stamp = log.clock.next();
    const stamps = { seen: stamp, values: { at: stamp } };
    row.draft = { id, entity: operation.entity, position: log.endPositions(1, true)[0], stamps };
  }

  removePending(id: EntityId, operation: PendingOperation<T>): void {
    const row = this.log.pending.get(`${id}`);
    if (!row?.operations.has(operation)) return;
    this.touch(`${id}`, false);
    row.delete(operation);
    if (row.operations.size) return;
    this.log.pending.delete(`${id}`);
    this.settled.set(`${id}`, row);
  }

  /** Says that a pending row is now that of another id, for whatever refers to it. */
  rename(formerId: EntityId, id: EntityId): void {
    const { log } = this;
    const row = log.base.row(`${id}`);
    this.note(id, row, row).formerId = formerId;
    const { uiState } = log.pending.get(`${formerId}`) ?? this.settled.get(`${formerId}`) ?? {};
    const heir = log.pending.get(`${id}`);
    if (heir) heir.uiState ??= uiState;
  }

  /** Takes the pending operations away, and has the features drop what they have under way. */
  reset(): void {
    this.ended ??= 'reset';
    for (const key of this.log.pending.keys()) this.touch(key, true);
    this.log.pending.clear();
    this.log.waiting.clear();
  }

  /** A reset after which nothing is sent either. */
  wipe(): void {
    this.ended = 'wipe';
    this.reset();
    this.log.successors.clear();
  }

  private applyToRow(operation: RowOperation<T>, stamp: Stamp, local: boolean): void {
    const merged = this.merger.merge(operation, stamp, local);
    if (!merged) return;
    const { version, incoming, isDraft, isAsGiven } = merged;
    this.exact &&= isAsGiven;
    const change = isDraft ? this.setDraft(version) : this.setBase(version, incoming);
    if (operation.type === 'put' && operation.formerId !== undefined)
      change.formerId = operation.formerId;
  }

  private clear(stamp: Stamp): void {
    const { log } = this;
    this.cleared ||= compareStamps(stamp, log.base.floor) > 0;
    log.base.raiseFloor(stamp, (row) => this.note(row.id, row, undefined));
    for (const version of log.base.versions.values()) {
      if (version.entity && !log.base.isLive(version)) this.retain(version);
      // It was seen later, and so stays.
      else if (version.entity && version.stamps.seen !== stamp) this.exact = false;
    }
    if (!isLocal(this.origin)) return;
    for (const { id, draft } of log.pending.values()) {
      if (draft?.entity && draft.stamps.seen !== stamp)
        this.setDraft({ id, stamps: { deleted: stamp } });
    }
  }

  private wait({ id, data, write }: Wait<T>, stamp: Stamp): void {
    const { waiting, retention } = this.log;
    const key = `${id}`;
    const update = { data, stamp, write, isLocal: isLocal(this.origin) };
    const updates = waiting.get(key) ?? new Set();
    waiting.set(key, updates.add(update));
    this.missed.push({ id, data });
    retention.keep(stamp, () => {
      updates.delete(update);
      if (!updates.size && waiting.get(key) === updates) waiting.delete(key);
    });
  }

  private setBase(version: RowVersion<T>, incoming: RowVersion<T>, isNew = true): RowChange<T> {
    const { base, watcher } = this.log;
    const key = `${version.id}`;
    const known = base.versions.get(key);
    const before = base.isLive(known) ? known : undefined;
    const after = base.isLive(version) ? version : undefined;
    base.versions.set(key, version);
    if (!after) this.retain(version);
    const change = this.note(version.id, before, after);
    if (this.log.waiting.has(key)) change.existedAt = existedAt(incoming, change.existedAt);
    if (isNew && version.stamps !== known?.stamps) change.unstored = version;
    if (!after && compareStamps(version.stamps.deleted, known?.stamps.deleted) > 0)
      change.deleted = true;
    watcher?.(this, known, incoming, version);
    return change;
  }

  private setDraft(draft: RowVersion<T>): RowChange<T> {
    const before = this.log.rowOf(`${draft.id}`);
    this.pendingRow(draft.id).draft = draft;
    return this.note(draft.id, before, this.log.rowOf(`${draft.id}`));
  }

  private retain(version: RowVersion<T>): void {
    const { base, retention } = this.log;
    retention.keep(newestStamp(version.stamps), () => {
      if (base.versions.get(`${version.id}`) === version) base.versions.delete(`${version.id}`);
    });
  }

  private pendingRow(id: EntityId): PendingRow<T> {
    const { base, pending } = this.log;
    const key = `${id}`;
    this.touch(key, false);
    if (!pending.has(key))
      pending.set(
        key,
        new PendingRow(base.row(key)?.id ?? id, (entity) => this.log.withRealReferences(entity)),
      );
    return pending.get(key) as PendingRow<T>;
  }
}
