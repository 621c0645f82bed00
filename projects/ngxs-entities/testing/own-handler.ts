import { Injectable } from '@angular/core';
import { Action, NgxsModuleOptions, State, StateContext } from '@ngxs/store';
import { defaultEntityState, EntityId, EntityState, IdStrategy } from 'ngxs-entities';
import { createStore, Item, modelOf, run } from './store';

/** Has a handler of the state's own run `work`. */
export class Handle {
  static readonly type = '[test] handle';
  constructor(readonly work: (ctx: StateContext<any>) => unknown) {}
}

/** A store with one `items` state that has a handler of its own. */
export function storeWithHandler(options?: NgxsModuleOptions, defaults?: object) {
  @State({ name: 'items', defaults: { ...defaultEntityState(), ...defaults } })
  @Injectable()
  class S extends EntityState<Item, EntityId> {
    constructor() {
      super(S, 'id', IdStrategy.EntityIdGenerator);
    }

    @Action(Handle)
    handle(ctx: StateContext<any>, { work }: Handle) {
      return work(ctx);
    }
  }
  const store = createStore([S], options);
  return {
    S,
    store,
    model: () => modelOf(store),
    patch: (fields: object) => run(store, new Handle((ctx) => ctx.patchState(fields))),
  };
}
