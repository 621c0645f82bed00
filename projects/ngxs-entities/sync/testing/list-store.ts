import {
  createEnvironmentInjector,
  EnvironmentInjector,
  runInInjectionContext,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { EntitySyncFacade, injectEntitySync } from '..';
import { manualStore } from './manual-backend';

export type Facade = EntitySyncFacade<any, any>;

/** Runs the effects, and lets time pass. It needs Jest's fake timers. */
export function pass(milliseconds = 100) {
  TestBed.tick();
  jest.advanceTimersByTime(milliseconds);
  TestBed.tick();
}

/** `manualStore`, with a facade, and with screens that open lists in injectors of their own. */
export function listStore(...given: Parameters<typeof manualStore>) {
  const made = manualStore(...given);
  const { S, calls } = made;
  function open<V extends object>(make: (facade: Facade) => V) {
    const injector = createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
    const opened = runInInjectionContext(injector, () =>
      make(injectEntitySync<any, any, never>(S)),
    );
    TestBed.tick();
    return { ...opened, close: () => injector.destroy() };
  }
  const last = () => calls.at(-1)!;
  return {
    ...made,
    open,
    last,
    facade: open((facade) => facade),
    /** Opens a list, and answers its request. */
    loaded<V extends object>(make: (facade: Facade) => V, reply: unknown) {
      const list = open(make);
      last().reply(reply);
      return list;
    },
  };
}
