import { IDBPDatabase } from 'idb';
import { EntityStateError } from 'ngxs-entities';
import { EntityLink, failure, Model } from 'ngxs-entities/internals';
import { PersistenceStatus } from './selectors';
import { EarlyEdits } from './state/early-edits';
import { hydrate, Rules } from './state/hydrate';
import { Ledger } from './state/ledger';
import { mergeNews } from './state/merge-news';
import { Connection } from './storage/connection';
import { failureFrom } from './storage/failures';
import { ROWS } from './storage/format';
import { Target } from './storage/migrate';
import { readAll, readNews } from './storage/read';
import { write } from './storage/write';
import { Trouble } from './trouble';

/** What a replica needs of the feature that runs it. */
export interface Host<T> extends Rules<T> {
  readonly link: EntityLink<T>;
  readonly name: string;
  readonly target: Target;
  statusChanged(): void;
  tellOtherTabs(): void;
  deleted(): void;
}

/**
 * One tab's copy of the stored data, from its load until it is wiped or the feature ends.
 * The database decides the order of all writes; a tab only writes its changes and reads others'.
 */
export class Replica<T> {
  /** Missing until the stored data is loaded, where `early` takes its place. */
  ledger: Ledger<T> | undefined;
  early: EarlyEdits<T> | undefined;
  private readonly connection: Connection;
  private readonly trouble: Trouble;
  /** The state holds every write up to this revision, and those in `own`. */
  private revision = 0;
  private readonly own = new Set<number>();
  /** The ledger's clock at the last write that is not known to have failed. */
  private sent = 0;
  private behind = false;
  private running = false;
  private ended = false;

  /** @param baseline What differs from this model counts as an edit. */
  constructor(
    private readonly host: Host<T>,
    baseline: Model<T>,
    ready: () => Promise<unknown> | undefined,
  ) {
    const { state } = host.setup;
    this.early = new EarlyEdits(baseline, host.fields, state);
    this.trouble = new Trouble(state, host.report, () => this.wake());
    this.connection = new Connection(host.name, host.target, {
      ready,
      blocked: () => {
        const message = 'The database does not open. Another tab may be holding it';
        this.setFailure(failure('STORAGE_BLOCKED', message, state));
      },
      closing: () => this.flushNow(),
      lost: () => this.catchUp(),
      deleted: () => host.deleted(),
    });
  }

  get status(): PersistenceStatus {
    if (this.trouble.failure) return 'failed';
    if (!this.ledger) return 'loading';
    return this.ledger.isSaved ? 'saved' : 'saving';
  }

  changed(): void {
    if (this.trouble.isFinal) return;
    (this.ledger ?? this.early)?.collect(this.host.link.confirmed());
    this.host.statusChanged();
    if (!this.ledger || this.ledger.clock > this.sent) this.wake();
  }

  /** Another tab may have written. */
  catchUp(): void {
    this.behind = true;
    this.wake();
  }

  /** Starts a write without waiting for the one under way, or for the time of a retry. */
  flushNow(): void {
    const { db } = this.connection;
    if (db && this.ledger && this.ledger.clock > this.sent)
      this.push(db, this.ledger).catch((cause) => this.fail(cause));
  }

  end(): void {
    this.ended = true;
    this.trouble.end();
    this.connection.end();
  }

  private wake(): void {
    if (this.running) return;
    this.running = true;
    // Later, so that the changes of one task share a write.
    queueMicrotask(async () => {
      try {
        for (let work = this.step(); work; work = this.step()) await work;
      } catch (cause) {
        this.fail(cause);
      } finally {
        this.running = false;
      }
    });
  }

  /** Starts what is due, if anything is. */
  private step(): Promise<void> | undefined {
    const { ledger, trouble } = this;
    const { db } = this.connection;
    if (this.ended || trouble.isFinal) return undefined;
    if (!db || !ledger)
      return trouble.isWaiting ? undefined : db ? this.load(db) : this.connection.open();
    const pull = (): Promise<void> | undefined =>
      this.behind && db === this.connection.db ? this.pull(db, ledger) : undefined;
    // Both in each turn, so that a stream of either kind cannot starve the other.
    return ledger.clock > this.sent && !trouble.isWaiting
      ? this.push(db, ledger).then(pull)
      : pull();
  }

  private async load(db: IDBPDatabase): Promise<void> {
    const snapshot = await readAll(db);
    if (this.ended) return;
    this.revision = snapshot.revision;
    this.host.link.writeBeneath({ kind: 'storage' }, (model) => {
      this.ledger = hydrate(model, snapshot, this.early as EarlyEdits<T>, this.host);
      this.early = undefined;
      return this.ledger.model;
    });
    this.setFailure(undefined);
  }

  private async push(db: IDBPDatabase, ledger: Ledger<T>): Promise<void> {
    const flush = ledger.flush();
    const clock = (this.sent = ledger.clock);
    const { revision, refused } = await write(db, flush, this.revision);
    ledger.settle(clock, refused);
    if (revision) {
      if (revision === this.revision + 1) this.revision = revision;
      else {
        this.own.add(revision);
        this.catchUp();
      }
      this.host.tellOtherTabs();
    }
    if (!refused.length) return this.setFailure(undefined);

    const [{ store, key, cause }] = refused;
    const id = store === ROWS ? key : undefined;
    const message = `${store === ROWS ? 'An entity' : `The field "${key}"`} cannot be stored`;
    this.setFailure(failureFrom(cause, 'NOT_CLONEABLE', message, this.host.setup.state, id));
  }

  private async pull(db: IDBPDatabase, ledger: Ledger<T>): Promise<void> {
    this.behind = false;
    const news = await readNews(db, this.revision, this.own);
    if (this.ended) return;
    this.revision = Math.max(this.revision, news.revision);
    for (const revision of this.own) if (revision <= this.revision) this.own.delete(revision);
    if (news.complete || news.rows.length)
      this.host.link.writeBeneath({ kind: 'tab' }, (model) =>
        mergeNews(model, news, ledger, this.host),
      );
    if (ledger.isSaved) this.setFailure(undefined);
  }

  private setFailure(failure: EntityStateError | undefined): void {
    if (this.ended) return;
    this.trouble.set(failure);
    this.host.statusChanged();
  }

  private fail(cause: unknown): void {
    if (this.ended) return;
    this.trouble.retryAfter(cause);
    // The connection itself may be what broke, so the retry starts with a new one.
    if (this.trouble.failure?.code !== 'STORAGE_FULL') this.connection.close();
    if (this.ledger && !this.ledger.isSaved) this.sent = 0;
    this.behind = true;
    if (this.trouble.isFinal) this.early = undefined;
    else this.early?.updates.splice(0);
    this.host.statusChanged();
  }
}
