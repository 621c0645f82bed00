/** A short wait after some work, in which more of it gathers to be done in one go. */
export class Pause {
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly milliseconds: number,
    private readonly ended: () => void,
  ) {}

  get isOn(): boolean {
    return this.timer !== undefined;
  }

  start(): void {
    this.timer ??= setTimeout(() => this.end(), this.milliseconds);
  }

  /** Ends it early, if it is on. */
  end(): void {
    if (!this.isOn) return;
    this.cancel();
    this.ended();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }
}
