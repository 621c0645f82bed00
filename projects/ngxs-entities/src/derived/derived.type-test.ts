import { signal } from '@angular/core';
import { select } from '@ngxs/store';
import {
  entityGroups,
  entityJoin,
  EntityStateClass,
  entityTotals,
  entityView,
  EntityView,
  EntityViewOptions,
  EntityViewSignals,
  injectEntityView,
} from '..';
import { expectType } from '../../testing/expect-type';

interface Customer {
  id: number;
  name: string;
  address: { city: string; floor?: number };
  boss?: Customer;
}
interface Order {
  id: string;
  customerId: number;
  watcherIds: number[];
  helperIds?: number[];
  total: number;
  paid: boolean;
  placed: Date;
}
interface Line {
  id: string;
  orderId: string;
  source: { orderId: string | null };
}
declare const Customers: EntityStateClass<Customer, number>;
declare const Orders: EntityStateClass<Order, string>;
declare const Lines: EntityStateClass<Line, string>;
declare function rowOf<T>(view: EntityView<T>): T;

// Joins
const orders = entityJoin(Orders, {
  customer: { one: Customers, by: 'customerId' },
  watchers: { one: Customers, by: 'watcherIds' },
  helpers: { one: Customers, by: 'helperIds' },
  lines: { many: Lines, by: 'orderId' },
  copies: { many: Lines, by: 'source.orderId' },
});
expectType(rowOf(orders).total).toBe<number>();
expectType(rowOf(orders).customer).toBe<Customer | undefined>();
expectType(rowOf(orders).watchers).toBe<Customer[]>();
expectType(rowOf(orders).helpers).toBe<Customer[] | undefined>();
expectType(rowOf(orders).lines).toBe<Line[]>();
expectType(select(orders.byId('a'))()?.copies).toBe<Line[] | undefined>();

const byFunctions = entityJoin(Orders, {
  first: { one: Customers, by: (order) => order.watcherIds[0] },
  all: { one: Customers, by: (order) => [order.customerId, ...order.watcherIds] },
  lines: { many: Lines, by: (line) => line.source.orderId },
  customerId: { one: Customers, by: 'customerId' },
});
expectType(rowOf(byFunctions).first).toBe<Customer | undefined>();
expectType(rowOf(byFunctions).all).toBe<Customer[]>();
expectType(rowOf(byFunctions).lines).toBe<Line[]>();
expectType(rowOf(byFunctions).customerId).toBe<Customer | undefined>();

// @ts-expect-error No such field.
entityJoin(Orders, { customer: { one: Customers, by: 'customer' } });
// @ts-expect-error With `many`, the field is one of the other side.
entityJoin(Orders, { lines: { many: Lines, by: 'customerId' } });
// @ts-expect-error No such path.
entityJoin(Orders, { lines: { many: Lines, by: 'source.order' } });
// @ts-expect-error A date is no id.
entityJoin(Orders, { customer: { one: Customers, by: 'placed' } });
// @ts-expect-error A line has no such field.
entityJoin(Orders, { lines: { many: Lines, by: (line) => line.customerId } });
// @ts-expect-error Not a source.
entityJoin(Orders, { customer: { one: 'customers', by: 'customerId' } });

// Totals
const sales = entityTotals(Orders, 'customerId', {
  spent: { sum: 'total' },
  usual: { mean: (order) => order.total / 100 },
  latest: { max: 'placed' },
  least: { min: (order) => order.id },
});
expectType(rowOf(sales)).toBe<{
  id: number;
  count: number;
  spent: number;
  usual: number | undefined;
  latest: Date | undefined;
  least: string | undefined;
}>();
expectType(rowOf(entityTotals(Orders, 'paid'))).toBe<{ id: boolean; count: number }>();
expectType(rowOf(entityTotals(Orders, 'helperIds')).id).toBe<number>();
expectType(rowOf(entityTotals(orders, 'customer.address.city')).id).toBe<string>();
expectType(rowOf(entityTotals(Orders, (order) => order.placed.getDay())).id).toBe<number>();
// @ts-expect-error No such field.
entityTotals(Orders, 'customer');
// @ts-expect-error A date is no key.
entityTotals(Orders, 'placed');
// @ts-expect-error No such field.
entityTotals(Orders, 'paid', { spent: { sum: 'totl' } });
// @ts-expect-error Text has no sum.
entityTotals(Orders, 'paid', { spent: { sum: 'id' } });
// @ts-expect-error No such total.
entityTotals(Orders, 'paid', { spent: { median: 'total' } });
// @ts-expect-error The name is taken.
entityTotals(Orders, 'paid', { count: { sum: 'total' } });

// Any source, to any depth
const best = entityView(entityJoin(Customers, { sales: { one: sales, by: 'id' } }), {
  where: (customer) => !!customer.sales,
  orderBy: [
    { key: (customer) => customer.sales?.spent, direction: 'desc' },
    'sales.latest',
    'name',
  ],
});
expectType(rowOf(best).sales?.latest).toBe<Date | undefined>();
expectType(select(best.byIds([1, 2]))()[0].name).toBe<string>();
expectType(select(entityGroups(orders, 'customer.address.city').counts)()).toBe<
  ReadonlyMap<string | undefined, number>
>();
// @ts-expect-error No such path.
entityGroups(orders, 'customer.adress.city');
const found = injectEntityView(orders, () => ({
  where: (order) => !order.paid,
  orderBy: ['customer.name', { key: 'customer.address.floor', direction: 'desc' }],
}));
expectType(found.byId(signal('a'))()?.lines).toBe<Line[] | undefined>();
// @ts-expect-error No such path.
injectEntityView(orders, () => ({ where: (order) => !order.paid, orderBy: 'customer.nam' }));

// Orders
entityView(Orders, { orderBy: (order) => expectType(order).toBe<Order>() });
entityView(Orders, { orderBy: [(order) => order.placed, (a, b) => a.total - b.total] });
entityView(Customers, { orderBy: 'boss.boss.boss.boss.boss.address.city' });
// @ts-expect-error No such path.
entityView(Customers, { orderBy: 'boss.boss.address.town' });
// @ts-expect-error No such path.
entityView(Customers, { orderBy: ['address.city', { key: 'address.town' }] });
// @ts-expect-error Its second parameter would be given an order. `{ key: gross }` is right.
entityView(Orders, { orderBy: (order: Order, tax = 0.2) => order.total * (1 + tax) });

// Code that names the types, or implements them, needs no `byId` and no path.
const options: EntityViewOptions<Customer> = { orderBy: [{ key: 'name' }, 'address.city'] };
const named: EntityView<Customer> = entityView<Customer>(Customers, options);
export const stub: EntityView<Customer> = {
  entities: () => [],
  size: () => 0,
  range: () => () => [],
  page: () => () => [],
};
export const signalsStub: EntityViewSignals<Customer> = {
  entities: signal([]),
  size: signal(0),
  range: () => signal([]),
  page: () => signal([]),
};
expectType(rowOf(entityView(named, options))).toBe<Customer>();
entityGroups<Customer, 'name'>(Customers, 'name');
entityGroups<Customer, string>(Customers, (customer) => customer.name);

export function sortedBy<T>(state: EntityStateClass<T>, key: keyof T, given: EntityViewOptions<T>) {
  entityView(state, given);
  entityView(state, { orderBy: key });
  injectEntityView(state, () => given);
  injectEntityView<T>(state, () => ({ orderBy: [{ key, direction: 'desc' }] }));
  return entityGroups(state, key);
}
