import {
  type AbstractType,
  assertInInjectionContext,
  inject,
  Injectable,
  type Provider,
  type Signal,
} from '@angular/core';
import type {
  Dispatcher,
  DispatcherOptions,
  EventOf,
  Hub,
  OpenCatalog,
  Patterns,
  SubscribeOptions,
  TopicMessage,
  TopicOf,
  Wildcards,
} from 'ngxs-entities/dispatcher/internals';
import type { Observable } from 'rxjs';
import type { Cause } from './cause';
import { createService, type ServiceParts } from './create-service';

/** A message for each topic, so that checking `topic` narrows `event`. */
type MessageOf<Catalog, Topic extends keyof Catalog & string> = Topic extends unknown
  ? TopicMessage<Catalog[Topic], Topic>
  : never;

/** The application's dispatcher. What subscribes in an injection context ends with that context. */
export interface TopicDispatchService<
  Catalog = OpenCatalog,
  Mode extends Wildcards = 'amqp',
> extends Dispatcher<Catalog, Mode> {
  /** The matching messages. Completes with the injection context of this call, if there is one. */
  observe<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    options?: SubscribeOptions,
  ): Observable<MessageOf<Catalog, TopicOf<Catalog, Pattern, Mode>>>;
  /** The latest matching event, starting from a retained one. */
  signal<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
  ): Signal<EventOf<Catalog, Pattern, Mode> | undefined>;
  /** The latest matching event, starting from a retained one or else from `initial`. */
  signal<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    initial: EventOf<Catalog, Pattern, Mode>,
  ): Signal<EventOf<Catalog, Pattern, Mode>>;
  /** The same, with a placeholder of another type, such as `null`. */
  signal<const Pattern extends string, Initial>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    initial: Initial,
  ): Signal<EventOf<Catalog, Pattern, Mode> | Initial>;
}

/**
 * The application's dispatcher, provided in root.
 *
 * @example
 * readonly latest = inject(TopicDispatchService).signal('flight.*.*.delayed');
 */
export const TopicDispatchService = /* @__PURE__ */ (() => {
  // A decorated class at the top level is a side effect to any bundler but Angular's, and would
  // bring Angular along with a plain `dispatcher`.
  @Injectable({ providedIn: 'root', useFactory: () => createService() })
  class TopicDispatchService {}
  return TopicDispatchService as unknown;
})() as AbstractType<TopicDispatchService>;

/** Configures the root service. In a route or a component, gives that part a service of its own. */
export function provideTopics(options?: DispatcherOptions): Provider[] {
  return [{ provide: TopicDispatchService, useFactory: () => createService(options) }];
}

/** Injects the `TopicDispatchService`, with topics and payloads checked against a catalog. */
export function injectTopics<
  Catalog = OpenCatalog,
  Mode extends Wildcards = 'amqp',
>(): TopicDispatchService<Catalog, Mode> {
  assertInInjectionContext(injectTopics);
  return inject(TopicDispatchService) as unknown as TopicDispatchService<Catalog, Mode>;
}

/** The hub under the service. Its handlers run outside Angular's zone and see causes. */
export function injectHub(): Hub<Cause> {
  return (inject(TopicDispatchService) as unknown as ServiceParts).ɵhub;
}
