import { setImmediate } from 'node:timers';
import { currentPage, Page, runIn } from './page';

interface Timer {
  at: number;
  readonly every: number | undefined;
  readonly page: Page | undefined;
  readonly run: () => void;
}

/** Ends the current task: every promise that can settle has settled. */
export const endOfTask = () => new Promise<void>((resolve) => setImmediate(resolve));

/** Time that passes only when it is told to. */
export class Clock {
  now = Date.UTC(2030, 0, 1);
  private readonly timers = new Map<number, Timer>();
  private lastId = 0;

  readonly globals = {
    setTimeout: this.starter(false),
    setInterval: this.starter(true),
    clearTimeout: (id: number) => this.timers.delete(id),
    clearInterval: (id: number) => this.timers.delete(id),
  };

  /** Runs the timers that are due in that time, each in a task of its own. */
  async advance(milliseconds: number) {
    const end = this.now + milliseconds;
    while (await this.runNextTimer(end));
    this.now = end;
  }

  /** Goes to the next timer and runs it, unless it is later than `limit`. */
  async runNextTimer(limit: number) {
    let next: [number, Timer] | undefined;
    for (const entry of this.timers) {
      const [, { at, page }] = entry;
      if ((!page || page.state === 'awake') && (!next || at < next[1].at)) next = entry;
    }
    if (!next || next[1].at > limit) return false;

    const [id, timer] = next;
    this.now = Math.max(this.now, timer.at);
    if (timer.every) timer.at = this.now + timer.every;
    else this.timers.delete(id);
    runIn(timer.page, timer.run);
    await endOfTask();
    return true;
  }

  private starter(repeats: boolean) {
    return (callback: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) => {
      const wait = Math.max(1, delay);
      this.timers.set(++this.lastId, {
        at: this.now + wait,
        every: repeats ? wait : undefined,
        page: currentPage(),
        run: () => callback(...args),
      });
      return this.lastId;
    };
  }
}
