// The app under test: orders and their lines. The specs drive it through `window.shop`.
import '@angular/compiler';
import { provideHttpClient } from '@angular/common/http';
import {
  ErrorHandler,
  Injectable,
  provideZonelessChangeDetection,
  runInInjectionContext,
} from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, State, Store } from '@ngxs/store';
import { defaultEntityState, EntityState, IdStrategy, withEntityRelation } from 'ngxs-entities';
import { persistenceSelectors, withEntityPersistence } from 'ngxs-entities/persistence';
import { FetchAll, injectEntitySync, injectOutbox, withEntitySync } from 'ngxs-entities/sync';
import { lastValueFrom } from 'rxjs';

@State({ name: 'orders', defaults: defaultEntityState() })
@Injectable()
class Orders extends EntityState<any, number> {
  constructor() {
    super(Orders, 'id', IdStrategy.EntityIdGenerator);
  }
}

@State({ name: 'lines', defaults: defaultEntityState() })
@Injectable()
class Lines extends EntityState<any, number> {
  constructor() {
    super(Lines, 'id', IdStrategy.EntityIdGenerator);
  }
}

export interface ShopOptions {
  /** The origin of the API, if it is not the page's. */
  readonly api?: string;
  /** The longest wait before a write is tried again, in milliseconds. */
  readonly delay: number;
}

async function startShop({ api = '', delay }: ShopOptions) {
  const states = { orders: Orders, lines: Lines };
  const errors: string[] = [];
  const handleError = (error: any) => errors.push(error.code ?? `${error}`);
  const retry = { delay, maxDelay: delay };
  const { injector } = await createApplication({
    providers: [
      provideZonelessChangeDetection(),
      provideHttpClient(),
      { provide: ErrorHandler, useValue: { handleError } },
      provideStore(
        [Orders, Lines],
        withEntityRelation(Lines, 'orderId', Orders),
        ...Object.entries(states).flatMap(([name, state]) => [
          withEntityPersistence(state, { database: 'shop' }),
          withEntitySync(state, { url: `${api}/api/${name}`, offline: true, retry }),
        ]),
      ),
    ],
  });
  const store = injector.get(Store);
  const [orders, lines, { waiting, failures }] = runInInjectionContext(
    injector,
    () => [injectEntitySync(Orders), injectEntitySync(Lines), injectOutbox()] as const,
  );
  return {
    orders,
    lines,
    waiting,
    fetchOrders: () => lastValueFrom(store.dispatch(new FetchAll(Orders))),
    rows: () => ({
      orders: store.selectSnapshot(Orders.entities),
      lines: store.selectSnapshot(Lines.entities),
    }),
    isSaved: () =>
      [Orders, Lines].every(
        (state) => store.selectSnapshot(persistenceSelectors(state).status) === 'saved',
      ),
    problems: () => [...errors, ...failures().map(({ error }) => error.message)],
  };
}

export type Shop = Awaited<ReturnType<typeof startShop>>;

Object.assign(window, {
  start: async (options: ShopOptions) =>
    void Object.assign(window, { shop: await startShop(options) }),
});
