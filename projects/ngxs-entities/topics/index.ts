export * from 'ngxs-entities/dispatcher';
// `export *` leaves the default out, and the build finds that by its name.
export { dispatcher as default, dispatcher } from 'ngxs-entities/dispatcher';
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
