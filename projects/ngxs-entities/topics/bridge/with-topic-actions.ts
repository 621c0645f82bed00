import { DestroyRef, type EnvironmentProviders, inject, untracked } from '@angular/core';
import {
  checkHandler,
  checkOption,
  checkTopic,
  type Untyped,
} from 'ngxs-entities/dispatcher/internals';
import {
  ActionFeed,
  injectHub,
  provideStartUp,
  type RouteResult,
} from 'ngxs-entities/topics/internals';

/** Turns an event into an action, several, or nothing. */
export type TopicRoute<Event = Untyped> = (event: Event, topic: string) => RouteResult;

/** Options of `withTopicActions`. */
export interface TopicActionsOptions {
  /** Gathers actions until the next frame, or for so many ms, and emits once for each state. */
  coalesce?: 'frame' | number;
  /** Routes only the events that came in through `withTopicSource` or a broker. */
  remoteOnly?: boolean;
}

/**
 * Dispatches the actions that each route returns for the events of its pattern.
 *
 * @example
 * provideStore([FlightState], withTopicActions(
 *   { 'flight.#': (flight: Flight) => new Upsert(FlightState, flight) },
 *   { coalesce: 'frame' },
 * ));
 */
export function withTopicActions(
  routes: Record<string, TopicRoute>,
  { coalesce, remoteOnly }: TopicActionsOptions = {},
): EnvironmentProviders {
  checkOption(Object(routes) === routes, 'routes', 'an object of functions by pattern');
  checkOption(
    coalesce === undefined || coalesce === 'frame' || (Number.isFinite(coalesce) && coalesce >= 0),
    'coalesce',
    "'frame' or a number of milliseconds",
  );
  const entries = Object.entries(routes);
  for (const [pattern, route] of entries) {
    checkTopic(pattern, 'pattern');
    checkHandler(route, pattern);
  }

  return provideStartUp((onEvent) => {
    const hub = injectHub();
    const subscriptions = entries.map(([pattern, route]) =>
      hub.listen(pattern, (event, topic) => {
        onEvent();
        const cause = hub.cause();
        if (!remoteOnly || cause?.remote) {
          untracked(() => feed.add(route, topic, route(event, topic), cause));
        }
      }),
    );
    // Ahead of the feed's last flush, so that the events of that flush queue nothing more.
    inject(DestroyRef).onDestroy(() => subscriptions.forEach(({ off }) => off()));
    const feed = new ActionFeed(coalesce);
    return { start: () => feed.start() };
  });
}
