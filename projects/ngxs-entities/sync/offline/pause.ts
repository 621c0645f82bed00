import { Subscription } from 'rxjs';
import { RetryPolicy } from '../options';
import { backoff, retryAfter } from '../transport/retry';
import { HoldUp } from './hold-ups';
import { Timers } from './timers';

/** The longest that a `Retry-After` is obeyed, an hour. */
const LONGEST = 3_600_000;

/** Holds back the writes of one state after a failure that should pass. */
export class Pause {
  /** It stays while the next attempt is under way, so that a banner does not flicker. */
  reason?: HoldUp;
  /** Counts the times that the app or the browser has said to try now. */
  resumptions = 0;
  private failures = 0;
  private timer?: Subscription;
  /** Until when the server has asked to be left alone. */
  private askedUntil = 0;

  constructor(
    private readonly policy: RetryPolicy,
    private readonly timers: Timers,
    private readonly ended: () => void,
  ) {}

  get isOn(): boolean {
    return this.reason === 'unauthorized' || !!this.timer;
  }

  /** Whether it is the server's wish, and not only our guess. */
  get isStrict(): boolean {
    return this.reason === 'unauthorized' || (!!this.timer && this.askedUntil > 0);
  }

  begin(reason: HoldUp, cause: unknown): void {
    if (this.reason !== 'unauthorized') this.reason = reason;
    const asked = Math.min(retryAfter(cause), LONGEST);
    const asksMore = asked > 0 && Date.now() + asked > this.askedUntil;
    // Writes that failed side by side count as one failure.
    if (this.reason === 'unauthorized' || (this.timer && !asksMore)) return;
    if (!this.timer) this.failures++;
    this.stopTimer();
    if (asksMore) this.askedUntil = Date.now() + asked;
    // With no delay at all, a missing network would be asked in a tight loop.
    const { delay, maxDelay } = this.policy;
    const policy = { count: 0, delay: Math.max(delay, 1), maxDelay: Math.max(maxDelay, 1) };
    this.timer = this.timers.after(Math.max(backoff(policy, this.failures), asked), () => {
      this.stopTimer();
      this.ended();
    });
  }

  /** Ends it early. */
  lift(): void {
    this.resumptions++;
    this.failures = 0;
    this.stopTimer();
    if (this.reason === 'unauthorized') this.reason = undefined;
  }

  /** The server has answered a write. */
  noteAnswer(): void {
    if (!this.isStrict) this.clear();
  }

  clear(): void {
    this.reason = undefined;
    this.failures = 0;
    this.stopTimer();
  }

  private stopTimer(): void {
    this.timer?.unsubscribe();
    this.timer = undefined;
    this.askedUntil = 0;
  }
}
