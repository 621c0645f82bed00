import { EntityStateError } from 'ngxs-entities';
import { asStorageFailure, isFinal } from './storage/failures';

const FIRST_DELAY = 500;
const LONGEST_DELAY = 30_000;

/** What is wrong with the storage now, and when to try again. */
export class Trouble {
  failure: EntityStateError | undefined;
  private delay = FIRST_DELAY;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly state: string,
    private readonly report: (error: unknown) => void,
    private readonly retry: () => void,
  ) {}

  get isFinal(): boolean {
    return !!this.failure && isFinal(this.failure);
  }

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  /** A failure that goes on is reported once, not on each retry. */
  set(failure: EntityStateError | undefined): void {
    const known = this.failure;
    this.failure = failure;
    if (!failure) this.delay = FIRST_DELAY;
    else if (failure.code !== known?.code || failure.id !== known.id) this.report(failure);
  }

  retryAfter(cause: unknown): void {
    this.set(asStorageFailure(cause, this.state));
    if (this.isFinal || this.isWaiting) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.retry();
    }, this.delay);
    this.delay = Math.min(this.delay * 2, LONGEST_DELAY);
  }

  end(): void {
    clearTimeout(this.timer);
  }
}
