import { TopicError, type TopicMessage } from 'ngxs-entities/dispatcher';

const MAX_KEY_BYTES = 255;

// RabbitMQ reads %2F as a slash and has no escape for that text itself. The STOMP client trims
// header values and misreads a backslash before n, r or c. UTF-8 has no lone surrogates.
const ALTERED_ON_THE_WAY = /%2F|\s$|\\[nrc]|\p{Surrogate}/u;

/** The part of a STOMP frame that carries a message. */
export interface Frame {
  readonly headers: Record<string, string | undefined>;
  readonly body: string;
}

/** The destination of a topic or pattern. Throws if it would not reach the exchange as it is. */
export function destinationOf(exchange: string, key: string): string {
  const problem =
    new TextEncoder().encode(key).length > MAX_KEY_BYTES
      ? `it is over AMQP's ${MAX_KEY_BYTES} bytes`
      : ALTERED_ON_THE_WAY.test(key) &&
        'STOMP would alter its %2F, backslash, trailing space or lone surrogate';
  if (problem) {
    throw new TopicError('INVALID_TOPIC', `The broker cannot take '${key}': ${problem}.`);
  }
  return `/exchange/${exchange.replaceAll('/', '%2F')}/${key.replaceAll('/', '%2F')}`;
}

/** The headers that give a subscription a queue of its own, which goes when it does. */
export function privateQueue(name: string): Record<string, string> {
  return {
    'x-queue-name': `stomp-subscription-${name}`,
    exclusive: 'true',
    'auto-delete': 'true',
    durable: 'false',
  };
}

/** An event as JSON. An event that is `undefined` has no body. */
export function bodyOf({ topic, event }: TopicMessage): string {
  try {
    return JSON.stringify(event) ?? '';
  } catch (cause) {
    throw new TopicError('NOT_FORWARDED', `The event on '${topic}' cannot be written as JSON.`, {
      cause,
    });
  }
}

export function messageOf({ headers: { destination }, body }: Frame): TopicMessage {
  // RabbitMQ names amq.topic `/topic`, whatever the subscription called it.
  const key = /^\/(?:topic|exchange\/[^/]*)(?:\/(.*))?$/s.exec(destination ?? '');
  try {
    if (!key) {
      throw new Error('its destination is no topic');
    }
    return { topic: decodeURIComponent(key[1] ?? ''), event: body ? JSON.parse(body) : undefined };
  } catch (cause) {
    throw new TopicError(
      'MALFORMED_MESSAGE',
      `Skipped the broker's message to '${destination}': ${(cause as Error).message}.`,
      { cause },
    );
  }
}
