import { Commit, indexOfRow, Log, StateFeed, tableOf } from 'ngxs-entities/internals';
import { revert } from './revert';
import { rowStepsOf } from './row-step';
import { ServerSteps } from './server/server-steps';
import { Steps } from './steps';
import { Part, Side, Step, Timeline } from './timeline';

/** The `detail` of an undo's or a redo's origin: where the step that reverses it goes. */
export interface Travel {
  readonly side: Side;
  timelines: Set<Timeline>;
  /** If it takes back a server write: that step, and then the one that this makes. */
  undone?: Step;
  made?: Step;
}

/** What a commit did to each state that it changed. */
export function partsOf({ writes }: Commit): Part[] {
  return [...writes].flatMap(([feed, { edit }]) => {
    const rows = edit ? rowStepsOf(edit) : [];
    return rows.length ? { feed, rows } : [];
  });
}

/** Whether a write moved rows about, and left each where it was. */
function movesNothing(commit: Commit, { feed, rows }: Part): boolean {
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

/** Makes steps of the commits of one store, and tells older steps what later commits have covered. */
export class Recorder {
  constructor(
    private readonly log: Log,
    private readonly timelines: ReadonlyMap<StateFeed<unknown>, Timeline>,
    private readonly steps: Steps,
    private readonly server: ServerSteps,
  ) {}

  start(): void {
    this.log.guards.add((commit) => this.startLogs(commit));
    this.log.listeners.add((commit) => this.note(commit));
  }

  private noteServerWrites(commit: Commit, travel: Travel | undefined): void {
    this.server.note(commit);
    const undone = travel?.undone?.server?.feed as StateFeed<unknown> | undefined;
    for (const feed of undone ? [undone] : travel ? [] : commit.writes.keys()) {
      const timeline = this.timelines.get(feed);
      const server = timeline?.hasServer ? this.server.stepOf(commit, feed) : undefined;
      const step =
        server && timeline && this.steps.recordServerWrite(server, timeline, travel?.side);
      if (travel) travel.made = step;
    }
  }

  /** A step holds all that its write changed, even in a state that has no history of its own. */
  private startLogs(commit: Commit): void {
    if (commit.writes.size < 2 || !this.hasHistory(commit)) return;
    for (const [feed, write] of commit.writes) write.useLog(feed.startLog(this.log.clock));
  }

  private hasHistory({ writes }: Commit): boolean {
    return [...writes.keys()].some((feed) => this.timelines.has(feed));
  }

  private note(commit: Commit): void {
    const { origin, action } = commit.cause;
    const travel = origin?.kind === 'history' ? (origin.detail as Travel) : undefined;
    const isLocal = !!travel || (!!action && !origin);
    const isRecorded = !!travel || (isLocal && this.hasHistory(commit));
    this.noteServerWrites(commit, travel);
    // What a server write did to local rows follows from that write again.
    const parts = isRecorded && !travel?.undone ? partsOf(commit) : [];
    const timelines =
      travel?.timelines ?? new Set(parts.flatMap(({ feed }) => this.timelines.get(feed) ?? []));
    if (!travel && parts.length && parts.every((part) => movesNothing(commit, part)))
      return this.moveBack(commit, parts);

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
      this.steps.index.note(feed, edit, isBelow);
    }
    if (parts.length && timelines.size) this.steps.record(parts, timelines, travel?.side, action);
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
      if (steps.some(concerns)) this.steps.clear(timeline);
    }
  }
}
