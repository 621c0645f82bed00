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
