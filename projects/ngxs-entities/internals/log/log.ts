import { ErrorHandler, inject, InjectionToken, Injector } from '@angular/core';
import { setValue, Store } from '@ngxs/store';
import { Context, interceptWrites, raiseEpoch, redirect } from '../actions/handler-context';
import { Model } from '../model/entity-state-model';
import { follow } from '../model/intent';
import { asArray } from '../model/plain-object';
import { actionType } from '../ngxs-internals';
import { readyForStore } from '../store/development';
import { CLOCK } from './clock';
import { Commit } from './commit';
import { Cause, isLocal, originOf, withOrigin } from './origin';
import { OwnActions } from './own-actions';
import { StateFeed } from './state-feed';

const OUTSIDE: Cause = { origin: { kind: 'outside' } };

/** The one way by which the entity states of a store that have features are written. */
export class Log {
  readonly clock = inject(CLOCK);
  /** They see each commit before the log does, and may refuse it. */
  readonly guards = new Set<(commit: Commit) => void>();
  /** They see it when the log has it, and may add operations to it. */
  readonly followers = new Set<(commit: Commit) => void>();
  /** They hear of the whole commit, just before the store does. */
  readonly listeners = new Set<(commit: Commit) => void>();
  /** The databases that states are stored in, for a browser that cannot list them. */
  readonly databases = new Set<string>();
  private readonly store = inject(Store);
  private readonly injector = inject(Injector);
  private readonly actions = new OwnActions((error) => this.report(error));
  private readonly feeds = new Map<object, StateFeed<unknown>>();
  /** Set while listeners run: whether one of them has changed a status. */
  private refreshDue: boolean | undefined;
  private ended = false;

  /** The store is being destroyed, and NGXS 22 throws on a later write. */
  end(): void {
    this.ended = true;
  }

  feedOf<T>(instance: object): StateFeed<T> {
    let feed = this.feeds.get(instance) as StateFeed<T> | undefined;
    if (!feed) {
      const made = (feed = new StateFeed<T>(this.store, instance, () => this.catchUp(made)));
      this.feeds.set(instance, made as StateFeed<unknown>);
      interceptWrites(instance, (context, action) => this.intercept(made, context, action));
    }
    return feed;
  }

  allFeeds(): StateFeed<unknown>[] {
    return [...this.feeds.values()];
  }

  /** The visible model of a state. Whatever was written from outside goes into the log first. */
  catchUp<T>(feed: StateFeed<T>): Model<T> {
    const outside = feed.takeOutsideWrite();
    if (!outside) return feed.visible;
    const commit = new Commit(OUTSIDE, <M>() => outside.before as Model<unknown> as Model<M>);
    commit.change(feed, outside.after);
    const { model } = commit.to(feed);
    commit.to(feed).absorb((error) => this.report(error));
    feed.visible = commit.to(feed).finish();
    const isBehind = feed.visible !== model && !!feed.stored();
    if (this.announce(commit)) this.refresh();
    commit.runAfterwards();
    if (isBehind)
      this.act(feed, 'rebase', undefined, () => this.commit(OUTSIDE, (next) => next.to(feed)));
    return feed.visible;
  }

  /** Runs `work`, then writes what it did to the store. If it or a guard throws, nothing is written. */
  commit(cause: Cause, work: (commit: Commit) => void): void {
    if (this.ended) return;
    const commit = new Commit(cause, (feed) => this.catchUp(feed));
    work(commit);
    for (const guard of this.guards) guard(commit);
    for (const write of commit.writes.values()) write.absorb((error) => this.report(error));
    for (const follower of this.followers) follower(commit);

    const before = this.store.snapshot();
    let root = before;
    // A parent's model holds its children, and must not put the old ones back.
    const writes = [...commit.writes].sort(
      ([a], [b]) => a.setup.state.length - b.setup.state.length,
    );
    for (const [feed, write] of writes) {
      const stored = feed.stored();
      let model = write.finish();
      if (model === stored || (!stored && model === write.visible)) continue;
      if (typeof ngDevMode !== 'undefined' && ngDevMode)
        model = readyForStore(feed.setup, stored, model);
      feed.wrote(model, cause);
      root = setValue(root, feed.setup.state, model);
    }
    const refresh = this.announce(commit);
    if (root !== before) this.store.reset(root);
    else if (refresh) this.refresh();
    commit.runAfterwards();
  }

  /** Runs `work` as the handler of an action with this verb. `then` follows when that has ended. */
  act<T>(
    feed: StateFeed<T>,
    verb: string,
    payload: unknown,
    work: () => void,
    then?: () => void,
  ): void {
    if (!this.ended)
      return this.actions.run(actionType(feed.setup.stateClass, verb), payload, work, then);
    work();
    then?.();
  }

  /** Rule 5: nothing that began before this changes the state. The caller resets its model. */
  wipe<T>(commit: Commit, feed: StateFeed<T>): void {
    raiseEpoch(feed.instance);
    this.clock.wipe(feed.setup.stateClass);
    commit.to(feed).edit?.wipe();
  }

  /** Has the store run its selectors again, for a status that is kept beside it. */
  refresh(): void {
    if (this.refreshDue !== undefined) this.refreshDue = true;
    else if (!this.ended) this.store.reset({ ...this.store.snapshot() });
  }

  /** Later, so that an error handler that dispatches or throws cannot break a write in progress. */
  report(error: unknown): void {
    const handler = (!this.ended && this.injector.get(ErrorHandler, null)) || new ErrorHandler();
    queueMicrotask(() => handler.handleError(error));
  }

  /** Says whether a listener has asked for a refresh. */
  private announce(commit: Commit): boolean {
    const outer = this.refreshDue;
    this.refreshDue = false;
    try {
      for (const listener of this.listeners) listener(commit);
      return this.refreshDue;
    } finally {
      this.refreshDue = outer;
    }
  }

  private intercept<T>(feed: StateFeed<T>, given: Context, action: unknown): Context {
    const origin = originOf(action);
    const { stateClass } = feed.setup;
    const isWiped = !!origin?.stamp && this.clock.isWiped(origin.stamp, stateClass);
    return redirect(
      given,
      () => {
        const model = this.catchUp(feed);
        return feed.log ? follow(isLocal(origin) ? model : feed.log.baseModel(model)) : model;
      },
      (change) => {
        if (isWiped) return;
        this.commit({ origin, action }, (commit) =>
          commit.change(feed as StateFeed<unknown>, change),
        );
      },
      (actions) => {
        // What a handler dispatches may come much later, so it is not as old as the event.
        const passed = origin && (isWiped ? origin : { ...origin, stamp: undefined });
        if (passed) for (const next of asArray<object>(actions)) withOrigin(next, passed);
        return given.dispatch(actions);
      },
    );
  }
}

export const LOG = /* @__PURE__ */ new InjectionToken('entity log', {
  factory(): Log {
    const log = new Log();
    // Angular calls `ngOnDestroy` ahead of the destroy callbacks, in which the features end.
    return Object.assign(log, { ngOnDestroy: () => log.end() });
  },
});
