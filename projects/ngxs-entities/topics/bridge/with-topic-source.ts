import {
  DestroyRef,
  EnvironmentInjector,
  type EnvironmentProviders,
  inject,
  NgZone,
  runInInjectionContext,
} from '@angular/core';
import {
  checkDelay,
  checkHandler,
  kindOf,
  TopicError,
  type TopicMessage,
} from 'ngxs-entities/dispatcher/internals';
import { injectHub, onServer, provideStartUp } from 'ngxs-entities/topics/internals';
import { defer, type ObservableInput, retry, timer } from 'rxjs';

/** Options of `withTopicSource`. */
export interface TopicSourceOptions {
  /** The wait in ms after a first failure. It doubles until a message comes. Default: 1,000. */
  reconnectDelay?: number;
  /** The longest wait in ms. Default: 30,000. */
  maxReconnectDelay?: number;
}

/**
 * Publishes the messages of a source, such as a WebSocket. `connect` runs in the injection context,
 * and again after each failure. It does not run on a server.
 *
 * @example withTopicSource(() => webSocket<TopicMessage>('wss://example.com/events'));
 */
export function withTopicSource(
  connect: () => ObservableInput<TopicMessage>,
  { reconnectDelay = 1000, maxReconnectDelay = 30_000 }: TopicSourceOptions = {},
): EnvironmentProviders {
  checkHandler(connect, 'withTopicSource');
  checkDelay(reconnectDelay, 'reconnectDelay');
  checkDelay(maxReconnectDelay, 'maxReconnectDelay');

  return provideStartUp((onEvent) => {
    if (onServer()) {
      return { start: () => undefined };
    }
    const { send, report } = injectHub();
    const injector = inject(EnvironmentInjector);
    const publish = (message: TopicMessage): void => {
      try {
        if (typeof message?.topic !== 'string') {
          throw new TopicError(
            'MALFORMED_MESSAGE',
            `A topic source sent ${kindOf(message)} with no topic. It must send { topic, event }.`,
          );
        }
        send(message.topic, message.event, undefined, { remote: true });
      } catch (error) {
        report(error);
      }
    };
    const messages = defer(() => runInInjectionContext(injector, connect)).pipe(
      retry({
        resetOnSuccess: true,
        delay(error, failures) {
          report(error);
          return timer(Math.min(reconnectDelay * 2 ** (failures - 1), maxReconnectDelay));
        },
      }),
    );
    const early: TopicMessage[] = [];
    let started = false;
    const receive = (message: TopicMessage): void => {
      onEvent();
      if (started) {
        publish(message);
      } else {
        early.push(message);
      }
    };

    return {
      connect() {
        // Inside the zone, a retry timer would keep the application from becoming stable.
        const subscription = inject(NgZone).runOutsideAngular(() => messages.subscribe(receive));
        inject(DestroyRef).onDestroy(() => subscription.unsubscribe());
      },
      start() {
        // A handler may make the source emit, and that message joins the end of the list.
        inject(NgZone).runOutsideAngular(() => {
          for (const message of early) {
            publish(message);
          }
        });
        early.length = 0;
        started = true;
      },
    };
  });
}
