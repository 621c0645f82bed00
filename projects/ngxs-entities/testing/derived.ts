import {
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  Injector,
  NgZone,
  provideZonelessChangeDetection,
  Type,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { provideStore, Store } from '@ngxs/store';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** A store beside that of the TestBed, as another server request would have. */
export function secondStore(states: Type<any>[]) {
  const providers = [
    { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    { provide: NgZone, useClass: ɵNoopNgZone },
    ErrorHandler,
    provideZonelessChangeDetection(),
    provideStore(states),
  ];
  return createEnvironmentInjector(providers, Injector.NULL as EnvironmentInjector).get(Store);
}

export async function collectGarbage() {
  setFlagsFromString('--expose-gc');
  // A WeakRef holds its target until the end of the task that made it.
  await new Promise((resolve) => setTimeout(resolve));
  runInNewContext('gc')();
}
