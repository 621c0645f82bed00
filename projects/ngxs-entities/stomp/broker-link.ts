import { ReconnectionTimeMode, RxStomp, type RxStompConfig, RxStompState } from '@stomp/rx-stomp';
import { TopicError, type TopicMessage } from 'ngxs-entities/topics';
import { bodyOf, destinationOf, type Frame, messageOf } from './frames';
import { Outbox, type Outgoing } from './outbox';
import { Stamps } from './stamps';

const SUBSCRIBED = 'subscribed';

/** `'connected'` means that the broker has also confirmed the subscriptions. */
export type StompStatus = 'connecting' | 'connected' | 'disconnected';

/** The application's side of a link. */
export interface LinkHost {
  readonly exchange: string;
  readonly patterns: readonly string[];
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
  private attempts = 0;
  private closed = false;

  constructor(private readonly host: LinkHost) {
    this.outbox = new Outbox(host.report);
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
        this.attempts++;
        try {
          await config.beforeConnect?.(client);
        } catch (error) {
          // Left to the client, this would end its retries for good.
          host.report(error);
        }
      },
    });
    stomp.connectionState$.subscribe((state) => {
      // This is all that RabbitMQ does about an exchange that is not there.
      if (state === RxStompState.CLOSED && this.phase === 'subscribing') {
        const problem = `The connection closed while subscribing. Does '${host.exchange}' exist?`;
        host.report(new TopicError('BROKER_ERROR', problem));
      }
      this.phase = state === RxStompState.OPEN ? 'subscribing' : 'away';
      this.outbox.pause();
      if (state === RxStompState.OPEN) {
        this.subscribe();
      } else {
        host.setStatus(state === RxStompState.CONNECTING ? 'connecting' : 'disconnected');
      }
    });
    stomp.unhandledReceipts$.subscribe(({ headers }) => {
      if (headers['receipt-id'] === SUBSCRIBED) {
        this.resume();
      } else {
        this.outbox.confirm(Number(headers['receipt-id']));
      }
    });
    stomp.stompErrors$.subscribe(({ headers, body }) => {
      const reason = `${headers['message']}. ${body}`.trim();
      host.report(new TopicError('BROKER_ERROR', `The broker says: ${reason}`));
      // RabbitMQ may leave the socket open after it has refused a login or a subscription.
      if (this.phase !== 'subscribed') {
        this.phase = 'away';
        stomp.stompClient.forceDisconnect();
      }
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
    this.outbox.flush();
    this.stomp.deactivate().catch(this.host.report);
  }

  private subscribe(): void {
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
      this.resume();
    }
  }

  private resume(): void {
    if (this.phase !== 'subscribing') {
      return;
    }
    this.phase = 'subscribed';
    this.outbox.resume(this.send.bind(this), () => {
      this.host.setStatus('connected');
      if (this.attempts > 1) {
        this.guarded(this.host.reconnected);
      }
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
