import { Store } from '@ngxs/store';
import { SetAll, withEntityRelation } from 'ngxs-entities';
import { ClearHistory, withEntityHistory } from 'ngxs-entities/history';
import { SyncBackend, withEntitySync } from 'ngxs-entities/sync';
import { withTopicActions, TopicDispatchService } from 'ngxs-entities/topics';
import { TestBed } from '@angular/core/testing';
import { Subject } from 'rxjs';
import { createStore, defineState, run } from '../store';

export type OnRemove = 'cascade' | 'clear' | 'restrict' | undefined;

export const rowsOf = (store: Store, state: any): any[] => store.selectSnapshot(state.entities);

export const relate = (child: any, field: string, parent: any, onRemove?: OnRemove) =>
  withEntityRelation<any>(child, field, parent, { onRemove });

/** A backend whose requests wait for the test. Each is listed with its arguments and params. */
export function waitingBackend() {
  const requests: { sent: any[]; params: any; reply(value?: unknown): void; refuse(): void }[] = [];
  const method =
    (name: string) =>
    (...args: any[]) => {
      const answer = new Subject<any>();
      requests.push({
        sent: [name, ...args.slice(0, -1)],
        params: args.at(-1).params,
        reply: (value) => answer.next(value),
        refuse: () => answer.error({ status: 400 }),
      });
      return answer;
    };
  const names = ['fetchAll', 'create', 'save', 'destroy'];
  const backend: SyncBackend<any, any> = Object.fromEntries(names.map((n) => [n, method(n)]));
  return { backend, requests };
}

/** Orders 1 and 2, and lines that refer to them by `orderId`. Both are synced, and share a history. */
export function shop(onRemove: OnRemove, lines: object[], lineDefinition: object = {}) {
  const Orders = defineState<any>({ name: 'orders' });
  const Lines = defineState<any>({ name: 'lines', ...lineDefinition });
  const { backend, requests } = waitingBackend();
  const store = createStore(
    [Orders, Lines],
    {},
    relate(Lines, 'orderId', Orders, onRemove),
    withEntitySync(Orders, { backend, retry: false }),
    withEntitySync(Lines, { backend, retry: false }),
    withEntityHistory([Orders, Lines]),
    withTopicActions({ push: (action: any) => action() }),
  );
  run(store, new SetAll(Orders, [{ id: 1 }, { id: 2 }]), new SetAll(Lines, lines));
  run(store, new ClearHistory(Orders));
  return {
    Orders,
    Lines,
    store,
    requests,
    run: (...actions: object[]) => run(store, ...actions),
    /** Dispatches a sync action. The result gains its error, if it fails. */
    send(action: object) {
      const outcome: { error?: any } = {};
      store.dispatch(action).subscribe({ error: (error) => (outcome.error = error) });
      return outcome;
    },
    push: (action: object) => TestBed.inject(TopicDispatchService).publish('push', () => action),
    orderIds: () => rowsOf(store, Orders).map((row) => row.id),
    /** The reference of each line, by its id. */
    references: () => Object.fromEntries(rowsOf(store, Lines).map((row) => [row.id, row.orderId])),
  };
}

export const linesFor = (references: Record<string, unknown>) =>
  Object.entries(references).map(([id, orderId]) => ({ id, orderId }));
