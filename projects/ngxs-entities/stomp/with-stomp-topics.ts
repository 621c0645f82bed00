import {
  assertInInjectionContext,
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
import { checkOption, patternList } from 'ngxs-entities/dispatcher/internals';
import {
  ActionFeed,
  injectHub,
  onServer,
  provideStartUp,
  type RouteResult,
} from 'ngxs-entities/topics/internals';
import { BrokerLink, type StompStatus } from './broker-link';

const STATUS = /* @__PURE__ */ new InjectionToken<WritableSignal<StompStatus>>('withStompTopics');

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
}

/**
 * Links the `TopicDispatchService` to a RabbitMQ topic exchange. It does not connect on a server.
 *
 * @example
 * withStompTopics({ config: { brokerURL }, subscribe: 'todo.*', forward: 'todo.*' });
 */
export function withStompTopics(options: StompTopicsOptions): EnvironmentProviders {
  const { config, subscribe, forward = [], onReconnect, exchange = 'amq.topic' } = options;
  const patterns = patternList(subscribe);
  const forwarded = patternList(forward);
  checkOption(typeof exchange === 'string' && exchange !== '', 'exchange', 'a name');
  checkOption(!onReconnect || typeof onReconnect === 'function', 'onReconnect', 'a function');
  if (typeof config !== 'function') {
    checkConfig(config);
  }

  const prepare = (): (() => void) => {
    if (onServer()) {
      return () => undefined;
    }
    const hub = injectHub();
    const injector = inject(EnvironmentInjector);
    const status = inject(STATUS);
    // Only this needs a store.
    const feed = onReconnect && new ActionFeed();
    const link = new BrokerLink({
      exchange,
      patterns,
      report: hub.report,
      receive: ({ topic, event }) =>
        hub.send(topic, event, undefined, { remote: true, shared: true }),
      setStatus: (next) => untracked(() => status.set(next)),
      reconnected() {
        const actions = onReconnect && runInInjectionContext(injector, onReconnect);
        feed?.add(link, 'onReconnect', actions, { shared: true });
      },
    });
    // First, so that an event goes out ahead of those that its handlers publish.
    const forwarding = hub.listen(
      forwarded,
      (event, topic) => (hub.cause()?.shared ? undefined : link.forward({ topic, event })),
      { priority: Infinity },
    );
    inject(DestroyRef).onDestroy(() => {
      forwarding.off();
      link.close();
    });

    return () => {
      const settings = typeof config === 'function' ? checkConfig(config()) : config;
      feed?.start();
      // Inside the zone, heartbeats would keep the application from becoming stable.
      inject(NgZone).runOutsideAngular(() => link.open(settings));
    };
  };

  return makeEnvironmentProviders([
    { provide: STATUS, useFactory: () => signal('disconnected') },
    provideStartUp(prepare),
  ]);
}

/** The status of the nearest `withStompTopics`. */
export function injectStompStatus(): Signal<StompStatus> {
  assertInInjectionContext(injectStompStatus);
  return inject(STATUS).asReadonly();
}

function checkConfig(config: RxStompConfig): RxStompConfig {
  checkOption(
    !!(config?.brokerURL || config?.webSocketFactory || config?.beforeConnect),
    'config',
    'an RxStompConfig with a brokerURL or a webSocketFactory',
  );
  return config;
}
