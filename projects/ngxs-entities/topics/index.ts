export type { EventOf, TopicOf, Wildcards } from './dispatcher/catalog';
export type {
  Dispatcher,
  DispatcherOptions,
  EmitOptions,
  Handler,
  Middleware,
  SubscribeOptions,
  Subscription,
  TopicMessage,
} from './dispatcher/contract';
export { dispatcher, dispatcher as default } from './dispatcher/dispatcher';
export { TopicError, type TopicErrorCode } from './dispatcher/topic-error';
export {
  injectTopics,
  provideTopics,
  TopicDispatchService,
} from './service/topic-dispatch-service';

export type { RouteResult } from './bridge/action-feed';
export { type EntityEvent, withEntityEvents } from './bridge/with-entity-events';
export {
  type TopicActionsOptions,
  type TopicRoute,
  withTopicActions,
} from './bridge/with-topic-actions';
export { type TopicSourceOptions, withTopicSource } from './bridge/with-topic-source';

// For the broker link. These names are not public, and may change in any release.
export { ActionFeed as ɵActionFeed } from './bridge/action-feed';
export { onServer as ɵonServer, provideStartUp as ɵprovideStartUp } from './bridge/start-up';
export { checkOption as ɵcheckOption, patternList as ɵpatternList } from './dispatcher/checks';
export { injectHub as ɵinjectHub } from './service/topic-dispatch-service';
