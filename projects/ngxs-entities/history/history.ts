import { inject, InjectionToken } from '@angular/core';
import { Commit, LOG, oneFor, StateFeed } from 'ngxs-entities/internals';
import { catchError, concatWith, defer, EMPTY, ignoreElements, Observable } from 'rxjs';
import { partsOf, Recorder, Travel } from './recorder';
import { revert } from './revert';
import { ServerSteps } from './server/server-steps';
import { Steps } from './steps';
import { Side, Step, Timeline } from './timeline';

/** Undo and redo for one store. */
class History {
  /** The timeline that records each state. */
  readonly timelines = new Map<StateFeed<unknown>, Timeline>();
  /** For each state class, what stands for each `withEntityHistory` that names it. */
  readonly owners = oneFor<object, object[]>(() => []);
  readonly steps = new Steps();
  private readonly attached = oneFor<StateFeed<unknown>, Set<Timeline>>(() => new Set());
  private readonly log = inject(LOG);
  private readonly server = new ServerSteps(this.log, (...rename) =>
    this.steps.index.followId(...rename),
  );

  constructor() {
    new Recorder(this.log, this.timelines, this.steps, this.server).start();
  }

  /** Two routes may each give a state a timeline. The older one records, until it is detached. */
  attach(feed: StateFeed<unknown>, timeline: Timeline): void {
    this.attached(feed).add(timeline);
    this.useOldest(feed);
  }

  detach(feed: StateFeed<unknown>, timeline: Timeline): void {
    this.attached(feed).delete(timeline);
    this.steps.clear(timeline);
    this.useOldest(feed);
    // The selectors lost their values with the injector, and nothing has told their subscribers.
    this.log.refresh();
  }

  private useOldest(feed: StateFeed<unknown>): void {
    const [oldest] = this.attached(feed);
    if (oldest) this.timelines.set(feed, oldest);
    else this.timelines.delete(feed);
    oldest?.publish();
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
    this.steps.endStep();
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

  /** A step that later changes have covered is passed over, so that each undo has an effect. */
  private revertLast(commit: Commit, steps: Step[], detail: Travel): void {
    for (let step = steps.at(-1); step; step = steps.at(-1)) {
      const { server, parts } = step;
      if (server?.isPending && server.write.operation === 'destroy') return;
      detail.timelines = new Set(step.timelines);
      for (const other of step.timelines) this.steps.index.coverWith(step, other.above(step));
      for (const { feed, rows } of [...parts].reverse()) revert(commit.edit(feed), rows);
      // First, so that a step whose opposite cannot be sent does not block those before it.
      this.steps.drop(step, detail.timelines);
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
}

export const HISTORY = /* @__PURE__ */ new InjectionToken('entity history', {
  factory: () => new History(),
});
