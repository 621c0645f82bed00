import { TestBed } from '@angular/core/testing';
import { Store } from '@ngxs/store';
import { EntityLink, provideEntityFeature, withOrigin } from 'ngxs-entities/internals';
import { Observable, Subscriber } from 'rxjs';
import { entitySelectors } from 'ngxs-entities';
import { SyncBackend, syncSelectors, withEntitySync } from '..';
import { createStore, defineState, modelOf, run } from '../../testing/store';

export interface ManualCall {
  operation: string;
  args: any[];
  open: boolean;
  reply(value?: unknown): void;
  fail(error?: unknown): void;
}

/** A backend whose every call waits until the test answers it. */
export function manualBackend() {
  const calls: ManualCall[] = [];
  const method =
    (operation: string) =>
    (...args: any[]) =>
      new Observable((subscriber: Subscriber<any>) => {
        const call = {
          operation,
          args,
          open: true,
          reply: (value?: unknown) => subscriber.next(value),
          fail: (error: unknown = { status: 400, message: 'refused' }) => subscriber.error(error),
        };
        calls.push(call);
        return () => (call.open = false);
      });
  const operations = ['fetchAll', 'fetchOne', 'fetchPage', 'create', 'save', 'destroy'];
  const backend: SyncBackend<any, any> = Object.fromEntries(
    operations.map((operation) => [operation, method(operation)]),
  );
  return { backend, calls };
}

/** Dispatches an action. The result tells how the dispatch has ended so far. */
export function track(store: Store, action: object) {
  const result: { state: string; error?: any } = { state: 'running' };
  store.dispatch(action).subscribe({
    next: () => (result.state = 'done'),
    complete: () => result.state === 'running' && (result.state = 'canceled'),
    error: (error) => Object.assign(result, { state: 'failed', error }),
  });
  return result;
}

/** A store with one synced `items` state that holds these entities. */
export function syncedStore(held: any[], options: any, definition: any = {}) {
  const entities = Object.fromEntries(held.map((row) => [row.id, row]));
  const defaults = { entities, ids: held.map((row) => row.id), ...definition.defaults };
  const S = definition.state ?? defineState<any>({ ...definition, defaults });
  let link!: EntityLink<any>;
  const store = createStore(
    [S],
    {},
    withEntitySync(S, options),
    provideEntityFeature(S, (given) => (link = given)),
    ...(definition.providers ?? []),
  );
  const sync = syncSelectors<any, any>(S);
  return {
    S,
    store,
    link,
    sync,
    start: (action: object) => track(store, action),
    push: (action: object) => run(store, withOrigin(action, { kind: 'topic' })),
    model: () => modelOf(store),
    rows: (): any[] => store.selectSnapshot(entitySelectors<any, any>(S).entities),
    confirmed: (): any[] => link.state.baseTable.map((row) => row.entity),
    status: (id: any) => store.selectSnapshot(sync.status(id)),
    end: () => TestBed.resetTestingModule(),
  };
}

/** `syncedStore` on a `manualBackend`. */
export function manualStore(held: any[] = [], options: object = {}, definition: object = {}) {
  const { backend, calls } = manualBackend();
  return { ...syncedStore(held, { backend, retry: false, ...options }, definition), calls };
}
