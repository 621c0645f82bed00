import {
  createEnvironmentInjector,
  ErrorHandler,
  Injectable,
  Injector,
  NgZone,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { Action, provideStore, State, Store } from '@ngxs/store';

/** A real, zoneless NGXS store that holds one state. */
export function storeFor(stateClass, defaults) {
  State({ name: 'rows', defaults })(stateClass);
  Injectable()(stateClass);
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: NgZone, useClass: ɵNoopNgZone },
    ErrorHandler,
    provideStore([stateClass], { developmentMode: !!globalThis.FREEZE }),
  ];
  return createEnvironmentInjector(providers, Injector.NULL).get(Store);
}

/** A store whose one action has `handle` as its handler. */
export function storeWithHandler(defaults, handle) {
  class Write {
    static type = 'write';
    constructor(payload) {
      this.payload = payload;
    }
  }
  class Rows {}
  Rows.prototype.write = handle;
  Action(Write)(Rows.prototype, 'write');
  const store = storeFor(Rows, defaults);
  return { store, Rows, write: (payload) => store.dispatch(new Write(payload)) };
}
