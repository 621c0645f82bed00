import { inject, NgZone } from '@angular/core';
import { EntityStateError } from 'ngxs-entities';
import { CLOCK } from 'ngxs-entities/internals';
import { Compactor } from './compactor';
import { WipeMessage } from './page-events';
import { Replica } from './replica';
import { asStorageFailure } from './storage/failures';
import { Opened } from './storage/open';

/** Resets a state whose stored data somebody has deleted, at this time if that is known. */
export type OnDeleted = (time?: number) => void;

interface Member {
  readonly compactor: Compactor;
  readonly deleted: OnDeleted;
  /** The connection on which the state's version and generation were checked. */
  checkedOn?: IDBDatabase;
}

/** The states that share one database, and what its fortunes mean for each. */
export class Members {
  private readonly members = new Map<Replica, Member>();
  private readonly clock = inject(CLOCK);
  private readonly zone = inject(NgZone);

  constructor(private readonly connected: () => IDBDatabase | undefined) {}

  get isEmpty(): boolean {
    return !this.members.size;
  }

  has(replica: Replica): boolean {
    return this.members.has(replica);
  }

  hasName(name: string): boolean {
    return [...this.members.keys()].some(({ target }) => target.name === name);
  }

  /** Those that are to be read and written. */
  active(): Replica[] {
    return [...this.members.keys()].filter((one) => !one.isPaused && !one.hasFailedForGood);
  }

  add(replica: Replica, deleted: OnDeleted): void {
    const compactor = new Compactor(replica, () => this.connectionOf(replica));
    this.members.set(replica, { deleted, compactor });
  }

  delete(replica: Replica): void {
    this.members.get(replica)?.compactor.cancel();
    this.members.delete(replica);
  }

  /** The connection, if this state has been admitted to it. */
  connectionOf(replica: Replica): IDBDatabase | undefined {
    const db = this.connected();
    return this.members.get(replica)?.checkedOn === db ? db : undefined;
  }

  /** Lets a state use a new connection, unless its data there is refused or is not what it knew. */
  admit(replica: Replica, { db, header, refused }: Opened): void {
    const member = this.members.get(replica);
    if (!member) return;
    const refusal = refused.get(replica.target);
    if (refusal) replica.setFailure(refusal);
    else if (replica.meet(header.states.get(replica.target.name)?.generation))
      member.checkedOn = db;
    else member.deleted();
  }

  databaseDeleted(): void {
    this.members.forEach(({ deleted }) => deleted());
  }

  stateDeleted({ name, time }: WipeMessage): void {
    for (const [{ target, feed }, { deleted }] of this.members)
      if (target.name === name && !this.clock.isWiped({ time, tab: 0 }, feed.setup.stateClass))
        deleted(time);
  }

  /** Call it when a state has been read or written. */
  considerCompaction(replica: Replica): void {
    this.zone.runOutsideAngular(() => this.members.get(replica)?.compactor.schedule());
  }

  /** Fails every active state. Returns the error of one, if there was any. */
  fail(cause: unknown): EntityStateError | undefined {
    let error: EntityStateError | undefined;
    for (const replica of this.active()) {
      error = asStorageFailure(cause, replica.target.state);
      replica.setFailure(error);
      // Compacting may make room.
      if (error.code === 'STORAGE_FULL' && replica.waste > 0)
        this.members.get(replica)?.compactor.schedule(true);
    }
    return error;
  }
}
