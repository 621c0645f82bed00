import { provideStore } from '@ngxs/store';
import { withEntityRelation } from 'ngxs-entities';
import { withEntityHistory } from 'ngxs-entities/history';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { runInInjectionContext } from '@angular/core';
import { injectEntitySync, injectOutbox, withEntitySync } from '..';
import { eventually, openApp } from '../../persistence/testing/browser';
import { defineState, run } from '../../testing/store';

export interface Request {
  state: string;
  operation: string;
  id?: any;
  body?: any;
  key?: string;
}

/** Orders and lines in memory. It gives ids and versions, and answers a key that it knows as before. */
export class Shop {
  readonly rows: Record<string, Map<any, any>> = { orders: new Map(), lines: new Map() };
  /** Every write that has reached it, and those that it has made. */
  readonly received: Request[] = [];
  readonly applied: Request[] = [];
  isReachable = true;
  /** Runs before a request is served, and after it, when throwing loses the reply. */
  before: (request: Request) => unknown = () => undefined;
  after: (request: Request) => unknown = () => undefined;
  private readonly replies = new Map<string, unknown>();
  private nextId = 100;

  constructor(orders: any[] = []) {
    for (const row of orders) this.rows['orders'].set(row.id, row);
  }

  all(state = 'orders') {
    return [...this.rows[state].values()];
  }

  backend(state: string): any {
    const ask = (operation: string, id: any, body: any, { idempotencyKey: key }: any) =>
      this.serve({ state, operation, id, body, key });
    return {
      fetchAll: (request: any) => ask('fetchAll', undefined, undefined, request),
      fetchPage: (request: any) => ask('fetchAll', undefined, undefined, request),
      fetchOne: (id: any, request: any) => ask('fetchOne', id, undefined, request),
      create: (body: any, request: any) => ask('create', undefined, body, request),
      save: (id: any, body: any, request: any) => ask('save', id, body, request),
      destroy: (id: any, request: any) => ask('destroy', id, undefined, request),
    };
  }

  private async serve(request: Request) {
    if (!this.isReachable) throw { status: 0 };
    const { key } = request;
    if (key) this.received.push(request);
    await this.before(request);
    const reply = key && this.replies.has(key) ? this.replies.get(key) : this.make(request);
    if (key) this.replies.set(key, reply);
    await this.after(request);
    return reply;
  }

  private make(request: Request) {
    const { state, operation, id, body } = request;
    const rows = this.rows[state];
    const held = rows.get(id);
    if (operation === 'fetchAll') return this.all(state);
    if (operation !== 'create' && !held) throw { status: 404 };
    if (operation === 'fetchOne') return held;
    if (body?.version !== undefined && body.version !== held?.version) throw { status: 409 };
    this.applied.push(request);
    if (operation === 'destroy') return void rows.delete(id);
    const row = { id: id ?? body.id ?? this.nextId++, ...held, ...body };
    if (held?.version) row.version = held.version + 1;
    rows.set(row.id, row);
    return row;
  }
}

/** A promise that the test resolves. */
export function gate() {
  let open!: () => void;
  return Object.assign(new Promise<void>((resolve) => (open = resolve)), { open: () => open() });
}

export const goOnline = (shop: Shop) => {
  shop.isReachable = true;
  window.dispatchEvent(new Event('online'));
};

export interface OfflineOptions {
  sync?: object;
  persistence?: object;
  schema?: any;
}

/** The features of one offline state. Its backoff is so long that only a test ends it. */
export const offlineFeatures = (S: any, shop: Shop, name: string, options: OfflineOptions = {}) => [
  withEntitySync(S, {
    backend: shop.backend(name),
    offline: true,
    retry: { count: 0, delay: 600_000, maxDelay: 600_000 },
    ...options.sync,
  }),
  withEntityPersistence(S, { database: 'shop', ...options.persistence }),
];

/** A tab with offline orders and lines, which has loaded. */
export async function offlineTab(shop: Shop, options: OfflineOptions = {}) {
  const Orders = defineState<any>({ name: 'orders', schema: options.schema });
  const Lines = defineState<any>({ name: 'lines' });
  const { app, store, errors } = await openApp(
    provideStore(
      [Orders, Lines],
      { developmentMode: true },
      ...offlineFeatures(Orders, shop, 'orders', options),
      ...offlineFeatures(Lines, shop, 'lines', { sync: options.sync }),
      withEntityRelation(Lines, 'orderId', Orders, { onRemove: 'cascade' }),
      withEntityHistory([Orders, Lines], { server: true }),
    ),
  );
  const inApp = <R>(work: () => R) => runInInjectionContext(app.injector, work);
  const statuses = () =>
    [Orders, Lines].map((S) => store.selectSnapshot(persistenceSelectors(S).status));
  const outbox = inApp(injectOutbox);
  const { waiting } = outbox;
  const tab = {
    Orders,
    Lines,
    app,
    store,
    errors,
    inApp,
    outbox,
    waiting,
    statuses,
    orders: inApp(() => injectEntitySync<any, any, any>(Orders)),
    lines: inApp(() => injectEntitySync<any, any, any>(Lines)),
    run: (...actions: object[]) => run(store, ...actions),
    rows: (S = Orders): any[] => store.selectSnapshot(S.entities),
    saved: () => eventually(() => expect(statuses()).toEqual(['saved', 'saved'])),
    heldUp: (reason: string) => eventually(() => expect(waiting().reason).toBe(reason)),
    drained: () => eventually(() => expect(waiting()).toEqual({ count: 0, reason: undefined })),
    async close() {
      await tab.saved();
      app.destroy();
    },
  };
  await eventually(() => expect(statuses()).not.toContain('loading'));
  return tab;
}
