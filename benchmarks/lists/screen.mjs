import { deepStrictEqual } from 'node:assert';
import {
  createEnvironmentInjector,
  ErrorHandler,
  Injectable,
  Injector,
  NgZone,
  runInInjectionContext,
  ɵChangeDetectionScheduler,
  ɵEffectScheduler,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { provideStore, State, Store } from '@ngxs/store';
import { defaultEntityState, EntityState, IdStrategy, SetAll } from 'ngxs-entities';
import { injectEntitySync, withEntitySync } from 'ngxs-entities/sync';
import { of, Subject } from 'rxjs';

export const PAGE_SIZE = 20;
const PAGES = 1001;
const rows = Array.from({ length: PAGES * PAGE_SIZE }, (_, id) => ({ id, n: 0 }));
const pageAt = (index) => rows.slice(index * PAGE_SIZE, (index + 1) * PAGE_SIZE);

/** A store with the first page on show and this many others in its cache. It always holds every row. */
export function screenWith(cached) {
  class Rows extends EntityState {
    constructor() {
      super(Rows, 'id', IdStrategy.EntityIdGenerator);
    }
  }
  State({ name: 'rows', defaults: defaultEntityState() })(Rows);
  Injectable()(Rows);

  // A write is answered when the caller says so, so that no network time hides the cost of the library.
  let reply;
  const write = () => (reply = new Subject());
  const fetchPage = ({ index }) => of({ entities: pageAt(index), total: rows.length });
  const backend = { fetchPage, create: write, save: write, destroy: write };
  const root = createEnvironmentInjector(
    [
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      { provide: NgZone, useValue: new ɵNoopNgZone() },
      { provide: ɵChangeDetectionScheduler, useValue: { notify: () => undefined } },
      ErrorHandler,
      provideStore([Rows], withEntitySync(Rows, { backend })),
    ],
    Injector.NULL,
  );
  root.get(Store).dispatch(new SetAll(Rows, rows));
  const effects = root.get(ɵEffectScheduler);

  function open(index) {
    const injector = createEnvironmentInjector([], root);
    const facade = runInInjectionContext(injector, () => injectEntitySync(Rows));
    const list = facade.list(() => ({ page: { index, size: PAGE_SIZE } }), {
      where: ({ n }) => n >= 0,
    });
    return { facade, list, close: () => injector.destroy() };
  }
  for (let index = 1; index <= cached; index++) {
    const { close } = open(index);
    effects.flush();
    close();
  }
  const { facade, list } = open(0);
  const render = () => (effects.flush(), list.value());
  render();

  return {
    facade,
    render,
    reply: () => reply,
    /** Runs no effect, so the rows that it finds can only come from the cache. */
    checkCacheAndEnd() {
      for (let index = 1; index <= cached; index++)
        deepStrictEqual(open(index).list.value(), pageAt(index));
      root.destroy();
    },
  };
}
