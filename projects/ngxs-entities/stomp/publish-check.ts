import type { RxStomp } from '@stomp/rx-stomp';
import { TopicError } from 'ngxs-entities/dispatcher';
import { destinationOf, privateQueue } from './frames';

type Client = RxStomp['stompClient'];

const SUBSCRIPTION = 'publish-check';
/** RabbitMQ refuses by hanging up, which looks like a cut unless it happens again. */
const TRIES = 2;

interface Publisher {
  readonly exchange: string;
  readonly forwarded: readonly string[];
  report(error: unknown): void;
}

/**
 * Finds out whether a link may publish, without a message: any would reach a consumer of `#`.
 *
 * It makes a queue that gets nothing, and drops it again. RabbitMQ lets a user name a queue's
 * dead-letter exchange only if the user may write to that, and binds only to an exchange that exists.
 */
export class PublishCheck {
  private refusals = 0;

  /** @param subscribes The link's own subscriptions show that the exchange exists. */
  constructor(
    private readonly link: Publisher,
    private readonly sender: string,
    private readonly subscribes: boolean,
  ) {}

  /** Asked once for each connection. The one after a refusal goes unchecked, so that it lasts. */
  isDue(): boolean {
    const due = this.refusals < TRIES;
    this.refusals %= TRIES;
    return due;
  }

  start(client: Client, connectionName: string, receipt: string): void {
    const queue = privateQueue(`${connectionName}-check`);
    const destination = this.subscribes ? `/queue/${queue['x-queue-name']}` : this.unusedTopic();
    client.subscribe(destination, () => undefined, {
      ...queue,
      'x-dead-letter-exchange': this.link.exchange,
      id: SUBSCRIPTION,
      receipt,
    });
  }

  passed(client: Client): void {
    this.refusals = 0;
    client.unsubscribe(SUBSCRIPTION);
  }

  refused(): void {
    if (++this.refusals === TRIES) {
      const problem =
        `The broker did not confirm that the link may publish to '${this.link.exchange}'. Does it ` +
        "exist, and has the user the permissions? The status is 'connecting' until the broker " +
        'confirms an event.';
      this.link.report(new TopicError('BROKER_ERROR', problem));
    }
  }

  private unusedTopic(): string {
    const { exchange, forwarded } = this.link;
    try {
      // Topic permissions are likeliest to allow one that begins as the link's events do.
      return destinationOf(exchange, `${forwarded[0]}.${this.sender}`);
    } catch {
      return destinationOf(exchange, this.sender);
    }
  }
}
