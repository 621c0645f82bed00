import {
  createEnvironmentInjector,
  ErrorHandler,
  Injectable,
  Injector,
  NgZone,
  ɵINJECTOR_SCOPE,
  ɵNoopNgZone,
} from '@angular/core';
import { provideStore, State, Store } from '@ngxs/store';
import {
  defaultEntityState,
  entityJoin,
  entitySelectors,
  EntityState,
  entityTotals,
  entityView,
  IdStrategy,
  SetAll,
  Update,
} from 'ngxs-entities';
import { WINDOW } from '../shop.mjs';

function stateNamed(name) {
  class Rows extends EntityState {
    constructor() {
      super(Rows, 'id', IdStrategy.EntityIdGenerator);
    }
  }
  State({ name, defaults: defaultEntityState() })(Rows);
  Injectable()(Rows);
  return Rows;
}

export function create({ customers, orders }) {
  const states = { customers: stateNamed('customers'), orders: stateNamed('orders') };
  const injector = createEnvironmentInjector(
    [
      provideStore(Object.values(states)),
      ErrorHandler,
      { provide: NgZone, useClass: ɵNoopNgZone },
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
    ],
    Injector.NULL,
  );
  const store = injector.get(Store);
  store.dispatch([new SetAll(states.customers, customers), new SetAll(states.orders, orders)]);

  const watch = (view, show) => {
    let latest;
    store.select(view.range(0, WINDOW)).subscribe((rows) => (latest = rows));
    return () => latest.map(show);
  };
  return {
    injector,
    states,
    update: (table, id, changes) => store.dispatch(new Update(states[table], id, changes)),
    plain: () => watch(entitySelectors(states.orders), (order) => order),
    join() {
      const customer = { one: states.customers, by: 'customerId' };
      const view = entityView(entityJoin(states.orders, { customer }), {
        orderBy: 'customer.name',
      });
      return watch(view, (order) => ({ name: order.customer.name, total: order.total }));
    },
    totals() {
      const sales = entityTotals(states.orders, 'customerId', { spent: { sum: 'total' } });
      const view = entityView(sales, { orderBy: { key: 'spent', direction: 'desc' } });
      return watch(view, ({ spent }) => ({ total: spent }));
    },
  };
}
