import { inject } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import {
  Commit,
  Fields,
  isTemporaryId,
  LogEdit,
  randomUuid,
  StateLog,
  StorageListener,
} from 'ngxs-entities/internals';
import { Failure } from '../failures';
import { RetryPolicy } from '../options';
import { injectReturns } from '../page-returns';
import { Rechecks } from '../rechecks';
import { Sender } from '../sender';
import { Progress, SERVER, SyncContext, Write } from '../sync-context';
import { SyncError } from '../sync-error';
import { progressOf } from '../sync-selectors';
import { SESSIONS } from '../sync-session';
import { WriteQueues } from '../write-queues';
import { admitWrite } from './admit-write';
import { Attempts } from './attempts';
import { setupError } from './check-setup';
import { Courier } from './courier';
import { Drafts } from './drafts';
import { EndedWrites, storedError } from './ended-writes';
import { fixRequest } from './fix-request';
import { HoldUp } from './hold-ups';
import { Leases } from './leases';
import { Obstacles } from './obstacles';
import { Entry, Outbox } from './outbox';
import { Pause } from './pause';
import { Receiver } from './receiver';
import { namesOf, Records, StoredEnd } from './records';
import { enteredFields, recordOf } from './store-write';
import { StoredLists } from './stored-lists';
import { StoredRechecks } from './stored-rechecks';
import { Timers } from './timers';

interface SyncParts<T> {
  readonly context: SyncContext<T>;
  readonly queues: WriteQueues<T>;
  readonly sender: Sender<T>;
  readonly rechecks: Rechecks<T>;
  readonly retry: RetryPolicy;
  readonly optimistic: boolean;
}

/** What `offline` adds to the sync of one state: its pending writes are stored, and shared by all tabs. */
export class Offline<T> implements StorageListener {
  readonly outbox: Outbox<T>;
  readonly ended: EndedWrites<T>;
  readonly lists: StoredLists<T>;
  readonly rechecks: StoredRechecks<T>;
  private readonly sessions = inject(SESSIONS);
  private readonly context: SyncContext<T>;
  private readonly sender: Sender<T>;
  private readonly records: Records<T>;
  private readonly drafts: Drafts<T>;
  private readonly leases: Leases<T>;
  private readonly pause: Pause;
  private readonly courier: Courier<T>;
  private readonly receiver: Receiver<T>;
  private readonly publish: (progress: Progress<unknown>) => void;
  private reported?: string;

  constructor({ context, queues, sender, rechecks, retry, optimistic }: SyncParts<T>) {
    const { link, progress } = context;
    const log = link.state;
    const timers = new Timers();
    const obstacles = new Obstacles(log, () => this.neighbours());
    const records = (this.records = new Records(log));
    const outbox = (this.outbox = new Outbox(log, progress));
    const ended = (this.ended = new EndedWrites(log, records, progress.failures));
    const drafts = (this.drafts = new Drafts(outbox, records));
    const wake = (): void => this.courier.wake();
    this.context = context;
    this.sender = sender;
    this.publish = progressOf.injectSetter(link.setup.stateClass);
    this.lists = new StoredLists(context, records);
    this.rechecks = new StoredRechecks(link.log, records, rechecks, timers, wake);
    this.pause = new Pause(retry, timers, wake);
    this.leases = new Leases(log, records, (entry) =>
      fixRequest(log, entry, (id) => obstacles.successorOf(id)),
    );
    this.courier = new Courier({
      outbox,
      obstacles,
      timers,
      pause: this.pause,
      attempts: new Attempts(sender, this.leases, timers),
      awaitsVersion: (key) => !!log.version && this.rechecks.has(key),
      reasonChanged: () => this.showReason(),
    });
    const answered = (entry: Entry<T>): void => {
      this.forget(entry);
      sender.abort(entry.write);
    };
    this.receiver = new Receiver({
      context,
      queues,
      optimistic,
      records,
      outbox,
      ended,
      drafts,
      answered,
    });
    injectReturns().subscribe((event) => {
      const isHeld =
        event === 'online' ? this.pause.reason === 'unauthorized' : this.pause.isStrict;
      if (!isHeld) this.resume();
    });
  }

  /** Writes that wait for those of another state are held up by whatever holds those. */
  get reason(): HoldUp | undefined {
    if (this.pause.reason || !this.courier.blocked.size) return this.pause.reason;
    return this.neighbours().find(({ pause }) => pause.reason)?.pause.reason;
  }

  /** Runs whenever an injector has started any state's sync. */
  start(): void {
    const { link } = this.context;
    const error = setupError(link);
    if (error && error.message !== this.reported) link.log.report(error);
    this.reported = error?.message;

    const { storage } = link.state;
    if (this.outbox.isLoaded || !storage?.isLoaded) return;
    const restore = (commit: Commit): void => this.received(commit, [...storage.records.keys()]);
    link.act('hydrate', undefined, () => link.log.commit({ origin: { kind: 'storage' } }, restore));
  }

  admit<W extends Omit<Write<T>, 'outcome'>>(write: W): W {
    const isStored = (parent: StateLog<Fields>): boolean =>
      this.neighbours().some(({ outbox }) => outbox.log.setup === parent.setup);
    return admitWrite(this.context, write, isStored);
  }

  /** Stores a new write, with the commit that shows it. */
  store(write: Write<T>): void {
    const { log } = this.outbox;
    const retryKey = write.operation === 'create' ? this.ended.retryKeyFor(write.id) : undefined;
    const isRepeat = !!retryKey && !this.records.get('write', retryKey);
    const [key, stamp] = [isRepeat ? retryKey : randomUuid(), log.clock.next()];
    const record = recordOf(log, write, stamp);
    write.stamp = stamp;
    this.records.set('write', key, record);
    this.outbox.add({ key, write, record, isOwn: true, isRepeat });
  }

  /** It is this write's turn in its row. */
  send(write: Write<T>): void {
    const entry = this.outbox.of(write);
    if (entry) this.courier.offer(entry);
  }

  sendMore(): void {
    this.courier.pump();
  }

  /** @param id The server's id for the row. */
  confirmed(write: Write<T>, id: EntityId): void {
    this.settle(write, id === write.id ? undefined : { successor: id });
  }

  refused(write: Write<T>, error: SyncError, refusal?: Failure<T>): void {
    const { version = 1 } = this.outbox.log.storage ?? {};
    const record = this.outbox.of(write)?.record;
    const end = {
      error: storedError(error),
      ...(write.operation === 'create' && isTemporaryId(write.id) && { successor: null }),
      ...(record &&
        refusal && { refused: { ...record, ...enteredFields(write, refusal, version) } }),
    };
    this.settle(write, end, refusal);
  }

  resume(): void {
    const before = this.pause.reason;
    this.pause.lift();
    this.courier.wake();
    this.rechecks.readAll();
    if (this.pause.reason !== before) this.showReason();
  }

  received(commit: Commit, keys: readonly string[]): void {
    const { link, progress } = this.context;
    const isLoad = !this.outbox.isLoaded;
    this.outbox.isLoaded = true;
    this.receiver.receive(commit, keys);
    this.lists.receive(namesOf('list', keys), this.records.get('reset'));
    for (const name of namesOf('recheck', keys)) this.rechecks.follow(name);
    if (keys.length) commit.setFields(link.feed, {});
    commit.edit(link.feed).afterwards.push(() => {
      this.publish(progress as Progress<unknown>);
      this.sender.sendDue();
      if (namesOf('recheck', keys).length) this.courier.wake();
      if (!isLoad) return;
      this.rechecks.readAll();
      for (const { courier } of this.neighbours()) courier.wake();
    });
  }

  /** Hears of each commit to the state. */
  follow(edit: LogEdit<T>): void {
    if (edit.ended === 'wipe') return this.clear();
    // The `Reset` that follows a wipe must store nothing.
    if (!edit.ended || edit.origin?.kind === 'storage') return this.drafts.store(edit);
    this.records.set('reset', '', edit.log.clock.next());
    this.ended.dismissAll();
    this.lists.deleteAll();
    this.rechecks.deleteAll();
  }

  leaving(): void {
    for (const entry of this.courier.active.keys()) this.leases.release(entry);
  }

  /** The injector is going. The writes stay stored. */
  end(): void {
    this.leaving();
    this.clear();
  }

  private neighbours(): Offline<unknown>[] {
    return this.sessions.all().flatMap(({ context }) => context.offline ?? []);
  }

  private settle(write: Write<T>, end: Partial<StoredEnd> | undefined, refusal?: Failure<T>): void {
    const entry = this.outbox.of(write);
    if (!entry) return;
    const { key } = entry;
    const { clock } = this.outbox.log;
    if (end) this.ended.store(key, { ended: clock.next(), id: write.id, ...end }, refusal);
    else this.records.delete('write', key);
    this.records.delete('sent', key);
    this.drafts.delete(key);
    this.forget(entry);
  }

  private forget(entry: Entry<T>): void {
    this.outbox.delete(entry);
    this.courier.forget(entry);
    if (this.outbox.byKey.size) this.pause.noteAnswer();
    else this.pause.clear();
  }

  private clear(): void {
    for (const part of [
      this.outbox,
      this.pause,
      this.courier,
      this.ended,
      this.lists,
      this.rechecks,
    ])
      part.clear();
  }

  private showReason(): void {
    const { link } = this.context;
    link.act('wait', { reason: this.pause.reason }, () => link.commit(SERVER, () => ({})));
  }
}
