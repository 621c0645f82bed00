import { inject, NgZone } from '@angular/core';
import { failure, LOG } from 'ngxs-entities/internals';
import { Backoff } from './backoff';
import { Connection } from './connection';
import { ExchangeQueue, WaitingExchange } from './exchange-queue';
import { Members, OnDeleted } from './members';
import { PageEvents } from './page-events';
import { Pause } from './pause';
import { pull } from './pull';
import { Replica } from './replica';
import { DeadBlobs } from './storage/blobs';
import { Exchange } from './storage/exchange';
import { isFinal } from './storage/failures';
import { write } from './storage/write';

/** The milliseconds between the writes of a stream of changes. */
const BETWEEN_WRITES = 50;

/** Decides when the states that share one database are opened, read and saved, which is together. */
export class Database {
  readonly members = new Members(() => this.connection.db);
  readonly page: PageEvents;
  private readonly log = inject(LOG);
  private readonly zone = inject(NgZone);
  private readonly backoff = new Backoff(() => this.wake());
  private readonly pause = new Pause(BETWEEN_WRITES, () => this.wake());
  private readonly exchanges = new ExchangeQueue();
  private readonly dead = new DeadBlobs();
  private readonly connection: Connection;
  /** Whether another tab may have written. */
  private behind = false;
  private running = false;
  /** Whether the attempt to open has taken so long that it was reported. */
  private isBlocked = false;

  constructor(readonly name: string) {
    this.connection = new Connection(name, {
      blocked: () => {
        const message = 'The database does not open. Another tab may be holding it';
        for (const replica of this.members.active())
          replica.setFailure(failure('STORAGE_BLOCKED', message, replica.target.state));
        this.isBlocked = true;
        this.refuseExchanges();
      },
      closing: () => this.flushNow(),
      lost: () => this.catchUp(),
      deleted: () => this.members.databaseDeleted(),
    });
    this.page = new PageEvents(name, {
      hidden: () => this.flushNow(),
      leaving: () =>
        this.members.active().forEach(({ state }) => state.storageListener?.leaving?.()),
      frozen: () => this.connection.interrupt(),
      isSaving: () => this.members.active().some(({ unsaved }) => !unsaved.isEmpty),
      behind: () => this.catchUp(),
      wiped: (message) => this.members.stateDeleted(message),
    });
  }

  join(replica: Replica, deleted: OnDeleted): void {
    this.members.add(replica, deleted);
    this.wake();
  }

  leave(replica: Replica): void {
    replica.state.storageListener?.leaving?.();
    this.flushNow();
    this.members.delete(replica);
    this.refuseExchanges();
    if (!this.members.isEmpty) return;
    this.page.end();
    this.pause.cancel();
    this.backoff.reset();
    this.connection.close();
  }

  /** Lets go of the database, and opens it again only when `deleted` has resolved. */
  disconnect(deleted?: () => Promise<unknown>): void {
    if (deleted) this.connection.gates.add(deleted);
    this.connection.close();
    this.backoff.reset();
    this.catchUp();
  }

  /** Starts what is due after this task, so that its changes share a write. */
  wake(): void {
    if (this.running) return;
    this.running = true;
    // Outside the zone, so that no timer or transaction of ours keeps an app from becoming stable.
    this.zone.runOutsideAngular(() => Promise.resolve().then(() => this.run()));
  }

  catchUp(): void {
    this.behind = true;
    this.wake();
  }

  /** Runs after what is due now has been saved. It gives false, at once, if storage is out of use. */
  exchange(replica: Replica, request: Exchange): Promise<boolean> {
    const outcome = this.exchanges.add(replica, request);
    this.refuseExchanges();
    this.wake();
    return outcome;
  }

  /** Starts a write without waiting for the one under way, or for the time of a retry. */
  private flushNow(): void {
    const { db } = this.connection;
    const due = this.members.active().filter(({ unsaved }) => unsaved.isDue);
    if (
      db &&
      due.length &&
      due.every((one) => one.revision !== undefined && this.members.connectionOf(one))
    )
      this.zone.runOutsideAngular(() => this.push(db, due).catch((cause) => this.fail(cause)));
  }

  private async run(): Promise<void> {
    try {
      for (let work = this.step(); work; work = this.step())
        await work.catch((cause) => this.fail(cause));
    } finally {
      this.running = false;
    }
  }

  /** Starts what is due, if anything is. */
  private step(): Promise<void> | undefined {
    const active = this.members.active();
    const { db } = this.connection;
    const { isWaiting } = this.backoff;
    this.refuseExchanges();
    if (!active.length || this.page.isFrozen) return undefined;
    if (!db || !active.every((one) => this.members.connectionOf(one)))
      return isWaiting ? undefined : this.open(active);
    if (active.some(({ revision }) => revision === undefined))
      return isWaiting ? undefined : this.pull(db, active);

    const due = isWaiting ? [] : active.filter(({ unsaved }) => unsaved.isDue);
    const exchanges = this.exchanges.of(active);
    const mayWait =
      this.pause.isOn &&
      !this.page.isHidden &&
      !exchanges.length &&
      !due.some(({ records }) => records.isDue);
    const saving = mayWait ? [] : due;
    if (!saving.length && !this.behind && !exchanges.length) return undefined;
    return this.takeTurn(db, active, saving, exchanges);
  }

  /** Each kind of work in each turn, so that a stream of one cannot starve the others. */
  private async takeTurn(
    db: IDBDatabase,
    active: Replica[],
    due: Replica[],
    exchanges: WaitingExchange[],
  ): Promise<void> {
    if (due.length) await this.push(db, due);
    if (this.behind && db === this.connection.db) await this.pull(db, active);
    if (exchanges.length && db === this.connection.db && !this.backoff.isWaiting)
      await this.exchanges.run(db, exchanges, () => db === this.connection.db);
  }

  private refuseExchanges(): void {
    const isDown = this.isBlocked || this.backoff.isWaiting;
    this.exchanges.refuse((one) => isDown || one.hasFailedForGood || !this.members.has(one));
  }

  private async open(replicas: Replica[]): Promise<void> {
    // A page that closes while the database is opened again must not lose what was due.
    this.flushNow();
    const opened = await this.connection
      .open(replicas.map(({ target }) => target))
      .finally(() => (this.isBlocked = false));
    if (!opened) return;
    this.behind = true;
    for (const replica of replicas) this.members.admit(replica, opened);
  }

  private pull(db: IDBDatabase, replicas: Replica[]): Promise<void> {
    this.behind = false;
    return pull(db, replicas, this.members, this.log).catch((cause: unknown) => {
      // The next connection reads again.
      if (db === this.connection.db) throw cause;
    });
  }

  private async push(db: IDBDatabase, replicas: Replica[]): Promise<void> {
    const sessions = replicas.map(({ unsaved }) => unsaved);
    const flushes = replicas.map(({ unsaved, stores }) => unsaved.take(stores));
    try {
      const written = await write(db, flushes, this.dead);
      if (written.some(({ revisions }) => revisions.length))
        this.page.announceWrite({ atOnce: flushes.some(({ records }) => records.length) });
      // Changes that come faster than they are saved are a stream, which is cheaper in larger writes.
      if (sessions.some(({ isDue }) => isDue) && !this.members.isEmpty) this.pause.start();
      this.backoff.reset();
      replicas.forEach((replica, at) => {
        if (replica.unsaved !== sessions[at]) return;
        if (replica.settle(flushes[at], written[at])) this.catchUp();
        this.members.considerCompaction(replica);
      });
    } catch (cause) {
      const isExplained = await this.dead.probe(flushes);
      sessions.forEach((unsaved, at) => unsaved.restore(flushes[at]));
      if (!isExplained) throw cause;
      this.wake();
    }
  }

  private fail(cause: unknown): void {
    const error = this.members.fail(cause);
    if (!error || isFinal(error)) return;
    // The connection itself may be what broke, so the retry starts with a new one.
    if (error.code !== 'STORAGE_FULL') this.connection.close();
    this.behind = true;
    this.backoff.wait();
  }
}
