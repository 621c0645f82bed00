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

/** Decorates a class as a state. */
export function asState(stateClass, name, defaults) {
  State({ name, defaults })(stateClass);
  Injectable()(stateClass);
  return stateClass;
}

/** The root injector of a real, zoneless NGXS store that holds these states. */
export function injectorFor(states) {
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: NgZone, useClass: ɵNoopNgZone },
    ErrorHandler,
    provideStore(states, { developmentMode: !!globalThis.FREEZE }),
  ];
  return createEnvironmentInjector(providers, Injector.NULL);
}

/** A store that holds one state. */
export function storeFor(stateClass, defaults) {
  return injectorFor([asState(stateClass, 'rows', defaults)]).get(Store);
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
