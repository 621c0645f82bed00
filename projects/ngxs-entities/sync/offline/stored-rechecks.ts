import { Log, randomUuid } from 'ngxs-entities/internals';
import { Subscription } from 'rxjs';
import { Recheck, RecheckListener, Rechecks } from '../rechecks';
import { holdUpIn } from './hold-ups';
import { LEASE } from './leases';
import { Records } from './records';
import { Timers } from './timers';

/** Stores that a row must be read again, so that an outage or a crash does not leave it in doubt for good. */
export class StoredRechecks<T> {
  /** The names of the records of each row. A name is a random part, a colon and the row's key. */
  private readonly names = new Map<string, Set<string>>();
  private timer?: Subscription;

  /** @param cleared Hears that a row is no longer in doubt. */
  constructor(
    private readonly log: Log,
    private readonly records: Records<T>,
    private readonly rechecks: Rechecks<T>,
    private readonly timers: Timers,
    private readonly cleared: () => void,
  ) {}

  has(key: string): boolean {
    return this.names.has(key);
  }

  /** Notes a read that is about to start. */
  store(recheck: Recheck): RecheckListener {
    const name = `${randomUuid()}:${recheck.id}`;
    this.records.set('recheck', name, recheck);
    this.follow(name);
    return this.listenerFor(`${recheck.id}`);
  }

  /** A record has come or gone. The tab that stored it has some time to do the read itself. */
  follow(name: string): void {
    const key = name.slice(name.indexOf(':') + 1);
    const names = this.names.get(key) ?? new Set();
    if (this.records.get('recheck', name)) this.names.set(key, names.add(name));
    else if (names.delete(name) && !names.size) this.names.delete(key);
    if (this.names.size) this.timer ??= this.timers.every(LEASE, () => this.readAll());
    else this.clear();
  }

  readAll(): void {
    for (const [key, names] of [...this.names]) {
      const recheck = this.records.get('recheck', [...names].at(-1));
      if (recheck && !this.rechecks.isUnderWay(key))
        this.rechecks.read(recheck, this.listenerFor(key));
    }
  }

  deleteAll(): void {
    for (const names of this.names.values())
      for (const name of names) this.records.delete('recheck', name);
    this.clear();
  }

  /** Forgets all, and stores nothing of that. */
  clear(): void {
    this.names.clear();
    this.timer?.unsubscribe();
    this.timer = undefined;
  }

  /** A read settles the doubts that were known when it began. */
  private listenerFor(key: string): RecheckListener {
    const known = [...(this.names.get(key) ?? [])];
    return (error) => {
      if (error && (holdUpIn(error) ?? holdUpIn(error.cause))) return;
      if (error) this.log.report(error);
      for (const name of known.filter((one) => this.names.get(key)?.has(one))) {
        this.records.delete('recheck', name);
        this.follow(name);
      }
      this.cleared();
    };
  }
}
