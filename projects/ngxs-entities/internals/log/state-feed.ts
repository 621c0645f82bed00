import { Store } from '@ngxs/store';
import { Subject } from 'rxjs';
import { defaultEntityState, Model } from '../model/entity-state-model';
import { withIntents } from '../model/intent';
import { withTable } from '../model/model-table';
import { Fields } from '../model/plain-object';
import { checkedSetupOf, StateSetup } from '../model/state-setup';
import { declaredDefaults } from '../store/declared-defaults';
import { modelSelector, StateSelector } from '../store/model-selector';
import { Table } from '../table/table';
import { Clock } from './clock';
import { Cause } from './origin';
import { StateLog } from './state-log';

/** One committed change of a state's model. */
export interface ModelChange<T> extends Cause {
  readonly before: Model<T>;
  readonly after: Model<T>;
}

/** A write that did not go through a commit. `after` gives what it made of a model that is followed. */
export interface OutsideWrite<T> {
  readonly before: Model<T>;
  after(before: Model<T>): Model<T>;
}

/** A state whose log has started, with entities of any shape. */
export type LoggedFeed = StateFeed<Fields> & { readonly log: StateLog<Fields> };

/** Follows one state in one store, whatever writes to it. */
export class StateFeed<T> {
  readonly setup: StateSetup<T>;
  readonly changes = new Subject<ModelChange<T>>();
  /** It starts when a feature asks for it, and then stays. */
  log?: StateLog<T>;
  /** The model that the store should hold. After an outside write, it may hold another for a moment. */
  visible: Model<T>;
  private readonly select: StateSelector<Model<T>>;
  /** The model that the store held when we last looked. */
  private seen: Model<T> | undefined;
  /** NGXS may deliver a model after later ones were written, so the cause travels with the model. */
  private readonly causes = new WeakMap<object, Cause>();

  constructor(
    private readonly store: Store,
    readonly instance: object,
    onChange: () => void,
  ) {
    this.setup = checkedSetupOf(instance);
    this.select = modelSelector<T, Model<T>>(this.setup.stateClass, () => (model) => model!);
    let latest = (this.seen = this.visible = this.stored());
    let started = false;
    store.select(this.select).subscribe((after) => {
      // The stream starts by replaying a model that may be older than the snapshot.
      if (!started) return;
      onChange();
      const before = latest;
      if (!after || after === before) return;
      latest = after;
      const cause = this.causes.get(after);
      this.causes.delete(after);
      this.changes.next({ before, after, ...cause });
    });
    started = true;
  }

  stored(): Model<T> {
    return this.store.selectSnapshot(this.select);
  }

  startLog(clock: Clock): StateLog<T> {
    this.visible ??= this.blank();
    return (this.log ??= new StateLog(this.setup, clock, this.visible));
  }

  /** Notes a model that a commit is about to put in the store. */
  wrote(model: Model<T>, cause: Cause): void {
    this.seen = this.visible = model;
    if (model) this.causes.set(model, cause);
  }

  /** What `store.reset` or a plugin has done since we last looked, if the log needs to know. */
  takeOutsideWrite(): OutsideWrite<T> | undefined {
    const [before, after] = [this.seen, this.stored()];
    if (after === before) return undefined;
    this.seen = this.visible = after;
    if (!this.log) return undefined;
    return {
      before: before ?? this.blank(),
      after: (model) => after ?? withIntents(model, this.blank(), [{ kind: 'reset' }]),
    };
  }

  /** Stands in for a model that a plugin has taken out of the store. */
  private blank(): Model<T> {
    const defaults = declaredDefaults<Model<T>>(this.setup.stateClass, defaultEntityState());
    return withTable(defaults, new Table<T>());
  }
}
