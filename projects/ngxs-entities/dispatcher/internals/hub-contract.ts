import type { Untyped } from './catalog';
import type { Dispatcher, EmitOptions, Handler, SubscribeOptions, Subscription } from './contract';
import type { Outcome, Report } from './listener';

export interface ListenOptions extends SubscribeOptions {
  once?: boolean;
  /** Wraps the handler and its callbacks, for a host that runs them in a context of its own. */
  wrap?: <A extends unknown[]>(fn: (...args: A) => unknown) => (...args: A) => unknown;
  /** Called once when the subscription ends, for whatever reason. */
  ended?: () => void;
}

/** The working parts of a dispatcher, which the Angular service and its features build on. */
export interface Hub<Cause = unknown> {
  readonly report: Report;
  listen(
    patterns: string | readonly string[],
    handler: Handler<Untyped, Untyped>,
    options?: ListenOptions,
  ): Subscription;
  /** `cause` stays with the message through middleware, and `outcomes` collects the results. */
  send(
    topic: string,
    event?: unknown,
    options?: EmitOptions,
    cause?: Cause,
    outcomes?: (Outcome | Promise<Outcome>)[],
  ): number;
  /** The cause of the message that is being delivered. */
  cause(): Cause | undefined;
  /** The methods that the public dispatcher has as they are. */
  readonly controls: Omit<Dispatcher, 'on' | 'once' | 'next' | 'emit' | 'publish'>;
}
