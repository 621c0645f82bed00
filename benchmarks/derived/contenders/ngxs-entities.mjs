import { Store } from '@ngxs/store';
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
import { asState, injectorFor } from '../../collections/ngxs-store.mjs';
import { WINDOW } from '../shop.mjs';

function stateNamed(name) {
  class Rows extends EntityState {
    constructor() {
      super(Rows, 'id', IdStrategy.EntityIdGenerator);
    }
  }
  return asState(Rows, name, defaultEntityState());
}

export function create({ customers, orders }) {
  const states = { customers: stateNamed('customers'), orders: stateNamed('orders') };
  const injector = injectorFor(Object.values(states));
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
