import {
  ReconnectionTimeMode,
  RxStomp,
  type RxStompConfig,
  RxStompState,
  StompSocketState,
} from '@stomp/rx-stomp';
import { TopicError, type TopicMessage } from 'ngxs-entities/topics';
import { bodyOf, destinationOf, type Frame, messageOf } from './frames';

const MAX_UNSENT = 10_000;
const SENDER = 'x-sender';
const RECEIPT = 'confirm';

type Headers = Record<string, string>;
type Outgoing = { destination: string; body: string };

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
  private readonly id = crypto.getRandomValues(new Uint32Array(4)).join('-');
  private readonly destinations: string[] = [];
  private readonly unsent: Outgoing[] = [];
  private phase: 'away' | 'subscribing' | 'subscribed' = 'away';
  private onReceipt: (() => void) | undefined;
  private attempts = 0;
  private closed = false;

  constructor(private readonly host: LinkHost) {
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
      this.onReceipt = undefined;
      if (state === RxStompState.OPEN) {
        this.resume();
      } else {
        host.setStatus(state === RxStompState.CONNECTING ? 'connecting' : 'disconnected');
      }
    });
    stomp.unhandledReceipts$.subscribe(({ headers }) => {
      if (headers['receipt-id'] === RECEIPT) {
        this.onReceipt?.();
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
    const frame = {
      destination: destinationOf(this.host.exchange, message.topic),
      body: bodyOf(message),
    };
    if (this.unsent.length >= MAX_UNSENT) {
      throw new TopicError(
        'NOT_FORWARDED',
        `'${message.topic}' was not forwarded: ${MAX_UNSENT} events are waiting for the broker.`,
      );
    }
    // A socket that is closing drops what it is given, and its close event may be a while off.
    if (
      this.phase === 'subscribed' &&
      this.stomp.stompClient.webSocket?.readyState === StompSocketState.OPEN
    ) {
      this.send(frame, {});
    } else {
      this.unsent.push(frame);
    }
  }

  close(): void {
    this.closed = true;
    this.stomp.deactivate().catch(this.host.report);
  }

  private resume(): void {
    // With one queue for all patterns, the broker keeps the order and sends each message once.
    // A new name each time, since the broker may not have noticed that the old connection is dead.
    const queue = {
      'x-queue-name': `stomp-subscription-${this.id}-${this.attempts}`,
      exclusive: 'true',
      'auto-delete': 'true',
      durable: 'false',
    };
    const receive = (frame: Frame): void => this.guarded(() => this.receive(frame));
    const subscribe = (destination: string, headers: Headers): unknown =>
      this.stomp.stompClient.subscribe(destination, receive, { ...queue, ...headers });

    this.sendConfirmed(this.destinations, subscribe, () => {
      this.phase = 'subscribed';
      this.sendConfirmed(this.unsent.splice(0), this.send.bind(this), () => {
        this.host.setStatus('connected');
        if (this.attempts > 1) {
          this.guarded(this.host.reconnected);
        }
      });
    });
  }

  /** The broker takes frames in order, so a receipt for the last one stands for all. */
  private sendConfirmed<Item>(
    items: Item[],
    send: (item: Item, headers: Headers) => unknown,
    then: () => void,
  ): void {
    this.onReceipt = then;
    items.forEach((item, index) =>
      send(item, index === items.length - 1 ? { receipt: RECEIPT } : {}),
    );
    if (!items.length) {
      then();
    }
  }

  private send(frame: Outgoing, extra: Headers): void {
    const headers = { 'content-type': 'application/json', [SENDER]: this.id, ...extra };
    this.stomp.stompClient.publish({ ...frame, headers });
  }

  private receive(frame: Frame): void {
    if (!this.closed && frame.headers[SENDER] !== this.id) {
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
