// The actions that concern every entity state of a store, and so belong to none.
import { EnvironmentInjector, inject, InjectionToken, runInInjectionContext } from '@angular/core';
import { getActionTypeFromInstance } from '@ngxs/store';
import { Observable, throwError } from 'rxjs';
import { failure } from '../model/errors';
import { injectHandlerRegistry, inStoreContext } from '../ngxs-internals';
import { verbOf } from './entity-action';

export const TRANSACTION = '[Entities] transaction';
export const WIPE = '[Entities] wipe';

/** It brings its own handler, which runs in the root injection context. */
interface StoreAction {
  ɵhandle?(): Observable<unknown>;
}

const HANDLERS = /* @__PURE__ */ new InjectionToken('entity store actions', {
  factory() {
    const injector = inject(EnvironmentInjector);
    const register = injectHandlerRegistry();
    const message = 'Invalid action. It must be an instance of its class';
    const handle = (action: StoreAction): Observable<unknown> =>
      runInInjectionContext(injector, () => action.ɵhandle?.()) ??
      throwError(() => failure('FOREIGN_ACTION', message, undefined));
    return [TRANSACTION, WIPE].map((type) => register(type, handle));
  },
});

/** Has the store of this injection context handle them. Says whether there is such a store. */
export function handleStoreActions(): boolean {
  return inStoreContext() && !!inject(HANDLERS, { optional: true });
}

export function isEntityAction(action: unknown): boolean {
  return !!verbOf(action) || (!!action && getActionTypeFromInstance(action) === TRANSACTION);
}

export function isWipe(action: unknown): boolean {
  const verb = verbOf(action);
  return verb ? verb === 'wipeStorage' : !!action && getActionTypeFromInstance(action) === WIPE;
}
