import { inject, NgZone } from '@angular/core';
import { EntityStateError } from 'ngxs-entities';
import { failure, LOG } from 'ngxs-entities/internals';
import { Backoff } from './backoff';
import { Compactor } from './compactor';
import { Connection } from './connection';
import { ExchangeQueue, WaitingExchange } from './exchange-queue';
import { PageEvents } from './page-events';
import { Pause } from './pause';
import { FROM_STORAGE, Replica } from './replica';
import { DeadBlobs } from './storage/blobs';
import { Exchange } from './storage/exchange';
import { asStorageFailure, isFinal } from './storage/failures';
import { readTogether } from './storage/read-together';
import { write } from './storage/write';

/** The milliseconds between the writes of a stream of changes, which is about a frame. */
const BETWEEN_WRITES = 15;

type AnyReplica = Replica<unknown>;

interface Member {
  readonly compactor: Compactor;
  /** Resets the state, whose stored data somebody has deleted. */
  readonly deleted: (time?: number) => void;
  /** The connection on which the state's version and generation were checked. */
  checkedOn?: IDBDatabase;
}

/** Keeps the states that share one database in step with it, so that they are saved and read together. */
export class Database {
  readonly members = new Map<AnyReplica, Member>();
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
        for (const replica of this.active())
          replica.setFailure(failure('STORAGE_BLOCKED', message, replica.target.state));
        this.isBlocked = true;
        this.refuseExchanges();
      },
      closing: () => this.flushNow(),
      lost: () => this.catchUp(),
      deleted: () => this.members.forEach(({ deleted }) => deleted()),
    });
    this.page = new PageEvents(name, {
      hidden: () => this.flushNow(),
      leaving: () => this.active().forEach(({ state }) => state.storageListener?.leaving?.()),
      isSaving: () => this.active().some(({ unsaved }) => !unsaved.isEmpty),
      behind: () => this.catchUp(),
      wiped: ({ name, time }) => {
        for (const [{ target, feed }, { deleted }] of this.members)
          if (
            target.name === name &&
            !this.log.clock.isWiped({ time, tab: 0 }, feed.setup.stateClass)
          )
            deleted(time);
      },
    });
  }

  join(replica: AnyReplica, deleted: Member['deleted']): void {
    this.members.set(replica, {
      deleted,
      compactor: new Compactor(replica, () => this.connectionOf(replica)),
    });
    this.wake();
  }

  leave(replica: AnyReplica): void {
    replica.state.storageListener?.leaving?.();
    this.flushNow();
    this.members.get(replica)?.compactor.cancel();
    this.members.delete(replica);
    this.refuseExchanges();
    if (this.members.size) return;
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
  exchange(replica: AnyReplica, request: Exchange): Promise<boolean> {
    const outcome = this.exchanges.add(replica, request);
    this.refuseExchanges();
    this.wake();
    return outcome;
  }

  /** Starts a write without waiting for the one under way, or for the time of a retry. */
  private flushNow(): void {
    const { db } = this.connection;
    const due = this.active().filter(({ unsaved }) => unsaved.isDue);
    if (
      db &&
      due.length &&
      due.every((one) => one.revision !== undefined && this.connectionOf(one))
    )
      this.zone.runOutsideAngular(() => this.push(db, due).catch((cause) => this.fail(cause)));
  }

  private active(): AnyReplica[] {
    return [...this.members.keys()].filter((one) => !one.isPaused && !one.hasFailedForGood);
  }

  private connectionOf(replica: AnyReplica): IDBDatabase | undefined {
    const { db } = this.connection;
    return this.members.get(replica)?.checkedOn === db ? db : undefined;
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
    const active = this.active();
    const { db } = this.connection;
    const { isWaiting } = this.backoff;
    this.refuseExchanges();
    if (!active.length) return undefined;
    if (!db || !active.every((one) => this.connectionOf(one)))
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
    active: AnyReplica[],
    due: AnyReplica[],
    exchanges: WaitingExchange[],
  ): Promise<void> {
    if (due.length) await this.push(db, due);
    if (this.behind && db === this.connection.db) await this.pull(db, active);
    if (exchanges.length && db === this.connection.db && !this.backoff.isWaiting)
      await this.exchanges.run(db, exchanges);
  }

  private refuseExchanges(): void {
    const isDown = this.isBlocked || this.backoff.isWaiting;
    this.exchanges.refuse((one) => isDown || one.hasFailedForGood || !this.members.has(one));
  }

  private async open(replicas: AnyReplica[]): Promise<void> {
    // A page that closes while the database is opened again must not lose what was due.
    this.flushNow();
    const opened = await this.connection
      .open(replicas.map(({ target }) => target))
      .finally(() => (this.isBlocked = false));
    if (!opened) return;
    this.behind = true;
    for (const replica of replicas) {
      const member = this.members.get(replica);
      const refusal = opened.refused.get(replica.target);
      const { generation } = opened.header.states.get(replica.target.name) ?? {};
      if (!member) continue;
      if (refusal) replica.setFailure(refusal);
      else if (!replica.meet(generation)) member.deleted();
      else member.checkedOn = opened.db;
    }
  }

  private async pull(db: IDBDatabase, replicas: AnyReplica[]): Promise<void> {
    this.behind = false;
    const sessions = replicas.map(({ unsaved }) => unsaved);
    const isLoad = replicas.some(({ revision }) => revision === undefined);
    const all = await readTogether(db, replicas);
    const receive = (): void => {
      const current = replicas.filter(
        (one, at) => this.members.has(one) && one.unsaved === sessions[at],
      );
      this.log.commit(
        { origin: { kind: isLoad ? 'storage' : 'tab', detail: FROM_STORAGE } },
        (commit) => {
          for (const replica of current) replica.receive(commit, all[replicas.indexOf(replica)]);
        },
      );
      this.succeed(current.filter(({ unsaved }) => isLoad || unsaved.isEmpty));
    };

    const first = replicas.find(({ revision }, at) => all[at].revision !== revision);
    if (!first) return this.succeed(replicas.filter(({ unsaved }) => unsaved.isEmpty));
    await new Promise<void>((done) =>
      this.log.act(first.feed, isLoad ? 'hydrate' : 'receive', undefined, receive, done),
    );
  }

  private async push(db: IDBDatabase, replicas: AnyReplica[]): Promise<void> {
    const sessions = replicas.map(({ unsaved }) => unsaved);
    const flushes = replicas.map(({ unsaved, stores }) => unsaved.take(stores));
    try {
      const written = await write(db, flushes, this.dead);
      if (written.some(({ revisions }) => revisions.length))
        this.page.announceWrite({ atOnce: flushes.some(({ records }) => records.length) });
      // Changes that come faster than they are saved are a stream, which is cheaper in larger writes.
      if (sessions.some(({ isDue }) => isDue) && this.members.size) this.pause.start();
      this.backoff.reset();
      replicas.forEach((replica, at) => {
        if (replica.unsaved !== sessions[at]) return;
        if (replica.settle(flushes[at], written[at])) this.catchUp();
        this.members.get(replica)?.compactor.schedule();
      });
    } catch (cause) {
      const isExplained = await this.dead.probe(flushes);
      sessions.forEach((unsaved, at) => unsaved.restore(flushes[at]));
      if (!isExplained) throw cause;
      this.wake();
    }
  }

  private succeed(replicas: AnyReplica[]): void {
    for (const replica of replicas) {
      replica.setFailure(undefined);
      this.zone.runOutsideAngular(() => this.members.get(replica)?.compactor.schedule());
    }
  }

  private fail(cause: unknown): void {
    let error: EntityStateError | undefined;
    for (const replica of this.active()) {
      error = asStorageFailure(cause, replica.target.state);
      replica.setFailure(error);
      // Compacting may make room.
      if (error.code === 'STORAGE_FULL' && replica.waste > 0)
        this.members.get(replica)?.compactor.schedule(true);
    }
    if (!error || isFinal(error)) return;
    // The connection itself may be what broke, so the retry starts with a new one.
    if (error.code !== 'STORAGE_FULL') this.connection.close();
    this.behind = true;
    this.backoff.wait();
  }
}
