import { ReconnectionTimeMode, RxStomp, type RxStompConfig, RxStompState } from '@stomp/rx-stomp';
import { TopicError, type TopicMessage } from 'ngxs-entities/dispatcher';
import { bodyOf, destinationOf, type Frame, messageOf } from './frames';
import { guardNextSocket } from './guard-socket';
import { heartbeatStrategy } from './heartbeat-strategy';
import { Outbox, type Outgoing } from './outbox';
import { Stamps } from './stamps';

const SUBSCRIBED = 'subscribed';
const PROBED = 'probed';

/** `'connected'` means that the broker has also confirmed the subscriptions, and still answers. */
export type StompStatus = 'connecting' | 'connected' | 'disconnected';

/** The application's side of a link. */
export interface LinkHost {
  readonly exchange: string;
  readonly patterns: readonly string[];
  readonly receiptTimeout: number;
  receive(message: TopicMessage): void;
  setStatus(status: StompStatus): void;
  /** Connected, after a time in which messages may have been missed. */
  reconnected(): void;
  report(error: unknown): void;
}

/** One client's connection to a topic exchange, over however many sockets that takes. */
export class BrokerLink {
  private readonly stomp = new RxStomp();
  private readonly stamps = new Stamps();
  private readonly destinations: string[] = [];
  private readonly outbox: Outbox;
  private phase: 'away' | 'subscribing' | 'subscribed' = 'away';
  private subscribeTimer: ReturnType<typeof setTimeout> | undefined;
  private attempts = 0;
  private closed = false;

  constructor(private readonly host: LinkHost) {
    this.outbox = new Outbox(host.receiptTimeout, host.report);
    for (const pattern of new Set(host.patterns)) {
      this.guarded(() => this.destinations.push(destinationOf(host.exchange, pattern)));
    }
  }

  open(config: RxStompConfig): void {
    const { stomp, host } = this;
    stomp.configure({
      reconnectDelay: 1000,
      maxReconnectDelay: 30_000,
      reconnectTimeMode: ReconnectionTimeMode.EXPONENTIAL,
      connectionTimeout: 10_000,
      // A browser can take minutes to close a socket whose other end is gone.
      discardWebsocketOnCommFailure: true,
      ...config,
      beforeConnect: async (client) => {
        if (++this.attempts === 1 && !config.heartbeatStrategy) {
          client.configure({ heartbeatStrategy: await heartbeatStrategy() });
        }
        try {
          if (!this.closed) {
            await config.beforeConnect?.(client);
          }
        } catch (error) {
          // Left to the client, this would end its retries for good.
          host.report(error);
        }
        guardNextSocket(client.stompClient, host.report);
      },
    });
    stomp.connectionState$.subscribe((state) => {
      // This is all that RabbitMQ does about an exchange that is not there.
      if (state === RxStompState.CLOSED && this.phase === 'subscribing') {
        const problem = `The connection closed while subscribing. Does '${host.exchange}' exist?`;
        host.report(new TopicError('BROKER_ERROR', problem));
      }
      this.leave();
      if (state === RxStompState.OPEN) {
        this.subscribe();
      } else {
        host.setStatus(state === RxStompState.CONNECTING ? 'connecting' : 'disconnected');
      }
    });
    stomp.unhandledReceipts$.subscribe(({ headers: { 'receipt-id': id } }) => {
      if (id === SUBSCRIBED) {
        this.resume();
      } else if (id === PROBED) {
        this.outbox.probed();
      } else {
        this.outbox.confirm(Number(id));
      }
    });
    // STOMP has a server hang up after an error. RabbitMQ may leave the socket open after it has
    // refused a login or a subscription, or cancelled one whose queue is gone.
    stomp.stompErrors$.subscribe(({ headers, body }) =>
      this.hangUp(`The broker says: ${headers['message']}. ${body}`.trim()),
    );
    stomp.unhandledFrame$.subscribe(({ command }) =>
      host.report(new TopicError('MALFORMED_MESSAGE', `Skipped a '${command}' frame.`)),
    );
    stomp.unhandledMessage$.subscribe(() =>
      host.report(new TopicError('MALFORMED_MESSAGE', 'Skipped a message for no subscription.')),
    );
    stomp.activate();
  }

  /** Sends a message, or keeps it for the next connection. Throws if it can do neither. */
  forward(message: TopicMessage): void {
    const { topic } = message;
    const destination = destinationOf(this.host.exchange, topic);
    this.outbox.add({ topic, destination, body: bodyOf(message) });
  }

  close(): void {
    this.closed = true;
    this.outbox.close();
    // A broker that has confirmed nothing may not confirm the disconnect either.
    this.stomp.deactivate({ force: this.phase === 'subscribing' }).catch(this.host.report);
  }

  private leave(): void {
    this.phase = 'away';
    clearTimeout(this.subscribeTimer);
    this.outbox.pause();
  }

  /** Gives up a connection that cannot deliver. The client then makes a new one. */
  private hangUp(problem: string): void {
    this.leave();
    this.host.setStatus('disconnected');
    this.stomp.stompClient.forceDisconnect();
    this.host.report(new TopicError('BROKER_ERROR', problem));
  }

  private subscribe(): void {
    const { receiptTimeout } = this.host;
    const problem =
      `The server sent no receipt in ${receiptTimeout} ms, and the link needs receipts. If it ` +
      `never sends any, as Spring's simple broker, take its messages with withTopicSource.`;
    this.phase = 'subscribing';
    this.subscribeTimer = setTimeout(() => this.hangUp(problem), receiptTimeout);

    // With one queue for all patterns, the broker keeps the order and sends each message once.
    // A new name each time, since the broker may not have noticed that the old connection is dead.
    const queue = {
      'x-queue-name': `stomp-subscription-${this.stamps.sender}-${this.attempts}`,
      exclusive: 'true',
      'auto-delete': 'true',
      durable: 'false',
    };
    const receive = (frame: Frame): void => this.guarded(() => this.receive(frame));
    const last = this.destinations.at(-1);
    for (const destination of this.destinations) {
      // The broker takes frames in order, so a receipt for the last one stands for all.
      const headers = destination === last ? { ...queue, receipt: SUBSCRIBED } : queue;
      this.stomp.stompClient.subscribe(destination, receive, headers);
    }
    if (!last) {
      this.probe(SUBSCRIBED);
    }
  }

  /** Asks for a receipt, with an empty transaction: that needs no permission, and routes nothing. */
  private probe(receipt: string): void {
    const client = this.stomp.stompClient;
    const { id } = client.begin();
    // The client's own `abort` takes no headers.
    client.webSocket?.send(`ABORT\ntransaction:${id}\nreceipt:${receipt}\n\n\0`);
  }

  private resume(): void {
    if (this.phase !== 'subscribing') {
      return;
    }
    this.phase = 'subscribed';
    clearTimeout(this.subscribeTimer);
    this.outbox.resume({
      send: (outgoing, sequence) => this.send(outgoing, sequence),
      probe: () => this.probe(PROBED),
      caughtUp: () => {
        this.host.setStatus('connected');
        if (this.attempts > 1) {
          this.guarded(this.host.reconnected);
        }
      },
      stalled: () =>
        this.hangUp(
          `The broker has not answered for ${this.host.receiptTimeout} ms. The network may be ` +
            'down, or the broker overloaded. Unconfirmed events will be sent again.',
        ),
    });
  }

  private send({ destination, body }: Outgoing, sequence: number): void {
    const headers = {
      'content-type': 'application/json',
      ...this.stamps.headers(sequence),
      receipt: `${sequence}`,
    };
    this.stomp.stompClient.publish({ destination, body, headers });
  }

  private receive(frame: Frame): void {
    if (!this.closed && this.stamps.isNew(frame)) {
      this.host.receive(messageOf(frame));
    }
  }

  private guarded(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.host.report(error);
    }
  }
}
