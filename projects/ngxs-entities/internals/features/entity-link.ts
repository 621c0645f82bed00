import { DestroyRef, inject } from '@angular/core';
import {
  defaultIfEmpty,
  EMPTY,
  isObservable,
  Observable,
  of,
  ReplaySubject,
  takeUntil,
} from 'rxjs';
import { Commit } from '../log/commit';
import { LOG } from '../log/log';
import { LogEdit } from '../log/log-edit';
import { Origin, originOf } from '../log/origin';
import { ModelChange, StateFeed } from '../log/state-feed';
import { StateLog } from '../log/state-log';
import { Model } from '../model/entity-state-model';
import { StateSetup } from '../model/state-setup';
import { actionType, injectHandlerRegistry } from '../ngxs-internals';

/** A feature's hold on an entity state in one store. It ends with the feature's injector. */
export class EntityLink<T> {
  readonly log = inject(LOG);
  readonly feed: StateFeed<T>;
  readonly setup: StateSetup<T>;
  /** Each change of the model that the store has emitted, in order, whatever made it. */
  readonly changes$: Observable<ModelChange<T>>;
  private readonly destroyRef = inject(DestroyRef);
  private readonly register = injectHandlerRegistry();

  constructor(instance: object) {
    this.feed = this.log.feedOf(instance);
    this.setup = this.feed.setup;
    const ended = new ReplaySubject<void>();
    this.destroyRef.onDestroy(() => ended.next());
    this.changes$ = this.feed.changes.pipe(takeUntil(ended));
  }

  /** The state's log, up to date. The first feature to ask starts it. */
  get state(): StateLog<T> {
    this.log.catchUp(this.feed);
    return this.feed.startLog(this.log.clock);
  }

  /** The visible model. */
  model(): Model<T> {
    return this.log.catchUp(this.feed);
  }

  /** Commits operations, and then sets the fields that `work` returns. Call it inside an action. */
  commit(
    origin: Origin,
    work: (edit: LogEdit<T>, commit: Commit) => Partial<Model<T>> | void,
  ): void {
    this.log.commit({ origin }, (commit) => {
      const fields = work(commit.edit(this.feed), commit);
      if (fields) commit.setFields(this.feed, fields);
    });
  }

  /** Runs `work` inside an action of this state, for a write that no dispatch has asked for. */
  act(verb: string, payload: unknown, work: () => void, then?: () => void): void {
    this.log.act(this.feed, verb, payload, work, then);
  }

  /** Calls `listener` for each commit to this state. It must not write to the store. */
  onCommit(listener: (edit: LogEdit<T>, commit: Commit) => void): void {
    this.onAnyCommit((commit) => {
      const edit = commit.find(this.feed)?.edit;
      if (edit) listener(edit, commit);
    });
  }

  /** The same for each commit to any state of the store. */
  onAnyCommit(listener: (commit: Commit) => void): void {
    this.log.listeners.add(listener);
    this.destroyRef.onDestroy(() => this.log.listeners.delete(listener));
  }

  /** Handles the feature's action with this verb. The dispatch ends as the observable does. */
  handle<A>(verb: string, handler: (action: A) => Observable<unknown> | void): void {
    this.handleCancelable<A>(verb, (action) => {
      const result = handler(action);
      return isObservable(result) ? result.pipe(defaultIfEmpty(undefined)) : of(undefined);
    });
  }

  /** Like `handle`, and NGXS reports the action as canceled if the observable ends with no value. */
  handleCancelable<A>(verb: string, handler: (action: A) => Observable<unknown>): void {
    const { stateClass } = this.setup;
    const unregister = this.register(actionType(stateClass, verb), (action: A) => {
      const stamp = originOf(action)?.stamp;
      return stamp && this.log.clock.isWiped(stamp, stateClass) ? EMPTY : handler(action);
    });
    this.destroyRef.onDestroy(unregister);
  }
}
