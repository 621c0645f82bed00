import type { Handler } from './contract';
import type { Filed } from './registry';

/** A subscription as the dispatcher keeps it. */
export interface Listener extends Filed<Listener> {
  readonly handler: Handler;
  /** The handler, or what a host wrapped it in. */
  readonly call: Handler;
  readonly off: () => void;
  onResult: ((result: unknown) => unknown) | undefined;
  onError: ((error: unknown) => unknown) | undefined;
}

/** A result in an array, or no result. The array keeps `await` from adopting a thenable. */
export type Outcome = unknown[] | void;

export type Report = (error: unknown) => void;

/** A `Subscription` has a `then` too, and would keep whoever awaits it waiting for ever. */
export function isPromise(value: unknown): value is PromiseLike<unknown> {
  const candidate = value as { then?: unknown; off?: unknown } | undefined;
  return typeof candidate?.then === 'function' && !candidate.off;
}

/** Runs a listener so that neither its throw nor its rejection reaches the caller. */
export function invoke(
  listener: Listener,
  event: unknown,
  topic: string,
  report: Report,
): Outcome | Promise<Outcome> {
  try {
    const { call } = listener;
    const result = call(event, topic);
    return isPromise(result) ? settle(listener, result, report) : succeed(listener, result);
  } catch (error) {
    return fail(listener, error, report);
  }
}

async function settle(
  listener: Listener,
  result: PromiseLike<unknown>,
  report: Report,
): Promise<Outcome> {
  try {
    return succeed(listener, await result);
  } catch (error) {
    return fail(listener, error, report);
  }
}

function succeed({ onResult }: Listener, result: unknown): Outcome {
  if (result !== undefined) {
    onResult?.(result);
    return [result];
  }
}

function fail({ onError }: Listener, error: unknown, report: Report): void {
  try {
    (onError ?? report)(error);
  } catch (another) {
    report(another);
  }
}
