import { StateFeed } from 'ngxs-entities/internals';
import { RowStep } from './row-step';
import { ServerStep } from './server/server-step';

export type Side = 'past' | 'future';

/** What one write did to one state. */
export interface Part {
  readonly feed: StateFeed<unknown>;
  readonly rows: RowStep<unknown>[];
}

/** The writes of one action, oldest first. It is in the timeline of each state that it changed. */
export interface Step {
  readonly parts: Part[];
  readonly timelines: Set<Timeline>;
  /** Set for a server write, which has no parts. */
  readonly server?: ServerStep;
}

/** The undo and redo steps of some states. Redoing is undoing what the undo did. */
export class Timeline {
  readonly past: Step[] = [];
  readonly future: Step[] = [];
  /** Each tells the selectors of one of its states. */
  readonly publishers = new Set<() => void>();

  /** Counts the times that it was cleared. */
  epoch = 0;

  /** @param hasServer Whether server writes make steps. */
  constructor(
    readonly limit: number,
    readonly hasServer: boolean,
  ) {}

  /** The steps that this timeline would take before it came to one of its own. */
  above(step: Step): Step[] {
    const steps = this.future.includes(step) ? this.future : this.past;
    return steps.slice(steps.lastIndexOf(step) + 1);
  }

  publish(): void {
    for (const publish of this.publishers) publish();
  }
}
