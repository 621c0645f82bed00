import {
  compareStamps,
  isLocal,
  LogEdit,
  oneFor,
  StateFeed,
  withId,
} from 'ngxs-entities/internals';
import { cover, coverByStep, coverMissed } from './cover';
import { keyOf, RowStep, Snapshot } from './row-step';
import { Part, Step } from './timeline';

type Rows = Map<RowStep<unknown>, Step>;

/** Finds the steps that concern a row, so that a change from elsewhere costs nothing for the rest. */
export class StepIndex {
  private readonly rowsIn = oneFor<StateFeed<unknown>, Map<string, Rows>>(() => new Map());

  add(step: Step, { feed, rows }: Part): void {
    for (const row of rows) this.put(feed, row, step);
  }

  delete({ parts }: Step): void {
    for (const { feed, rows } of parts) {
      const index = this.rowsIn(feed);
      for (const row of rows) {
        const others = index.get(keyOf(row));
        if (others?.delete(row) && !others.size) index.delete(keyOf(row));
      }
    }
  }

  /** Has a commit cover the steps that it came after. Those that are `undoneLater` need not know. */
  note(
    feed: StateFeed<unknown>,
    edit: LogEdit<unknown>,
    undoneLater: (step: Step) => boolean,
  ): void {
    const index = this.rowsIn(feed);
    if (!index.size) return;
    const { log, origin } = edit;
    const rowsOf = (key: string): RowStep<unknown>[] =>
      [...(index.get(key) ?? [])].flatMap(([row, step]) => (undoneLater(step) ? [] : row));

    for (const [key, change] of edit.changes) {
      const isCreated = origin?.kind === 'server' && change.formerId !== undefined;
      if (isCreated) this.followId(feed, `${change.formerId}`, change.id);
      else for (const row of rowsOf(key)) cover(row, change, edit);
    }
    for (const { id, data } of edit.missed) coverMissed(rowsOf(`${id}`), data, log);
    if (!edit.cleared || !log.isSynced || isLocal(origin)) return;
    // The server's list lacks the rows that were removed before it was read.
    for (const row of [...index.keys()].flatMap(rowsOf))
      row.covered ||= !row.after && compareStamps(row.stamp, log.base.floor) < 0;
  }

  /** Has the steps that came later cover one. */
  coverWith(step: Step, later: readonly Step[]): void {
    for (const { feed, rows } of later.flatMap(({ parts }) => parts)) {
      for (const newer of rows) {
        const others = this.rowsIn(feed).get(`${(newer.before ?? newer.after)?.id}`) ?? [];
        for (const [row, owner] of others) if (owner === step) coverByStep(row, newer);
      }
    }
  }

  /** The server has given a created row its id, or a destroyed one is being made again. */
  followId(feed: StateFeed<unknown>, former: string, id: Snapshot<unknown>['id']): void {
    const rows = this.rowsIn(feed).get(former);
    this.rowsIn(feed).delete(former);
    const renamed = (row?: Snapshot<unknown>): Snapshot<unknown> | undefined =>
      row && { ...row, id, entity: withId(row.entity as object, feed.setup.idKey, id) };
    for (const [row, step] of rows ?? []) {
      row.before = renamed(row.before);
      row.after = renamed(row.after);
      this.put(feed, row, step);
    }
  }

  private put(feed: StateFeed<unknown>, row: RowStep<unknown>, step: Step): void {
    const index = this.rowsIn(feed);
    index.set(keyOf(row), (index.get(keyOf(row)) ?? new Map()).set(row, step));
  }
}
