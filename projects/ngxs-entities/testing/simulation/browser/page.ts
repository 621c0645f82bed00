import { AsyncLocalStorage } from 'node:async_hooks';

const running = new AsyncLocalStorage<Page | undefined>();

/** The page whose code is running, however many promises lie between. */
export const currentPage = () => running.getStore();

export const runIn = <R>(page: Page | undefined, work: () => R) => running.run(page, work);

/** What the browser knows of one tab. It owns the timers, channels and transactions that it starts. */
export class Page {
  /** A frozen page gets no turn. Nothing that a killed one still does has any effect. */
  state: 'awake' | 'frozen' | 'killed' = 'awake';
  /** Whether it has a transaction standing still or a connection to close, which may hold up others. */
  isInTheWay = false;
  /** Whether what it had begun to commit is lost with it. */
  losesCommits = false;
  wasFrozen = false;
  /** Chromium tells a page that it is frozen, and goes on giving it messages. Others do neither. */
  isToldOfFreeze = false;
  private readonly held: (() => void)[] = [];

  constructor(readonly name: string) {}

  /** Runs a task of storage's now, or has it run after the freeze. */
  whenThawed(task: () => void) {
    if (this.state === 'frozen') this.held.push(() => this.whenThawed(task));
    else runIn(this, task);
  }

  get getsMessages() {
    return this.state !== 'frozen' || this.isToldOfFreeze;
  }

  freeze(isTold: boolean) {
    this.isToldOfFreeze = isTold;
    this.state = 'frozen';
    this.wasFrozen = true;
  }

  thaw() {
    this.state = 'awake';
    this.isInTheWay = false;
    for (const task of this.held.splice(0)) setImmediate(task);
  }

  kill(losesCommits: boolean) {
    this.thaw();
    this.state = 'killed';
    this.losesCommits = losesCommits;
  }
}
