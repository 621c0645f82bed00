import type { RxStomp } from '@stomp/rx-stomp';
import { type Frame, privateQueue } from './frames';

type Client = RxStomp['stompClient'];

/** How many receipt timeouts of silence make a link renew its bindings. */
const SILENT_TIMEOUTS = 3;

/** The receipt that confirms a renewal. */
export const RENEWED = 'renewed';

interface Subscriber {
  readonly receiptTimeout: number;
  receive(frame: Frame): void;
  /** The broker has not confirmed a renewal in time. */
  stalled(): void;
}

/**
 * Binds one connection's queue to the exchange. With one queue for all patterns, the broker keeps
 * the order and sends each message once.
 *
 * RabbitMQ tells nobody when an exchange or a binding is deleted. So after a silence the queue is
 * bound again, which restores what is missing, or fails if the exchange is still gone.
 */
export class Bindings {
  private readonly queue: Record<string, string>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isSilent = true;

  constructor(
    private readonly client: Client,
    connectionName: string,
    private readonly destinations: readonly string[],
    private readonly subscriber: Subscriber,
  ) {
    this.queue = privateQueue(connectionName);
  }

  bind(receipt: string): void {
    const last = this.destinations.at(-1);
    // The broker takes frames in order, so a receipt for the last one stands for all.
    for (const destination of this.destinations) {
      this.subscribe(destination, destination === last ? { receipt } : {});
    }
  }

  /** The broker has confirmed the bindings. */
  watch(): void {
    this.isSilent = true;
    this.after(SILENT_TIMEOUTS, () => (this.isSilent ? this.renew() : this.watch()));
  }

  end(): void {
    clearTimeout(this.timer);
  }

  /** A binding outlives the subscription that made it, so each of these ends at once. */
  private renew(): void {
    const last = this.destinations.at(-1);
    for (const destination of this.destinations) {
      this.subscribe(destination, { id: RENEWED });
      // The client's own `unsubscribe` would drop a message that is on its way.
      const receipt = destination === last ? `receipt:${RENEWED}\n` : '';
      this.client.webSocket?.send(`UNSUBSCRIBE\nid:${RENEWED}\n${receipt}\n\0`);
    }
    this.after(1, this.subscriber.stalled);
  }

  private subscribe(destination: string, headers: Record<string, string>): void {
    const receive = (frame: Frame): void => {
      this.isSilent = false;
      this.subscriber.receive(frame);
    };
    this.client.subscribe(destination, receive, { ...this.queue, ...headers });
  }

  private after(timeouts: number, work: () => void): void {
    this.end();
    this.timer = setTimeout(work, Math.min(timeouts * this.subscriber.receiptTimeout, 2 ** 31 - 1));
  }
}
