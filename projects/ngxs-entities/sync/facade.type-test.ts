import { ResourceStatus, signal, Signal } from '@angular/core';
import { EntityState } from 'ngxs-entities';
import { injectEntitySync, SyncFailure } from 'ngxs-entities/sync';
import { expectType } from '../testing/expect-type';

interface Order {
  id: number;
  total: number;
}
declare class OrderState extends EntityState<Order, number> {
  constructor();
}

const orders = injectEntitySync(OrderState);
const list = orders.list(() => ({ page: { index: 0, size: 5 } }), {
  where: (order) => order.total > 0,
});
expectType(list.value).toBe<Signal<Order[]>>();
expectType(list.ids).toBe<Signal<number[]>>();
expectType(list.status).toBe<Signal<ResourceStatus>>();
expectType(orders.infinite(() => ({ size: 5 })).hasMore).toBe<Signal<boolean>>();
expectType(orders.one(signal<number | undefined>(1)).value).toBe<Signal<Order | undefined>>();
expectType(orders.create({ total: 1 })).toBe<{ id: number; done: Promise<number> }>();
expectType(orders.failures).toBe<Signal<SyncFailure<Order, number>[]>>();

const refusal = orders.errorOf<{ errors: string[] }>(1)();
expectType(refusal?.status).toBe<number | undefined>();
expectType(refusal?.body?.errors).toBe<string[] | undefined>();
expectType(list.error()?.body).toBe<unknown>();

// @ts-expect-error -- An infinite list needs a size.
orders.infinite(() => ({}));
// @ts-expect-error -- The ids are numbers.
orders.one('1');
// @ts-expect-error -- One row has no filter.
orders.one(1, { where: () => true });
// @ts-expect-error -- Only the id may be left out.
orders.create({});
// @ts-expect-error -- No such field.
void orders.save(1, { sum: 2 });
