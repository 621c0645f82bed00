import { inject } from '@angular/core';
import { Actions, ActionStatus } from '@ngxs/store';
import { ServerStep } from './server/server-step';
import { StepIndex } from './step-index';
import { Part, Side, Step, Timeline } from './timeline';

/** The steps of one store. It keeps their timelines and their index in agreement. */
export class Steps {
  readonly index = new StepIndex();
  /** The action whose further writes join its step. */
  private writing?: { action: unknown; step: Step };

  constructor() {
    // The same object may be dispatched again, and is then another step.
    inject(Actions).subscribe(({ action, status }) => {
      if (status !== ActionStatus.Dispatched && action === this.writing?.action) this.endStep();
    });
  }

  /** Has the next write begin a step of its own, even if the same action makes it. */
  endStep(): void {
    this.writing = undefined;
  }

  /** Without a `side`, it is a new edit, which clears redo. */
  record(
    parts: Part[],
    timelines: Set<Timeline>,
    side: Side | undefined,
    action: unknown,
    server?: ServerStep,
  ): Step {
    const open = action && action === this.writing?.action ? this.writing.step : undefined;
    const step = open ?? { parts: [], timelines: new Set<Timeline>(), server };
    for (const part of parts) {
      step.parts.push(part);
      this.index.add(step, part);
    }
    for (const timeline of timelines) {
      if (!side) this.release(timeline, [...timeline.future]);
      if (!step.timelines.has(timeline)) timeline[side ?? 'past'].push(step);
      step.timelines.add(timeline);
      if (timeline.past.length > timeline.limit) this.release(timeline, [timeline.past[0]]);
      timeline.publish();
    }
    this.writing = side ? undefined : { action, step };
    return step;
  }

  /** A write that the server refuses leaves no step. */
  recordServerWrite(server: ServerStep, timeline: Timeline, side?: Side): Step {
    const step = this.record([], new Set([timeline]), side, undefined, server);
    const error = (): void => {
      this.drop(step, [timeline]);
      timeline.publish();
    };
    server.write.outcome.result$.subscribe({ error });
    return step;
  }

  clear(timeline: Timeline): void {
    timeline.epoch++;
    this.release(timeline, [...timeline.past, ...timeline.future]);
    timeline.publish();
  }

  /** Takes steps out of one timeline. Another may still undo them. */
  private release(timeline: Timeline, steps: Step[]): void {
    for (const step of steps)
      if (step.timelines.size > 1) this.index.coverWith(step, timeline.above(step));
    for (const step of steps.reverse()) this.drop(step, [timeline]);
  }

  drop(step: Step, timelines: Iterable<Timeline>): void {
    for (const timeline of timelines) {
      step.timelines.delete(timeline);
      for (const steps of [timeline.past, timeline.future]) {
        const at = steps.lastIndexOf(step);
        if (at >= 0) steps.splice(at, 1);
      }
    }
    if (step.timelines.size) return;
    this.index.delete(step);
    if (this.writing?.step === step) this.endStep();
  }
}
