export {
  dispatcher as default,
  dispatcher,
  type Dispatcher,
  type DispatcherOptions,
  type EmitOptions,
  type EventOf,
  type Handler,
  type Middleware,
  type SubscribeOptions,
  type Subscription,
  TopicError,
  type TopicErrorCode,
  type TopicMessage,
  type TopicOf,
  type Wildcards,
} from 'ngxs-entities/dispatcher/internals';
export {
  injectTopics,
  provideTopics,
  type RouteResult,
  TopicDispatchService,
} from 'ngxs-entities/topics/internals';
export { type EntityEvent, withEntityEvents } from './bridge/with-entity-events';
export {
  type TopicActionsOptions,
  type TopicRoute,
  withTopicActions,
} from './bridge/with-topic-actions';
export { type TopicSourceOptions, withTopicSource } from './bridge/with-topic-source';
