import { DestroyRef, inject } from '@angular/core';
import { Store } from '@ngxs/store';
import { LOG } from '../log/log';
import { oneFor } from '../model/cache';
import { EntityStateClass } from '../model/entity-state-class';
import { Model } from '../model/entity-state-model';
import { modelSelector, StateSelector } from '../store/model-selector';

/**
 * What a feature's selectors read, for each state in each store. It is not in the model, where it
 * would be stored, reset and replayed with users' data although it describes only this very run.
 */
export class FeatureStatus<V> {
  private readonly valuesIn = oneFor(() => new Map<EntityStateClass, V>());

  /** @param initial The value for a state whose feature has not started. */
  constructor(private readonly initial: V) {}

  /** Returns the function that sets the value and has the store run its selectors again. */
  injectSetter(state: EntityStateClass): (value: V) => void {
    const store = inject(Store);
    const log = inject(LOG);
    const values = store.selectSnapshot(
      modelSelector(state, (scope) => () => this.valuesIn(scope)),
    );
    let ended = false;
    inject(DestroyRef).onDestroy(() => {
      ended = true;
      values.delete(state);
    });
    return (value) => {
      if (ended || value === (values.get(state) ?? this.initial)) return;
      values.set(state, value);
      log.refresh();
    };
  }

  /** `createReader` is called once for each store, so a reader may keep a memo. */
  selector<T, R>(
    state: EntityStateClass<T>,
    createReader: () => (value: V, model: Model<T> | undefined) => R,
  ): StateSelector<R> {
    return modelSelector<T, R>(state, (scope) => {
      const values = this.valuesIn(scope);
      const read = createReader();
      return (model) => read(values.get(state) ?? this.initial, model);
    });
  }
}
