import { DestroyRef, inject } from '@angular/core';
import { setValue, Store } from '@ngxs/store';
import { defaultIfEmpty, isObservable, Observable, of, ReplaySubject, takeUntil } from 'rxjs';
import { cached } from '../model/cache';
import { Model } from '../model/entity-state-model';
import { failure } from '../model/errors';
import { checkedSetupOf, StateSetup } from '../model/state-setup';
import { actionType, injectHandlerRegistry } from '../ngxs-internals';
import { Origin } from './origin';
import { Change, ModelChange, PendingLayer, StateFeed } from './state-feed';

/** The features of one state share its feed. */
const feeds = new WeakMap<object, unknown>();

/** A feature's hold on an entity state in one store. It ends with the feature's injector. */
export class EntityLink<T> {
  readonly setup: StateSetup<T>;
  /** Each committed change of the model, in order, whatever made it. */
  readonly changes$: Observable<ModelChange<T>>;
  private readonly store = inject(Store);
  private readonly destroyRef = inject(DestroyRef);
  private readonly register = injectHandlerRegistry();
  private readonly feed: StateFeed<T>;

  constructor(instance: object) {
    this.setup = checkedSetupOf(instance);
    this.feed = cached(feeds, instance, () => new StateFeed(this.store, instance)) as StateFeed<T>;
    const ended = new ReplaySubject<void>();
    this.destroyRef.onDestroy(() => ended.next());
    this.changes$ = this.feed.changes.pipe(takeUntil(ended));
  }

  /** The model on show. */
  model(): Model<T> {
    return this.store.selectSnapshot(this.feed.select);
  }

  /** The model without the edits that the server has not confirmed. */
  confirmed(): Model<T> {
    return this.feed.confirmed(this.model());
  }

  /** Changes the model on show, at once. If `change` throws, nothing is written. */
  write(origin: Origin | undefined, change: Change<T>): void {
    const before = this.model();
    const after = this.feed.causedBy({ origin }, change)(before);
    if (after !== before)
      this.store.reset(setValue(this.store.snapshot(), this.setup.state, after));
  }

  /** Like `write`, underneath the edits that the server has not confirmed. */
  writeBeneath(origin: Origin, change: Change<T>): void {
    this.write(origin, this.feed.beneath(change, { origin }));
  }

  setPendingLayer(layer: PendingLayer<T>): void {
    if (this.feed.layer) {
      const message = 'The state is synced already. Provide withEntitySync once for it';
      throw failure('INVALID_ARGUMENT', message, this.setup.state);
    }
    this.feed.layer = layer;
    this.destroyRef.onDestroy(() => {
      if (this.feed.layer === layer) this.feed.layer = undefined;
    });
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
    this.destroyRef.onDestroy(this.register(actionType(this.setup.stateClass, verb), handler));
  }
}
