import { Clock, HORIZON } from './clock';
import { Stamp } from './rows/stamp';

/** The most entries to keep for other tabs' sake. */
export const MAX_RETAINED = 50_000;

/** Forgets tombstones and waiting updates once nothing older than they are can arrive. */
export class Retention {
  /** Whether the state is stored, so that other tabs' requests count too. */
  shared = false;
  /** While this is set nothing is forgotten, since the stored rows have yet to load. */
  awaitsStorage = false;
  private queue: { stamp: Stamp; forget(): void }[] = [];
  private head = 0;

  constructor(private readonly clock: Clock) {}

  keep(stamp: Stamp, forget: () => void): void {
    this.queue.push({ stamp, forget });
  }

  sweep(): void {
    const { queue } = this;
    if (this.awaitsStorage) return;
    while (this.head < queue.length && !this.isNeeded(queue[this.head].stamp))
      queue[this.head++].forget();
    if (this.head <= queue.length / 2) return;
    this.queue = queue.slice(this.head);
    this.head = 0;
  }

  private isNeeded(stamp: Stamp): boolean {
    if (this.clock.awaitsOlderThan(stamp)) return true;
    const isRecent = stamp.time > (Date.now() - HORIZON) * 1000;
    return this.shared && isRecent && this.queue.length - this.head <= MAX_RETAINED;
  }
}
