import type {
  EmitArguments,
  EventOf,
  Known,
  OpenCatalog,
  Patterns,
  TopicOf,
  Untyped,
  Wildcards,
} from './catalog';

/** An event with the topic that it travels on. */
export interface TopicMessage<Event = Untyped, Topic extends string = string> {
  readonly topic: Topic;
  readonly event: Event;
}

/** Receives events. What it returns, or resolves with, is its result. */
export type Handler<Event = Untyped, Topic extends string = string> = (
  event: Event,
  topic: Topic,
) => unknown;

/** Sees each message before the handlers. It passes one on, now or later, by calling `next`. */
export type Middleware = (message: TopicMessage, next: (message?: TopicMessage) => void) => unknown;

/** A handler's place in a dispatcher. It has a `then` but is no promise: never await it. */
export interface Subscription<Event = Untyped> {
  /** The handler. */
  readonly fn: Handler<Event>;
  /** Ends the subscription. */
  off(): void;
  /** The same as `off`. */
  remove(): void;
  /** Sets the callback for each result of the handler other than `undefined`. */
  then(onResult: (result: Untyped) => unknown): Subscription<Event>;
  /** Sets the callback for each throw or rejection of the handler. */
  catch(onError: (error: Untyped) => unknown): Subscription<Event>;
}

/** Options of `dispatcher` and `provideTopics`. */
export interface DispatcherOptions {
  /** What `*` and `#` stand for. Default: `'amqp'`. */
  wildcards?: Wildcards;
  /** How many topics keep a retained event. Default: 1,000. */
  maxRetained?: number;
  /** Receives the errors that no subscription catches. */
  onError?: (error: unknown) => void;
}

/** Options of `on`, `once`, `next` and `observe`. */
export interface SubscribeOptions {
  /** Higher runs first. Default: 0. */
  priority?: number;
  /** A name that other subscriptions can list in `after`. */
  id?: string;
  /** Runs behind the subscriptions with these ids, whatever their priority. */
  after?: readonly string[];
  /** Starts with the retained events that match, oldest first. */
  replay?: boolean;
  /** Ends the subscription when it aborts. */
  signal?: AbortSignal;
}

/** Options of `emit` and `publish`. */
export interface EmitOptions {
  /** Keeps the event for `last` and for subscribers that ask for a replay. */
  retain?: boolean;
}

/** Delivers events to the handlers whose patterns match their topic. */
export interface Dispatcher<Catalog = OpenCatalog, Mode extends Wildcards = 'amqp'> {
  /** Calls the handler once for each event that any of the patterns matches. */
  on<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    handler: Handler<EventOf<Catalog, Pattern, Mode>, TopicOf<Catalog, Pattern, Mode>>,
    options?: SubscribeOptions,
  ): Subscription<EventOf<Catalog, Pattern, Mode>>;
  /** Like `on`, for the first event only. */
  once<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    handler: Handler<EventOf<Catalog, Pattern, Mode>, TopicOf<Catalog, Pattern, Mode>>,
    options?: SubscribeOptions,
  ): Subscription<EventOf<Catalog, Pattern, Mode>>;
  /** Resolves with the next matching event. Rejects if its subscription ends first. */
  next<const Pattern extends string>(
    patterns: Patterns<Catalog, Pattern, Mode>,
    options?: SubscribeOptions,
  ): Promise<EventOf<Catalog, Pattern, Mode>>;
  /** Takes the pattern from the oldest subscription of this handler that has it. */
  removeListener<const Pattern extends string>(
    pattern: Known<Catalog, Pattern, Mode>,
    handler: Handler<never, never>,
  ): void;
  /** Takes exactly this pattern from every subscription. With no pattern, ends them all. */
  removeAllListeners(pattern?: string): void;
  /**
   * Delivers an event now, and resolves with the results of the handlers that succeeded.
   * A function in place of the options is told whether any handler ran.
   */
  emit<Topic extends keyof Catalog & string>(
    topic: Topic,
    ...rest: EmitArguments<Catalog[Topic], EmitOptions | ((handled: boolean) => void)>
  ): Promise<Untyped[]>;
  /** Delivers an event now, and returns how many handlers ran. */
  publish<Topic extends keyof Catalog & string>(
    topic: Topic,
    ...rest: EmitArguments<Catalog[Topic], EmitOptions>
  ): number;
  /** The retained event of a topic. */
  last<Topic extends keyof Catalog & string>(topic: Topic): Catalog[Topic] | undefined;
  /** Adds middleware behind that already there, and returns a function that removes it. */
  use(middleware: Middleware): () => void;
  /** Whether there is no subscription. */
  isQuiet(): boolean;
  /** Ends every subscription and drops what is retained. Nothing is delivered afterwards. */
  destroy(): void;
}
