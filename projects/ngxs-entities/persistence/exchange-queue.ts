import { Replica } from './replica';
import { exchange, Exchange } from './storage/exchange';

export interface WaitingExchange extends Exchange {
  readonly replica: Replica;
  done(isMade: boolean): void;
}

/** The exchanges that wait for their turn on a database. Each is answered once. */
export class ExchangeQueue {
  private readonly waiting = new Set<WaitingExchange>();

  add(replica: Replica, request: Exchange): Promise<boolean> {
    return new Promise((done) => this.waiting.add({ ...request, replica, done }));
  }

  of(replicas: readonly Replica[]): WaitingExchange[] {
    return [...this.waiting].filter(({ replica }) => replicas.includes(replica));
  }

  /**
   * Makes those of these exchanges that have not been refused meanwhile. One that fails for want of
   * the connection waits for the next.
   */
  async run(
    db: IDBDatabase,
    exchanges: readonly WaitingExchange[],
    isConnected: () => boolean,
  ): Promise<void> {
    await Promise.all(
      exchanges
        .filter((one) => this.waiting.delete(one))
        .map((one) =>
          exchange(db, one.replica.stores, one).then(
            () => one.done(true),
            () => (isConnected() ? one.done(false) : this.waiting.add(one)),
          ),
        ),
    );
  }

  refuse(isOutOfUse: (replica: Replica) => boolean): void {
    for (const one of this.waiting) {
      if (!isOutOfUse(one.replica)) continue;
      this.waiting.delete(one);
      one.done(false);
    }
  }
}
