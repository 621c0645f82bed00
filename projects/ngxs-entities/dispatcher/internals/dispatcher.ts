import type { OpenCatalog, Untyped } from './catalog';
import type {
  Dispatcher,
  DispatcherOptions,
  EmitOptions,
  Handler,
  SubscribeOptions,
} from './contract';
import { createHub } from './hub';
import type { Hub } from './hub-contract';
import type { Outcome } from './listener';
import { TopicError } from './topic-error';

type PatternInput = string | readonly string[];

/**
 * Makes a dispatcher of events by AMQP-style topic. It needs no injector.
 *
 * @example
 * const topics = dispatcher<{ 'order.created': Order }>();
 * topics.on('order.*', (order, topic) => console.log(topic, order.id));
 * topics.publish('order.created', order);
 */
export function dispatcher<Catalog = OpenCatalog>(
  options: DispatcherOptions & { wildcards: 'segment' },
): string extends keyof Catalog ? Dispatcher<Catalog> : Dispatcher<Catalog, 'segment'>;
/** Makes a dispatcher of events by AMQP-style topic. It needs no injector. */
export function dispatcher<Catalog = OpenCatalog>(options?: DispatcherOptions): Dispatcher<Catalog>;
export function dispatcher(options?: DispatcherOptions): unknown {
  return dispatcherOf(createHub(options));
}

/** The public face of a hub. No method needs `this`, so each can be passed around. */
export function dispatcherOf<Cause>({ listen, send, controls }: Hub<Cause>): Dispatcher {
  return {
    on: listen,
    once: (
      patterns: PatternInput,
      handler: Handler<Untyped, Untyped>,
      options?: SubscribeOptions,
    ) => listen(patterns, handler, { ...options, once: true }),
    next: (patterns: PatternInput, options?: SubscribeOptions) =>
      new Promise((resolve, reject) => {
        const giveUp = (): void => {
          const message = `The subscription to '${patterns}' ended before an event came.`;
          reject(options?.signal?.reason ?? new TopicError('SUBSCRIPTION_ENDED', message));
        };
        // `once` ends a subscription just before it hands over the event, which must win.
        listen(patterns, resolve, { ...options, once: true, ended: () => queueMicrotask(giveUp) });
      }),
    emit(topic: string, event?: unknown, options?: EmitOptions | ((handled: boolean) => void)) {
      const outcomes: (Outcome | Promise<Outcome>)[] = [];
      const ran = send(topic, event, options as EmitOptions, undefined, outcomes);
      if (typeof options === 'function') {
        options(ran > 0);
      }
      return collect(outcomes);
    },
    publish: (topic: string, event?: unknown, options?: EmitOptions) => send(topic, event, options),
    ...controls,
  };
}

// The list grows while this waits, if middleware delays the message.
async function collect(outcomes: (Outcome | Promise<Outcome>)[]): Promise<unknown[]> {
  const results: unknown[] = [];
  for (const outcome of outcomes) {
    if (outcome) {
      results.push(...((Array.isArray(outcome) ? outcome : await outcome) ?? []));
    }
  }
  return results;
}
