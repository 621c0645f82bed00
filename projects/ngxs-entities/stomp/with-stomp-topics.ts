import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  EnvironmentInjector,
  type EnvironmentProviders,
  inject,
  InjectionToken,
  makeEnvironmentProviders,
  NgZone,
  runInInjectionContext,
  signal,
  type Signal,
  untracked,
  type WritableSignal,
} from '@angular/core';
import type { RxStompConfig } from '@stomp/rx-stomp';
import { checkDelay, checkOption, patternList } from 'ngxs-entities/dispatcher/internals';
import {
  ActionFeed,
  injectHub,
  onServer,
  provideStartUp,
  type RouteResult,
  type StartSteps,
} from 'ngxs-entities/topics/internals';
import { BrokerLink, type StompStatus } from './broker-link';

/** The status of each link of an injector. */
const STATUSES = /* @__PURE__ */ new InjectionToken<Signal<StompStatus>[]>('withStompTopics');
const WORST_FIRST: readonly StompStatus[] = ['disconnected', 'connecting'];

/** Options of `withStompTopics`. */
export interface StompTopicsOptions {
  /** The client's settings, or a function that makes them in the injection context. */
  config: RxStompConfig | (() => RxStompConfig);
  /** The AMQP patterns whose messages to take from the broker. */
  subscribe: string | readonly string[];
  /** The patterns whose local events to send to the broker. */
  forward?: string | readonly string[];
  /** Returns the actions that fetch what was missed. It runs in the injection context. */
  onReconnect?: () => RouteResult;
  /** The topic exchange, which must exist. Default: `'amq.topic'`. */
  exchange?: string;
  /** How many ms the broker may take to confirm a subscription or an event. Default: 10,000. */
  receiptTimeout?: number;
}

/**
 * Links the `TopicDispatchService` to a RabbitMQ topic exchange. It does not connect on a server.
 *
 * @example
 * withStompTopics({ config: { brokerURL }, subscribe: 'todo.*', forward: 'todo.*' });
 */
export function withStompTopics(options: StompTopicsOptions): EnvironmentProviders {
  const { config, subscribe, forward = [], onReconnect, exchange = 'amq.topic' } = options;
  const { receiptTimeout = 10_000 } = options;
  const patterns = patternList(subscribe);
  const forwarded = patternList(forward);
  checkOption(typeof exchange === 'string' && exchange !== '', 'exchange', 'a name');
  checkOption(!onReconnect || typeof onReconnect === 'function', 'onReconnect', 'a function');
  checkDelay(receiptTimeout, 'receiptTimeout');
  if (typeof config !== 'function') {
    checkConfig(config);
  }

  const STATUS = new InjectionToken<WritableSignal<StompStatus>>('the status of a broker link');
  const prepare = (): StartSteps => {
    if (onServer()) {
      return { start: () => undefined };
    }
    const hub = injectHub();
    const injector = inject(EnvironmentInjector);
    const zone = inject(NgZone);
    const status = inject(STATUS);
    // Only this needs a store.
    const feed = onReconnect && new ActionFeed();
    const link = new BrokerLink({
      exchange,
      patterns,
      forwarded,
      receiptTimeout,
      report: hub.report,
      receive: ({ topic, event }) =>
        hub.send(topic, event, undefined, { remote: true, shared: true }),
      setStatus: (next) => untracked(() => status.set(next)),
      reconnected() {
        const actions = onReconnect && runInInjectionContext(injector, onReconnect);
        feed?.add(link, 'onReconnect', actions, { shared: true });
      },
    });
    // Inside the zone, the link's timers would keep the application from becoming stable.
    const send = (event: unknown, topic: string): void =>
      zone.runOutsideAngular(() => link.forward({ topic, event }));
    // First, so that an event goes out ahead of those that its handlers publish.
    const forwarding = hub.listen(
      forwarded,
      (event, topic) => (hub.cause()?.shared ? undefined : send(event, topic)),
      { priority: Infinity },
    );
    inject(DestroyRef).onDestroy(() => {
      forwarding.off();
      link.close();
    });

    return {
      start() {
        const settings = typeof config === 'function' ? checkConfig(config()) : config;
        feed?.start();
        zone.runOutsideAngular(() => link.open(settings));
      },
    };
  };

  return makeEnvironmentProviders([
    { provide: STATUS, useFactory: () => signal('disconnected') },
    { provide: STATUSES, multi: true, useExisting: STATUS },
    provideStartUp(prepare),
  ]);
}

/** The status of the nearest `withStompTopics`. Of several in one injector, the worst. */
export function injectStompStatus(): Signal<StompStatus> {
  assertInInjectionContext(injectStompStatus);
  const statuses = inject(STATUSES);
  return computed(
    () => WORST_FIRST.find((bad) => statuses.some((status) => status() === bad)) ?? 'connected',
  );
}

function checkConfig(config: RxStompConfig): RxStompConfig {
  checkOption(
    !!(config?.brokerURL || config?.webSocketFactory || config?.beforeConnect),
    'config',
    'an RxStompConfig with a brokerURL or a webSocketFactory',
  );
  return config;
}
