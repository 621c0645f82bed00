import { EntityId } from 'ngxs-entities';
import { Commit, compareStamps, isTemporaryId, LogEdit, Stamp } from 'ngxs-entities/internals';
import { SyncContext } from '../sync-context';
import { WriteQueues } from '../write-queues';
import { Drafts } from './drafts';
import { EndedWrites, restoredError } from './ended-writes';
import { Entry, Outbox } from './outbox';
import { isWaiting, namesOf, Records, StoredEnd, StoredWrite } from './records';
import { writeOf } from './restore-write';

export interface ReceiverParts<T> {
  readonly context: SyncContext<T>;
  readonly queues: WriteQueues<T>;
  readonly optimistic: boolean;
  readonly records: Records<T>;
  readonly outbox: Outbox<T>;
  readonly ended: EndedWrites<T>;
  readonly drafts: Drafts<T>;
  /** Stops sending a write that another tab has had answered. */
  answered(entry: Entry<T>): void;
}

/** Brings the pending writes in line with what other tabs, and earlier visits, have stored. */
export class Receiver<T> {
  constructor(private readonly parts: ReceiverParts<T>) {}

  receive(commit: Commit, keys: readonly string[]): void {
    const { context, records, outbox } = this.parts;
    const edit = commit.edit(context.link.feed);
    const resetAt = records.get('reset');
    if (namesOf('reset', keys).length) this.detachBefore(edit, resetAt);

    const ends: [string, StoredEnd | undefined][] = [];
    const writes: [string, StoredWrite][] = [];
    for (const key of namesOf('write', keys)) {
      const record = records.get('write', key);
      if (!isWaiting(record)) ends.push([key, record]);
      else if (!outbox.byKey.has(key)) writes.push([key, record]);
    }
    // The ends go first, since a write may name a row by the id that one of them replaces.
    ends.sort(([, a], [, b]) => compareStamps(a?.ended, b?.ended));
    for (const [key, end] of ends) this.end(commit, key, end, resetAt);
    writes.sort(([, a], [, b]) => compareStamps(a.stamp, b.stamp));
    for (const [key, record] of writes) this.add(edit, key, record, resetAt);

    for (const key of namesOf('draft', keys)) this.draft(edit, key);
    for (const key of namesOf('sent', keys))
      if (!outbox.byKey.has(key) && records.get('sent', key)) records.delete('sent', key);
  }

  private draft(edit: LogEdit<T>, key: string): void {
    const { records, outbox, ended, drafts } = this.parts;
    const [stored, create] = [records.get('draft', key), outbox.byKey.get(key)];
    if (!stored) return;
    if (create) return drafts.show(edit, create, stored);
    const isRefused = !!(records.get('write', key) as StoredEnd | undefined)?.error;
    if (!isRefused) drafts.carryOver(edit, stored, ended.successorOf(stored.id) ?? stored.id);
    drafts.delete(key);
  }

  private detachBefore(edit: LogEdit<T>, resetAt: Stamp | undefined): void {
    const { outbox, queues } = this.parts;
    for (const { write } of outbox.byKey.values())
      if (compareStamps(write.stamp, resetAt) < 0) queues.detachOne(edit, write);
  }

  private add(
    edit: LogEdit<T>,
    key: string,
    record: StoredWrite,
    resetAt: Stamp | undefined,
  ): void {
    const { context, queues, outbox, ended, optimistic } = this.parts;
    const { log } = edit;
    // A tab that was behind has retried a create whose retry had ended already.
    const isRepeat = ended.has(key);
    if (isRepeat) ended.receive(key, undefined, resetAt);
    const write = writeOf(log, record, ended.idOf(record));
    if (compareStamps(record.stamp, resetAt) < 0) write.pending = undefined;
    else if (write.pending && !optimistic) write.pending = { ...write.pending, hidden: true };
    log.clock.observe(record.stamp);
    outbox.add({ key, write, record, isOwn: false, isRepeat });
    queues.add(edit, write);
    context.progress.failures.errors.delete(`${write.id}`);
  }

  /** The rows that the answer brought are in this same commit. */
  private end(
    commit: Commit,
    key: string,
    end: StoredEnd | undefined,
    resetAt: Stamp | undefined,
  ): void {
    const { context, queues, outbox, ended, drafts } = this.parts;
    const { feed, setup } = context.link;
    const edit = commit.edit(feed);
    const entry = outbox.byKey.get(key);
    const isNew = !ended.has(key);
    const failure = ended.receive(key, end, resetAt);
    if (end) edit.log.clock.observe(end.ended);
    if (!entry) {
      if (isNew && end?.successor !== undefined) this.followUnseen(edit, end.id, end.successor);
      return;
    }

    const { write } = entry;
    const { operation, id: former } = write;
    const error = failure?.error ?? (end?.error && restoredError(end.error, setup.state));
    this.parts.answered(entry);
    queues.remove(edit, write);
    if (operation === 'create' && error) edit.settleTemporaryId(former, null);
    else if (operation === 'create') {
      const id = end?.successor ?? former;
      if (entry.draft && write.pending) drafts.carryOver(edit, entry.draft, id);
      queues.followId(edit, write, id);
      if (write.pending) edit.rename(former, id);
    } else if (operation === 'destroy' && !error) edit.removed.push(former);
    if (failure && entry.isOwn) commit.setFields(feed, { error });
    edit.afterwards.push(() => context.lists?.invalidate(false));
    // Later, since a dispatch must not end inside the action that brings the records.
    queueMicrotask(() => (error ? write.outcome.fail(error) : write.outcome.succeed()));
  }

  /** A create that this tab never saw pending, as after a reload. */
  private followUnseen(edit: LogEdit<T>, former: EntityId, id: EntityId | null): void {
    const { temporaryIds, successors } = edit.log;
    if (!isTemporaryId(former)) return;
    if (id !== null) this.parts.queues.followId(edit, { id: former }, id);
    // A refusal says nothing against the retry that followed it.
    const isRetried = temporaryIds.has(`${former}`) || successors.get(`${former}`) != null;
    if (!isRetried) successors.set(`${former}`, id);
  }
}
