// What the store bridge and the broker link share. None of it is public here: any release may
// change it.
export { ActionFeed, type RouteResult } from './feed/action-feed';
export type { Cause } from './service/cause';
export {
  injectHub,
  injectTopics,
  provideTopics,
  TopicDispatchService,
} from './service/topic-dispatch-service';
export { onServer, provideStartUp, type StartSteps } from './start-up';
