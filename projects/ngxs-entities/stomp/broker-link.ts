import { ReconnectionTimeMode, RxStomp, type RxStompConfig, RxStompState } from '@stomp/rx-stomp';
import { TopicError, type TopicMessage } from 'ngxs-entities/dispatcher';
import { Bindings, RENEWED } from './bindings';
import { bodyOf, destinationOf, type Frame, messageOf } from './frames';
import { guardNextSocket } from './guard-socket';
import { heartbeatStrategy } from './heartbeat-strategy';
import { Outbox, type Outgoing } from './outbox';
import { PublishCheck } from './publish-check';
import { Stamps } from './stamps';

const SUBSCRIBED = 'subscribed';
const CHECKED = 'checked';
const PROBED = 'probed';

/** `'connected'` means that the broker has confirmed that the link can deliver, and still answers. */
export type StompStatus = 'connecting' | 'connected' | 'disconnected';

/** The application's side of a link. */
export interface LinkHost {
  readonly exchange: string;
  readonly patterns: readonly string[];
  readonly forwarded: readonly string[];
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
  private readonly check: PublishCheck;
  private bindings: Bindings | undefined;
  private phase: 'away' | 'subscribing' | 'checking' | 'catching up' | 'ready' = 'away';
  /** Whether the broker has shown, on this connection, that it takes the link's events. */
  private mayPublish = false;
  private receiptTimer: ReturnType<typeof setTimeout> | undefined;
  private attempts = 0;
  private closed = false;

  constructor(private readonly host: LinkHost) {
    this.outbox = new Outbox(host.receiptTimeout, host.report);
    for (const pattern of new Set(host.patterns)) {
      this.guarded(() => this.destinations.push(destinationOf(host.exchange, pattern)));
    }
    this.check = new PublishCheck(host, this.stamps.sender, this.destinations.length > 0);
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
      if (state === RxStompState.CLOSED) {
        this.explainClose();
      }
      this.leave();
      if (state === RxStompState.OPEN) {
        this.subscribe();
      } else {
        host.setStatus(state === RxStompState.CONNECTING ? 'connecting' : 'disconnected');
      }
    });
    stomp.unhandledReceipts$.subscribe(({ headers }) => this.takeReceipt(headers['receipt-id']));
    // STOMP has a server hang up after an error. RabbitMQ may leave the socket open after it has
    // refused a login or a subscription, or cancelled one whose queue is gone.
    stomp.stompErrors$.subscribe(({ headers, body }) => {
      if (this.phase === 'checking') {
        this.check.refused();
      }
      this.hangUp(`The broker says: ${headers['message']}. ${body}`.trim());
    });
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
    const force = this.phase === 'subscribing' || this.phase === 'checking';
    this.leave();
    this.stomp.deactivate({ force }).catch(this.host.report);
  }

  /** RabbitMQ hangs up without a word about a missing exchange or permission. */
  private explainClose(): void {
    if (this.phase === 'checking') {
      this.check.refused();
    } else if (this.phase === 'subscribing') {
      const problem =
        `The connection closed while subscribing. Does '${this.host.exchange}' exist, and may ` +
        'the user read from it?';
      this.host.report(new TopicError('BROKER_ERROR', problem));
    }
  }

  private leave(): void {
    this.phase = 'away';
    clearTimeout(this.receiptTimer);
    this.bindings?.end();
    this.bindings = undefined;
    this.outbox.pause();
  }

  /** Gives up a connection that cannot deliver. The client then makes a new one. */
  private hangUp(problem: string): void {
    this.leave();
    this.host.setStatus('disconnected');
    this.stomp.stompClient.forceDisconnect();
    this.host.report(new TopicError('BROKER_ERROR', problem));
  }

  private takeReceipt(id: string): void {
    if (id === SUBSCRIBED && this.phase === 'subscribing') {
      this.bindings?.watch();
      this.checkPublishing();
    } else if (id === RENEWED) {
      this.bindings?.watch();
    } else if (id === CHECKED && this.phase === 'checking') {
      this.check.passed(this.stomp.stompClient);
      this.mayPublish = true;
      this.resume();
    } else if (id === PROBED) {
      this.outbox.probed();
    } else if (Number(id)) {
      this.mayPublish = true;
      this.outbox.confirm(Number(id));
      this.showIfConnected();
    }
  }

  private subscribe(): void {
    const { receiptTimeout } = this.host;
    const problem =
      `The server sent no receipt in ${receiptTimeout} ms, and the link needs receipts. If it ` +
      `never sends any, as Spring's simple broker, take its messages with withTopicSource.`;
    this.phase = 'subscribing';
    this.receiptTimer = setTimeout(() => this.hangUp(problem), receiptTimeout);

    if (!this.destinations.length) {
      return this.probe(SUBSCRIBED);
    }
    this.bindings = new Bindings(this.stomp.stompClient, this.connectionName(), this.destinations, {
      receiptTimeout,
      receive: (frame) => this.guarded(() => this.receive(frame)),
      stalled: () => this.stall(),
    });
    this.bindings.bind(SUBSCRIBED);
  }

  /** A new one each time, since the broker may not have noticed that the old connection is dead. */
  private connectionName(): string {
    return `${this.stamps.sender}-${this.attempts}`;
  }

  private checkPublishing(): void {
    this.mayPublish = !this.host.forwarded.length;
    if (!this.mayPublish && this.check.isDue()) {
      this.phase = 'checking';
      this.check.start(this.stomp.stompClient, this.connectionName(), CHECKED);
    } else {
      this.resume();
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
    this.phase = 'catching up';
    clearTimeout(this.receiptTimer);
    this.outbox.resume({
      send: (outgoing, sequence) => this.send(outgoing, sequence),
      probe: () => this.probe(PROBED),
      caughtUp: () => {
        this.phase = 'ready';
        this.showIfConnected();
        if (this.attempts > 1) {
          this.guarded(this.host.reconnected);
        }
      },
      stalled: () => this.stall(),
    });
  }

  private stall(): void {
    this.hangUp(
      `The broker has not answered for ${this.host.receiptTimeout} ms. The network may be ` +
        'down, or the broker overloaded. Unconfirmed events will be sent again.',
    );
  }

  private showIfConnected(): void {
    const deaf = this.host.patterns.length > 0 && !this.destinations.length;
    if (this.phase === 'ready' && this.mayPublish && !deaf) {
      this.host.setStatus('connected');
    }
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
