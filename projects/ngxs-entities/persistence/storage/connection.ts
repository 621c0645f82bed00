import { IDBPDatabase } from 'idb';
import { Target } from './migrate';
import { openStorage } from './open';

/** A request that waits behind another tab's gets no `blocked` event, so we go by the clock. */
const BLOCKED_AFTER = 5000;

export interface ConnectionEvents {
  /** Awaited before each attempt to open. */
  ready(): Promise<unknown> | undefined;
  /** Opening takes long. It may still succeed. */
  blocked(): void;
  /** The last moment to start a transaction, before another tab migrates. */
  closing(): void;
  lost(): void;
  /** The data was deleted, by any tab or by the user. */
  deleted(): void;
}

/** The hold on a database. It gives way to other tabs, and can be opened again. */
export class Connection {
  db: IDBPDatabase | undefined;
  private generation: string | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private ended = false;

  constructor(
    private readonly name: string,
    private readonly target: Target,
    private readonly events: ConnectionEvents,
  ) {}

  /** Sets `db`, unless the connection ends first. */
  async open(): Promise<void> {
    this.timer = setTimeout(() => this.events.blocked(), BLOCKED_AFTER);
    try {
      await this.events.ready();
      if (this.ended) return;
      const { db, generation } = await openStorage(this.name, this.target, () =>
        clearTimeout(this.timer),
      );
      if (!this.ended && generation === (this.generation ??= generation)) return this.hold(db);
      db.close();
      if (!this.ended) this.events.deleted();
    } finally {
      clearTimeout(this.timer);
    }
  }

  /** Transactions that have started still commit. */
  close(): void {
    this.db?.close();
    this.db = undefined;
  }

  end(): void {
    this.ended = true;
    clearTimeout(this.timer);
    this.close();
  }

  private hold(db: IDBPDatabase): void {
    this.db = db;
    const lose = (): void => {
      if (this.db !== db) return;
      this.close();
      this.events.lost();
    };
    db.addEventListener('close', lose);
    db.addEventListener('versionchange', ({ newVersion }) => {
      if (newVersion === null) return this.events.deleted();
      this.events.closing();
      lose();
    });
  }
}
