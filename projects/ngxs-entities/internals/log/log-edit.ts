import { removedBy, Step } from '../model/intent';
import { Updater } from '../model/update-rows';
import { EntityId } from '../table/table';
import { appliesWhole, Operation, RowOperation, Stamping, versionOf, Wait } from './operation';
import { operationsOf } from './operations-of';
import { isLocal, Origin } from './origin';
import { PendingOperation, PendingRow } from './pending-row';
import { comparePositions } from './rows/position';
import { existedAt, LiveRow, newestStamp, RowVersion } from './rows/row-version';
import { keepIfSame } from './rows/same-value';
import { compareStamps, earliest, later, Stamp } from './rows/stamp';
import { ServerWrite } from './server-port';
import { StateLog } from './state-log';

/** What one commit did to one row. */
export interface RowChange<T> {
  id: EntityId;
  readonly before: LiveRow<T> | undefined;
  after: LiveRow<T> | undefined;
  /** The id that the row had before. That id has a change of its own. */
  formerId?: EntityId;
  /** Whether it was deleted, though it may not have been there. */
  deleted?: boolean;
  /** If updates are waiting for it: the earliest moment at which this commit says that it existed. */
  existedAt?: Stamp;
  /** The version of the base, if it now holds knowledge that storage lacks. */
  unstored?: RowVersion<T>;
}

/** The part of one commit that concerns one state. It applies operations to the log at once. */
export class LogEdit<T> {
  readonly changes = new Map<string, RowChange<T>>();
  /** The updates of rows that the base does not hold. */
  readonly missed: { id: EntityId; data: Updater<T> }[] = [];
  /** The ids that were removed on purpose, and whether all were. Only these have consequences. */
  removed: EntityId[] = [];
  removedAll = false;
  /** The server writes that it has queued. */
  readonly issued: ServerWrite<T>[] = [];
  /** The rows that the tables have yet to show, and whether each has another position. */
  readonly stale = new Map<string, boolean>();
  /** Those that they have been brought up to date with. */
  readonly projected = new Set<string>();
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
  /** The stamps of the last put, for the next to share. */
  private lastPut?: { stamping: Stamping; version: RowVersion<T> };

  constructor(
    readonly log: StateLog<T>,
    readonly origin: Origin | undefined,
  ) {}

  /** Applies what a handler, an operator or a stranger did to a model. Returns the operations. */
  absorb(step: Step<T>, stamp: Stamp): Operation<T>[] {
    const { log } = this;
    const local = isLocal(this.origin);
    if (step.intents.some(({ kind }) => kind === 'reset')) this.reset();
    for (const id of removedBy(step)) this.removed.push(id);
    this.removedAll ||= step.intents.some(({ kind }) => kind === 'removeAll');
    const operations = operationsOf(
      step,
      {
        setup: log.setup,
        positionOf: (key) => (local ? log.rowOf(key) : log.base.row(key))?.position,
        ceiling: local ? undefined : log.firstTrailingDraft(),
        isPending: (key) => local && log.pending.has(key),
        successorOf: (key) => {
          if (!log.successors.has(key)) return undefined;
          this.exact = false;
          return log.successors.get(key);
        },
      },
      stamp.time,
    );
    for (const operation of operations) this.apply(operation, stamp);
    return operations;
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

  /** The keys of the rows that it has changed so far, in the base or on top of it. */
  touched(): string[] {
    return [
      ...(this.stale.size ? new Set([...this.projected, ...this.stale.keys()]) : this.projected),
    ];
  }

  /** Has a row's pending operations replayed. */
  refresh(key: string): void {
    this.touch(key, false);
  }

  /** Notes the answer to the create of a temporary id: the server's id, or null. */
  settleTemporaryId(id: EntityId, successor: EntityId | null): void {
    const waiting = this.log.temporaryIds.get(`${id}`);
    if (!waiting) return;
    this.log.temporaryIds.delete(`${id}`);
    this.log.successors.set(`${id}`, successor);
    this.afterwards.push(() => [...waiting].forEach((wake) => wake()));
  }

  private applyToRow(operation: RowOperation<T>, stamp: Stamp, local: boolean): void {
    const { log } = this;
    const key = `${operation.id}`;
    const draft = local ? log.draftOf(key) : undefined;
    let known = draft ?? log.base.versions.get(key);
    let held = draft ? log.rowOf(key) : log.base.row(key);
    if (held && log.version) known = held = log.version.stamped(held);

    const absentSince = held ? undefined : later(known?.stamps.deleted, log.base.floor);
    // The values that a write confirms are as old as its request.
    const sent = earliest(stamp) as Stamp;
    const stamping: Stamping = {
      stamp,
      values:
        log.version && 'entity' in operation
          ? log.version.stampOf(operation, held, sent, local)
          : sent,
      deleted: compareStamps(absentSince, sent) < 0 ? absentSince : undefined,
    };
    const incoming = versionOf(operation, held, stamping, () => log.endPositions(1, false)[0]);
    if (!incoming) return;
    if (held && 'paths' in operation && appliesWhole(operation, held, stamping.values))
      known = { ...held, entity: operation.entity };
    const version = log.base.merged(known, this.sharing(operation, stamping, incoming));

    const isAsGiven =
      version.entity === incoming.entity &&
      version.position === (('position' in operation && operation.position) || incoming.position);
    this.exact &&= isAsGiven && (!version.entity || log.base.isLive(version));
    const change = draft ? this.setDraft(version) : this.setBase(version, incoming);
    if (operation.type === 'put' && operation.formerId !== undefined)
      change.formerId = operation.formerId;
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
    const { marks } = log.pending.get(`${formerId}`) ?? this.settled.get(`${formerId}`) ?? {};
    const heir = log.pending.get(`${id}`);
    if (heir) heir.marks ??= marks;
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

  /** Has the rows of one read or `SetAll` share their stamps, in memory and in storage. */
  private sharing(
    operation: RowOperation<T>,
    stamping: Stamping,
    version: RowVersion<T>,
  ): RowVersion<T> {
    if (operation.type !== 'put' || operation.write) return version;
    const last = this.lastPut;
    const isAlike =
      last?.stamping.values === stamping.values &&
      last.stamping.deleted === stamping.deleted &&
      last.version.stamps.placed === version.stamps.placed;
    if (isAlike) return { ...version, stamps: last.version.stamps };
    this.lastPut = { stamping, version };
    return version;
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

  private note(id: EntityId, before?: LiveRow<T>, after?: LiveRow<T>): RowChange<T> {
    const key = `${id}`;
    let change = this.changes.get(key);
    if (change) Object.assign(change, { id, after });
    else this.changes.set(key, (change = { id, before, after }));
    this.touch(key, !before || !after || !!comparePositions(before.position, after.position));
    return change;
  }

  private touch(key: string, moved: boolean): void {
    this.stale.set(key, moved || !!this.stale.get(key));
  }
}
