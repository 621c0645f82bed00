export type { StompStatus } from './broker-link';
export { injectStompStatus, type StompTopicsOptions, withStompTopics } from './with-stomp-topics';
