import { TickerStrategy } from '@stomp/rx-stomp';

/** How long a worker may take to start. The first connection waits for it. */
const WORKER_TIMEOUT = 2000;

/**
 * Browsers slow a hidden tab's timers down until the broker takes it for dead, but not a worker's.
 * The STOMP client does not notice if a Content Security Policy blocks its worker, and then sends
 * no heartbeat at all. So this tries one of the same kind first.
 */
export async function heartbeatStrategy(): Promise<TickerStrategy> {
  let url: string | undefined;
  let worker: Worker | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    url = URL.createObjectURL(new Blob(['postMessage(0)'], { type: 'text/javascript' }));
    const trial = (worker = new Worker(url));
    await new Promise((resolve, reject) => {
      trial.onmessage = resolve;
      trial.onerror = reject;
      timer = setTimeout(reject, WORKER_TIMEOUT);
    });
    return TickerStrategy.Worker;
  } catch {
    return TickerStrategy.Interval;
  } finally {
    clearTimeout(timer);
    worker?.terminate();
    if (url) {
      URL.revokeObjectURL(url);
    }
  }
}
