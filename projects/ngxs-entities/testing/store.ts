import { EnvironmentProviders, Injectable, Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NgxsModuleOptions, provideStore, State, Store, TypedSelector } from '@ngxs/store';
import {
  defaultEntityState,
  EntityId,
  EntityState,
  EntityStateModel,
  EntityStateOptions,
  IdStrategy,
} from 'ngxs-entities';

export interface Item {
  id: EntityId;
  title?: string;
  n?: number;
}

interface Definition<T> extends EntityStateOptions<T> {
  name?: string;
  idKey?: any;
  strategy?: Type<any>;
  defaults?: object;
  children?: Type<any>[];
}

/** A new state class: named `items`, with each entity's own `id`, unless told otherwise. */
export function defineState<T extends object = Item>(definition: Definition<T> = {}) {
  const { name = 'items', idKey = 'id', strategy, defaults, children, ...options } = definition;

  @State({ name, defaults: { ...defaultEntityState(), ...defaults }, children })
  @Injectable()
  class TestState extends EntityState<T, EntityId, 'id' & keyof T> {
    constructor() {
      super(TestState, idKey, strategy ?? IdStrategy.EntityIdGenerator, options);
    }
  }
  return TestState;
}

/** A real store in a new TestBed, with NGXS's development freeze unless told otherwise. */
export function createStore(
  states: Type<any>[],
  options: NgxsModuleOptions = {},
  ...features: EnvironmentProviders[]
) {
  TestBed.resetTestingModule();
  TestBed.configureTestingModule({
    providers: [provideStore(states, { developmentMode: true, ...options }, ...features)],
  });
  return TestBed.inject(Store);
}

/** Dispatches synchronous actions one by one, and throws what a dispatch errors with. */
export function run(store: Store, ...actions: object[]) {
  for (const action of actions) {
    let finish = (): void => {
      throw new Error('The dispatch did not end at once');
    };
    store.dispatch(action).subscribe({
      complete: () => (finish = () => undefined),
      error: (error) =>
        (finish = () => {
          throw error;
        }),
    });
    finish();
  }
}

/** What the dispatch of a synchronous action errors with. */
export function errorOf(store: Store, action: object): any {
  let error: unknown;
  store.dispatch(action).subscribe({ error: (reason) => (error = reason) });
  if (error === undefined) throw new Error('The dispatch did not error');
  return error;
}

/** Every value that a selector emits from now on, the current one first. */
export function record<V>(store: Store, selector: TypedSelector<V>) {
  const values: V[] = [];
  store.select(selector).subscribe((value) => values.push(value));
  return values;
}

export function modelOf(store: Store, name = 'items'): EntityStateModel<any, EntityId> {
  return store.snapshot()[name];
}

export const items = (...ids: EntityId[]): Item[] => ids.map((id) => ({ id }));
export const manyItems = (count: number): Item[] =>
  Array.from({ length: count }, (_, n) => ({ id: `row-${n}`, n }));

/** A store with one `items` state that holds these entities. */
export function storeWith(
  rows: Item[] = [],
  definition: Definition<Item> = {},
  options?: NgxsModuleOptions,
) {
  const entities = Object.fromEntries(rows.map((row) => [row.id, row]));
  const S = defineState({
    ...definition,
    defaults: { entities, ids: rows.map((row) => row.id), ...definition.defaults },
  });
  const store = createStore([S], options);
  return { S, store, model: () => modelOf(store) };
}
