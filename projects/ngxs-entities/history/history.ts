import { inject, InjectionToken } from '@angular/core';
import { Actions, ActionStatus } from '@ngxs/store';
import { Commit, indexOfRow, LOG, StateFeed, tableOf } from 'ngxs-entities/internals';
import { revert } from './revert';
import { rowStepsOf } from './row-step';
import { StepIndex } from './step-index';
import { Part, Step, Timeline } from './timeline';

type Side = 'past' | 'future';

/** The `detail` of an undo's or a redo's origin: where the step that reverses it goes. */
interface Travel {
  readonly side: Side;
  timelines: Set<Timeline>;
}

function partsOf({ writes }: Commit): Part[] {
  return [...writes].flatMap(([feed, { edit }]) => {
    const rows = edit ? rowStepsOf(edit) : [];
    return rows.length ? { feed, rows } : [];
  });
}

/** Whether a write moved rows about, and left each where it was. */
function isFutile(commit: Commit, { feed, rows }: Part): boolean {
  const { visible, edit } = commit.to(feed);
  return rows.every(
    ({ before, after }) =>
      before &&
      after &&
      before.entity === after.entity &&
      before.id === after.id &&
      indexOfRow(tableOf(visible), before.id) === indexOfRow(edit!.log.visibleTable, after.id),
  );
}

/** Makes steps of the commits of one store, and takes them back. */
export class History {
  readonly timelines = new Map<StateFeed<unknown>, Timeline>();
  /** What stands for the `withEntityHistory` that names each state class. */
  readonly owners = new Map<object, object>();
  private readonly log = inject(LOG);
  private readonly index = new StepIndex();
  /** The action whose further writes join its step. */
  private writing?: { action: unknown; step: Step };

  constructor() {
    this.log.guards.add((commit) => this.startLogs(commit));
    this.log.listeners.add((commit) => this.note(commit));
    // The same object may be dispatched again, and is then another step.
    inject(Actions).subscribe(({ action, status }) => {
      if (status !== ActionStatus.Dispatched && action === this.writing?.action)
        this.writing = undefined;
    });
  }

  /** Takes back the last step of one side, and puts what that did on the other. */
  travel(timeline: Timeline, from: Side): void {
    const detail: Travel = { side: from === 'past' ? 'future' : 'past', timelines: new Set() };
    this.writing = undefined;
    for (const feed of this.timelines.keys()) this.log.catchUp(feed);
    this.log.commit({ origin: { kind: 'history', detail } }, (commit) => {
      // A step that later changes have covered is passed over, so that the key does something.
      for (let step = timeline[from].at(-1); step; step = timeline[from].at(-1)) {
        detail.timelines = new Set(step.timelines);
        for (const other of step.timelines) this.index.coverWith(step, other.above(step));
        for (const { feed, rows } of [...step.parts].reverse()) revert(commit.edit(feed), rows);
        this.drop(step, detail.timelines);
        if (partsOf(commit).length) return;
      }
    });
    for (const other of this.timelines.values()) other.publish();
  }

  clear(timeline: Timeline): void {
    this.release(timeline, [...timeline.past, ...timeline.future]);
    timeline.publish();
  }

  /** A step holds all that its write changed, even in a state that has no history of its own. */
  private startLogs({ writes }: Commit): void {
    if (writes.size < 2 || ![...writes.keys()].some((feed) => this.timelines.has(feed))) return;
    for (const [feed, write] of writes) write.useLog(feed.startLog(this.log.clock));
  }

  private note(commit: Commit): void {
    const { origin, action } = commit.cause;
    const travel = origin?.kind === 'history' ? (origin.detail as Travel) : undefined;
    const isRecorded =
      travel ??
      (action && !origin && [...commit.writes.keys()].some((feed) => this.timelines.has(feed)));
    const parts = isRecorded ? partsOf(commit) : [];
    const timelines =
      travel?.timelines ?? new Set(parts.flatMap(({ feed }) => this.timelines.get(feed) ?? []));
    if (!travel && parts.length && parts.every((part) => isFutile(commit, part)))
      return this.moveBack(commit, parts);

    const isLocal = travel ?? (action && !origin);
    for (const [feed, { edit }] of commit.writes) {
      if (!edit) continue;
      // After a sign-out, undo must not bring back what the last user removed.
      if (edit.ended && origin) this.forget(feed);
      const own = new Set([...timelines, ...(isLocal ? [this.timelines.get(feed)] : [])]);
      // A step that is in other timelines too is covered when it goes, by what is then above it.
      const isBelow = (step: Step): boolean =>
        [...step.timelines].some(
          (one) => own.has(one) && (travel || step.timelines.size < 2 || one.past.includes(step)),
        );
      this.index.note(feed, edit, isBelow);
    }
    if (parts.length && timelines.size) this.record(parts, timelines, travel?.side, action);
  }

  private record(
    parts: Part[],
    timelines: Set<Timeline>,
    side: Side | undefined,
    action: unknown,
  ): void {
    const open = action && action === this.writing?.action ? this.writing.step : undefined;
    const step = open ?? { parts: [], timelines: new Set<Timeline>() };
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
  }

  /** Such a write is no step, so its rows take back the positions that other steps know them by. */
  private moveBack(commit: Commit, parts: Part[]): void {
    const detail: Travel = { side: 'past', timelines: new Set() };
    const work = (back: Commit): void =>
      parts.forEach(({ feed, rows }) => revert(back.edit(feed), rows));
    commit
      .edit(parts[0].feed)
      .afterwards.push(() => this.log.commit({ origin: { kind: 'history', detail } }, work));
  }

  private forget(feed: StateFeed<unknown>): void {
    for (const timeline of new Set(this.timelines.values())) {
      const steps = [...timeline.past, ...timeline.future];
      if (steps.some(({ parts }) => parts.some((part) => part.feed === feed))) this.clear(timeline);
    }
  }

  /** Takes steps out of one timeline. Another may still undo them. */
  private release(timeline: Timeline, steps: Step[]): void {
    for (const step of steps)
      if (step.timelines.size > 1) this.index.coverWith(step, timeline.above(step));
    for (const step of steps.reverse()) this.drop(step, [timeline]);
  }

  private drop(step: Step, timelines: Iterable<Timeline>): void {
    for (const timeline of timelines) {
      step.timelines.delete(timeline);
      for (const steps of [timeline.past, timeline.future]) {
        const at = steps.lastIndexOf(step);
        if (at >= 0) steps.splice(at, 1);
      }
    }
    if (step.timelines.size) return;
    this.index.delete(step);
    if (this.writing?.step === step) this.writing = undefined;
  }
}

export const HISTORY = /* @__PURE__ */ new InjectionToken('entity history', {
  factory: () => new History(),
});
