import { Store } from '@ngxs/store';
import { Subject } from 'rxjs';
import { Context, interceptWrites, redirect } from '../actions/handler-context';
import { Model } from '../model/entity-state-model';
import { asArray } from '../model/plain-object';
import { setupOf } from '../model/state-setup';
import { modelSelector, StateSelector } from '../store/model-selector';
import { Origin, originOf, withOrigin } from './origin';

export type Change<T> = (model: Model<T>) => Model<T>;

export interface Cause {
  readonly origin?: Origin;
  /** The action whose handler wrote. `store.reset`, plugins and lifecycle hooks have none. */
  readonly action?: unknown;
}

/** One committed change of a state's model. */
export interface ModelChange<T> extends Cause {
  readonly before: Model<T>;
  readonly after: Model<T>;
}

/** Edits that are on show but that the server has not confirmed. */
export interface PendingLayer<T> {
  /** The model without those edits. */
  confirmed(visible: Model<T>): Model<T>;
  /** Applies a change to the confirmed model, and returns that with the edits on top again. */
  beneath(visible: Model<T>, change: Change<T>, cause?: Cause): Model<T>;
  /** Applies a handler's local change to the model on show, and keeps the edits on top. */
  local?(visible: Model<T>, change: Change<T>, action: unknown): Model<T>;
}

/** Tells the features of one state, in one store, of each change and its cause. */
export class StateFeed<T> {
  readonly changes = new Subject<ModelChange<T>>();
  readonly select: StateSelector<Model<T>>;
  layer?: PendingLayer<T>;
  /** NGXS may deliver a model after later ones were written, so the cause travels with the model. */
  private readonly causes = new WeakMap<object, Cause>();

  constructor(store: Store, instance: object) {
    const { stateClass } = setupOf(instance);
    this.select = modelSelector<T, Model<T>>(stateClass, () => (model) => model as Model<T>);
    // Only a state's own handlers can write its model, so they are where the cause is known.
    interceptWrites(instance, (context, action) => this.trace(context as Context<T>, action));

    let latest = store.selectSnapshot(this.select);
    let started = false;
    store.select(this.select).subscribe((after) => {
      const before = latest;
      // The stream starts by replaying a model that may be older than the snapshot.
      if (!started || !after || after === before) return;
      latest = after;
      const cause = this.causes.get(after);
      this.causes.delete(after);
      this.changes.next({ before, after, ...cause });
    });
    started = true;
  }

  confirmed(visible: Model<T>): Model<T> {
    return this.layer ? this.layer.confirmed(visible) : visible;
  }

  /** The change, made to land underneath pending edits. */
  beneath(change: Change<T>, cause?: Cause): Change<T> {
    return (visible) => (this.layer ? this.layer.beneath(visible, change, cause) : change(visible));
  }

  private local(change: Change<T>, action: unknown): Change<T> {
    return (visible) =>
      this.layer?.local ? this.layer.local(visible, change, action) : change(visible);
  }

  /** The change, made to note its cause. */
  causedBy(cause: Cause, change: Change<T>): Change<T> {
    return (before) => {
      const after = change(before);
      if (after && after !== before) this.causes.set(after, cause);
      return after;
    };
  }

  private trace(context: Context<T>, action: unknown): Context {
    const origin = originOf(action);
    return redirect(
      context as Context,
      () => (origin ? this.confirmed(context.getState()) : context.getState()),
      (change) =>
        context.setState(
          this.causedBy(
            { origin, action },
            origin
              ? this.beneath(change as Change<T>, { origin, action })
              : this.local(change as Change<T>, action),
          ),
        ),
      (actions) => {
        if (origin) for (const next of asArray<object>(actions)) withOrigin(next, origin);
        return context.dispatch(actions);
      },
    );
  }
}
