// The dispatcher and the parts that the Angular service builds on. It imports nothing, so that it
// loads anywhere. None of it is public here: any release may change it.
export type { EventOf, OpenCatalog, Patterns, TopicOf, Untyped, Wildcards } from './catalog';
export { checkDelay, checkHandler, checkOption, checkTopic, kindOf, patternList } from './checks';
export type {
  Dispatcher,
  DispatcherOptions,
  EmitOptions,
  Handler,
  Middleware,
  SubscribeOptions,
  Subscription,
  TopicMessage,
} from './contract';
export { dispatcher, dispatcherOf } from './dispatcher';
export { createHub } from './hub';
export type { Hub, ListenOptions } from './hub-contract';
export { isPromise } from './listener';
export { TopicError, type TopicErrorCode } from './topic-error';
