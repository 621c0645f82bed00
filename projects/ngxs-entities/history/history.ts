import { inject, InjectionToken } from '@angular/core';
import { Actions, ActionStatus } from '@ngxs/store';
import { Commit, indexOfRow, LOG, StateFeed, tableOf } from 'ngxs-entities/internals';
import { catchError, concatWith, defer, EMPTY, ignoreElements, Observable } from 'rxjs';
import { revert } from './revert';
import { rowStepsOf } from './row-step';
import { ServerStep } from './server/server-step';
import { ServerSteps } from './server/server-steps';
import { StepIndex } from './step-index';
import { Part, Step, Timeline } from './timeline';

type Side = 'past' | 'future';

/** The `detail` of an undo's or a redo's origin: where the step that reverses it goes. */
interface Travel {
  readonly side: Side;
  timelines: Set<Timeline>;
  /** If it takes back a server write: that step, and then the one that this makes. */
  undone?: Step;
  made?: Step;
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
  private readonly server = new ServerSteps(this.log, (...rename) =>
    this.index.followId(...rename),
  );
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
  travel(timeline: Timeline, from: Side): Observable<unknown> | undefined {
    const last = timeline[from].at(-1)?.server;
    // If that destroy were refused, the row would be there twice.
    if (last?.isPending && last.write.operation === 'destroy') {
      const answered$ = last.write.outcome.result$.pipe(
        catchError(() => EMPTY),
        ignoreElements(),
      );
      const retry = (): Observable<unknown> | undefined =>
        timeline[from].at(-1)?.server === last ? this.travel(timeline, from) : undefined;
      return answered$.pipe(concatWith(defer(() => retry() ?? EMPTY)));
    }

    const detail: Travel = { side: from === 'past' ? 'future' : 'past', timelines: new Set() };
    this.writing = undefined;
    for (const feed of this.log.allFeeds()) this.log.catchUp(feed);
    try {
      this.log.commit({ origin: { kind: 'history', detail } }, (commit) =>
        this.revertLast(commit, timeline[from], detail),
      );
    } finally {
      for (const other of this.timelines.values()) other.publish();
    }
    return this.restoreIfRefused(timeline, from, detail);
  }

  clear(timeline: Timeline): void {
    timeline.epoch++;
    this.release(timeline, [...timeline.past, ...timeline.future]);
    timeline.publish();
  }

  /** A step that later changes have covered is passed over, so that the key does something. */
  private revertLast(commit: Commit, steps: Step[], detail: Travel): void {
    for (let step = steps.at(-1); step; step = steps.at(-1)) {
      const { server, parts } = step;
      if (server?.isPending && server.write.operation === 'destroy') return;
      detail.timelines = new Set(step.timelines);
      for (const other of step.timelines) this.index.coverWith(step, other.above(step));
      for (const { feed, rows } of [...parts].reverse()) revert(commit.edit(feed), rows);
      // First, so that a step whose opposite cannot be sent does not block those before it.
      this.drop(step, detail.timelines);
      if (server && this.server.revert(commit, server)) detail.undone = step;
      if (detail.undone || partsOf(commit).length) return;
    }
  }

  /** The dispatch of an undo ends as its server write does. */
  private restoreIfRefused(
    timeline: Timeline,
    from: Side,
    { undone, made }: Travel,
  ): Observable<void> | undefined {
    const result$ = made?.server?.write.outcome.result$;
    const [{ epoch }, at] = [timeline, timeline[from].length];
    result$?.subscribe({
      error() {
        if (!undone || timeline.epoch !== epoch) return;
        timeline[from].splice(at, 0, undone);
        undone.timelines.add(timeline);
        timeline.publish();
      },
    });
    return result$;
  }

  private recordServerWrite(server: ServerStep, timeline: Timeline, side?: Side): Step {
    const step = this.record([], new Set([timeline]), side, undefined, server);
    const error = (): void => {
      this.drop(step, [timeline]);
      timeline.publish();
    };
    server.write.outcome.result$.subscribe({ error });
    return step;
  }

  private noteServerWrites(commit: Commit, travel: Travel | undefined): void {
    this.server.note(commit);
    const undone = travel?.undone?.server?.feed as StateFeed<unknown> | undefined;
    for (const feed of undone ? [undone] : travel ? [] : commit.writes.keys()) {
      const timeline = this.timelines.get(feed);
      const server = timeline?.hasServer ? this.server.stepOf(commit, feed) : undefined;
      const step = server && timeline && this.recordServerWrite(server, timeline, travel?.side);
      if (travel) travel.made = step;
    }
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
    this.noteServerWrites(commit, travel);
    // What a server write did to local rows follows from that write again.
    const parts = isRecorded && !travel?.undone ? partsOf(commit) : [];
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
      const concerns = ({ parts, server }: Step): boolean =>
        [...parts, ...(server ? [server, ...server.removed, ...server.cleared] : [])].some(
          (one) => one.feed === feed,
        );
      if (steps.some(concerns)) this.clear(timeline);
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
