import { Model } from '../model/entity-state-model';
import { LogEdit } from './log-edit';
import { Cause } from './origin';
import { StateFeed } from './state-feed';
import { StateWrite } from './state-write';

/** Changes to any number of states, which reach the store together. */
export class Commit {
  readonly writes = new Map<StateFeed<unknown>, StateWrite<unknown>>();

  /** @param catchUp Takes in the outside writes to a state, and gives its visible model. */
  constructor(
    readonly cause: Cause,
    private readonly catchUp: <T>(feed: StateFeed<T>) => Model<T>,
  ) {}

  to<T>(feed: StateFeed<T>): StateWrite<T> {
    let write = this.find(feed);
    if (!write) {
      write = new StateWrite(this.catchUp(feed), feed.log, this.cause.origin);
      this.writes.set(feed as StateFeed<unknown>, write as StateWrite<unknown>);
    }
    return write;
  }

  find<T>(feed: StateFeed<T>): StateWrite<T> | undefined {
    return this.writes.get(feed as StateFeed<unknown>) as StateWrite<T> | undefined;
  }

  /** Changes a model, as a handler does. Nothing is final until the commit ends. */
  change<T>(feed: StateFeed<T>, change: (model: Model<T>) => Model<T>): void {
    const write = this.to(feed);
    write.model = change(write.model);
  }

  /** For operations, which take effect at once. So nothing may throw after the first. */
  edit<T>(feed: StateFeed<T>): LogEdit<T> {
    return this.to(feed).edit as LogEdit<T>;
  }

  runAfterwards(): void {
    for (const { edit } of this.writes.values()) for (const work of edit?.afterwards ?? []) work();
  }

  setFields<T>(feed: StateFeed<T>, fields: Partial<Model<T>>): void {
    const write = this.to(feed);
    write.fields = { ...write.fields, ...fields };
  }
}
