import { SyncWaiting } from '../inject-outbox';
import { statusOf } from '../sync-error';
import { retryAfter } from '../transport/retry';

export type HoldUp = NonNullable<SyncWaiting['reason']>;

/** What `fetch` throws without a network, in each browser. A backend may pass that on. */
const NO_NETWORK = /failed to fetch|fetch failed|networkerror|network request failed|load failed/i;

/** What a failed request is waiting for, unless the server has refused it for good. */
export function holdUpIn(cause: unknown): HoldUp | undefined {
  const status = statusOf(cause);
  const { name, message = '' } = Object(cause) as Partial<Error>;
  if (status === undefined)
    return name === 'TypeError' && NO_NETWORK.test(message) ? 'offline' : undefined;
  if (status === 0) return 'offline';
  if (status === 401) return 'unauthorized';
  const passes = status === 408 || status === 429 || status >= 500;
  return passes || isInProgress(cause) ? 'retrying' : undefined;
}

/** Whether a 409 says that the server is still busy with an earlier attempt. */
function isInProgress(cause: unknown): boolean {
  if (statusOf(cause) !== 409) return false;
  const { error, body } = cause as { error?: unknown; body?: unknown };
  const told = Object(error ?? body) as Record<string, unknown>;
  // Not the whole body, which may repeat a row with any text in it.
  const texts = [
    error ?? body,
    ...['type', 'title', 'detail', 'code', 'message', 'error'].map((name) => told[name]),
  ];
  return (
    retryAfter(cause) > 0 ||
    texts.some((text) => typeof text === 'string' && /idempoten/i.test(text))
  );
}
