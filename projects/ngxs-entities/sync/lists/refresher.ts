import { DestroyRef, inject, NgZone, PendingTasks } from '@angular/core';
import { injectReturns } from '../page-returns';

/** A burst has ended after this many quiet milliseconds. One that goes on is cut short at the longest. */
const QUIET = 30;
const LONGEST = 1000;

/** Decides when the open lists are fetched again: once for a burst, and when the user returns. */
export class Refresher {
  private readonly zone = inject(NgZone);
  private readonly tasks = inject(PendingTasks);
  private burst?: {
    readonly began: number;
    last: number;
    timer?: ReturnType<typeof setTimeout>;
    release(): void;
  };

  /** @param refresh Is told whether the user has returned, when lists that are merely old count too. */
  constructor(
    private readonly isWriting: () => boolean,
    private readonly refresh: (hasReturned: boolean) => void,
  ) {
    injectReturns().subscribe(() => refresh(true));
    inject(DestroyRef).onDestroy(() => this.cancel());
  }

  schedule(): void {
    if (this.burst) return void (this.burst.last = Date.now());
    this.burst = { began: Date.now(), last: Date.now(), release: this.tasks.add() };
    this.wait();
  }

  cancel(): void {
    clearTimeout(this.burst?.timer);
    this.burst?.release();
    this.burst = undefined;
  }

  private wait(): void {
    const { burst } = this;
    if (!burst) return;
    const end = (): void => {
      const goesOn = this.isWriting() || Date.now() - burst.last < QUIET / 2;
      if (goesOn && Date.now() - burst.began < LONGEST) return this.wait();
      this.burst = undefined;
      this.refresh(false);
      burst.release();
    };
    burst.timer = this.zone.runOutsideAngular(() => setTimeout(end, QUIET));
  }
}
