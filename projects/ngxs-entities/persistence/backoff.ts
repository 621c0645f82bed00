const FIRST_DELAY = 500;
const LONGEST_DELAY = 30_000;

/** The wait before storage that has failed is tried again. */
export class Backoff {
  private delay = FIRST_DELAY;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly retry: () => void) {}

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  wait(): void {
    if (this.isWaiting) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.retry();
    }, this.delay);
    this.delay = Math.min(this.delay * 2, LONGEST_DELAY);
  }

  reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.delay = FIRST_DELAY;
  }
}
