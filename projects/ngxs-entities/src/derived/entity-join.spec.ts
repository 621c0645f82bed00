import { createEnvironmentInjector, EnvironmentInjector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createSelector, provideStates } from '@ngxs/store';
import {
  Add,
  defaultEntityState,
  EntityId,
  entityJoin,
  entityTotals,
  entityView,
  injectEntityView,
  Move,
  Remove,
  Update,
} from '..';
import { collectGarbage, secondStore } from '../../testing/derived';
import { createStore, defineState, record, run } from '../../testing/store';

interface Customer {
  id: EntityId;
  name: string;
}
interface Order {
  id: EntityId;
  customerId?: EntityId | null;
  total?: number;
}

const Customers = defineState<Customer>({ name: 'customers' });
const Orders = defineState<Order>({ name: 'orders' });
const customer = { one: Customers, by: 'customerId' } as const;
const [ann, bob] = [
  { id: 1, name: 'Ann' },
  { id: 2, name: 'Bob' },
];

function shop(customers: Customer[], orders: Order[]) {
  const store = createStore([Customers, Orders], { developmentMode: orders.length < 100 });
  run(store, new Add(Customers, customers), new Add(Orders, orders));
  return store;
}
const manyOrders = (length: number, customers: number) =>
  Array.from({ length }, (_, id) => ({ id, customerId: id % customers, total: id }));

describe('entityJoin', () => {
  it('compares references as ids, and fills one that dangled when its row comes', () => {
    const store = shop(
      [ann],
      [{ id: 'a', customerId: '1' }, { id: 'b', customerId: 2 }, { id: 'c' }],
    );
    const rows = record(store, entityJoin(Orders, { customer }).entities);
    run(
      store,
      new Add(Customers, [bob, { id: 'undefined', name: 'Nobody' }]),
      new Remove(Customers, 1),
    );
    expect(rows.map((list) => list.map((order) => order.customer?.name))).toEqual([
      ['Ann', undefined, undefined],
      ['Ann', 'Bob', undefined],
      [undefined, 'Bob', undefined],
    ]);
  });

  it('takes a bigint for an id, and skips what is missing from a list', () => {
    const store = shop([ann, bob], [{ id: 'a' }]);
    const joined = entityJoin(Orders, {
      buyers: { one: Customers, by: () => [2n, null, 1] as any },
    });
    expect(store.selectSnapshot(joined.entities)).toEqual([{ id: 'a', buyers: [bob, ann] }]);
  });

  it('keeps the order of a sorted source, though a link takes the place of the key', () => {
    const store = shop(
      [ann, bob],
      [2, 1, 2].map((customerId, id) => ({ id, customerId })),
    );
    const sorted = entityView(Orders, { orderBy: 'customerId' });
    const joined = entityJoin(sorted, { customerId: customer });
    expect(store.selectSnapshot(joined.entities).map(({ id }) => id)).toEqual([1, 0, 2]);
  });

  it('keeps a row, and each of its lists, until it or what it joins changes', () => {
    const store = shop(
      [ann, bob],
      manyOrders(4, 2).map((order) => ({ ...order, customerId: order.customerId + 1 })),
    );
    const joined = entityJoin(Customers, { orders: { many: Orders, by: 'customerId' } });
    const anns = record(store, joined.byId(1));
    const crowd = Array.from({ length: 90 }, (_, at) => ({ id: `c${at}`, name: '' }));
    run(
      store,
      new Update(Orders, 1, { total: 9 }),
      new Move(Customers, 1, 1),
      new Move(Orders, 0, 1),
      new Add(Customers, crowd),
    );
    expect(anns).toHaveLength(1);
    run(store, new Update(Customers, 1, { name: 'Anna' }));
    expect(anns[1]!.name).toBe('Anna');
    expect(anns[1]!.orders).toBe(anns[0]!.orders);
  });

  it('never shows one source updated and another not', () => {
    const store = shop([ann], [{ id: 'a', customerId: 1, total: 1 }]);
    const before = store.snapshot();
    const sales = entityTotals(Orders, 'customerId', { spent: { sum: 'total' } });
    const joined = entityJoin(Orders, { customer, sales: { one: sales, by: 'customerId' } });
    const seen = record(store, joined.byId('a'));
    run(store, new Update(Orders, 'a', { total: 2 }), new Update(Customers, 1, { name: 'Anna' }));
    store.reset(before);
    expect(seen.map((row) => [row!.total, row!.sales!.spent, row!.customer!.name])).toEqual([
      [1, 1, 'Ann'],
      [2, 2, 'Ann'],
      [2, 2, 'Anna'],
      [1, 1, 'Ann'],
    ]);
  });

  it('joins a state to itself', () => {
    const store = shop(
      [],
      [
        { id: 1, customerId: 1 },
        { id: 2, customerId: 1 },
      ],
    );
    const tree = entityJoin(Orders, {
      parent: { one: Orders, by: 'customerId' },
      children: { many: Orders, by: 'customerId' },
    });
    const rows = store.selectSignal(tree.entities);
    expect(rows().map((row) => row.children.length)).toEqual([2, 0]);
    run(store, new Update(Orders, 1, { customerId: 2, total: 5 }));
    expect(rows().map((row) => [row.parent!.total, row.children[0].id])).toEqual([
      [undefined, 2],
      [5, 1],
    ]);
  });

  it('reads a lazy source as empty until it has loaded', () => {
    const Lazy = defineState<Customer>({
      name: 'lazy',
      defaults: { entities: { 1: ann }, ids: [1] },
    });
    const store = createStore([Orders]);
    run(store, new Add(Orders, { id: 'a', customerId: 1 }));
    const seen = record(
      store,
      entityJoin(Orders, { customer: { one: Lazy, by: 'customerId' } }).byId('a'),
    );
    const sizes = record(
      store,
      entityJoin(Lazy, { orders: { many: Orders, by: 'customerId' } }).size,
    );
    createEnvironmentInjector([provideStates([Lazy])], TestBed.inject(EnvironmentInjector));
    expect([seen.map((row) => row!.customer), sizes]).toEqual([
      [undefined, ann],
      [0, 1],
    ]);
  });

  it('follows two stores apart, also inside a selector of the app', () => {
    const stores = [shop([ann], []), secondStore([Customers, Orders])];
    const { entities } = entityJoin(Orders, { customer });
    const names = createSelector([entities], (rows) =>
      rows.map((row) => row.customer?.name).join(),
    );
    const seen = stores.map((store) => record(store, entities));
    run(stores[1], new Add(Customers, { id: 1, name: 'Other' }));
    for (const store of stores) run(store, new Add(Orders, { id: 'a', customerId: 1 }));
    expect(seen.map((lists) => lists.length)).toEqual([2, 2]);
    expect(stores.map((store) => store.selectSnapshot(names))).toEqual(['Ann', 'Other']);
  });

  it('does work only for the rows that a change affects', () => {
    const customers = Array.from({ length: 2000 }, (_, id) => ({
      id,
      name: `${(id * 7919) % 2000}`,
    }));
    const store = shop(customers, manyOrders(20_000, 2000));
    const calls = { by: 0, where: 0, key: 0, group: 0, sum: 0 };
    const joined = entityJoin(Orders, {
      customer: { one: Customers, by: (order) => (calls.by++, order.customerId) },
    });
    const view = entityView(joined, {
      where: () => ++calls.where > 0,
      orderBy: { key: (order) => (calls.key++, order.customer?.name) },
    });
    const totals = entityTotals(view, (order) => (calls.group++, order.customer?.name), {
      spent: { sum: (order) => (calls.sum++, order.total) },
    });
    const [top, spent] = [record(store, view.range(0, 50)), record(store, totals.byId('!'))];
    const callsFor = (action: object) => {
      Object.assign(calls, { by: 0, where: 0, key: 0, group: 0, sum: 0 });
      run(store, action);
      const { key, ...rest } = calls;
      expect(key).toBeLessThanOrEqual(rest.where * 3 * Math.log2(20_000));
      return rest;
    };

    expect(callsFor(new Update(Orders, 777, { total: 1 }))).toEqual({
      by: 3,
      where: 1,
      group: 1,
      sum: 1,
    });
    expect(callsFor(new Update(Customers, 5, { name: '!' }))).toEqual({
      by: 10,
      where: 10,
      group: 10,
      sum: 10,
    });
    expect(callsFor(new Add(Customers, { id: 'new', name: '' }))).toEqual({
      by: 0,
      where: 0,
      group: 0,
      sum: 0,
    });
    expect(top.map((rows) => rows[0].customer!.name)).toEqual(['0', '!']);
    expect(spent).toEqual([undefined, { id: '!', count: 10, spent: 90_050 }]);
  });

  it('is not joined again when a view of it gets new options', () => {
    const store = shop([ann, bob], manyOrders(6, 3));
    const by = jest.fn((order: Order) => order.customerId);
    const joined = entityJoin(Orders, { customer: { one: Customers, by } });
    const [name, id] = [signal('Ann'), signal(1)];
    const view = TestBed.runInInjectionContext(() =>
      injectEntityView(joined, () => {
        const wanted = name();
        return { where: (order) => order.customer?.name === wanted };
      }),
    );
    const [one, some] = [view.byId(id), view.byIds([5, 4, 2])];
    expect([one()?.id, some().length]).toEqual([1, 1]);
    by.mockClear();
    name.set('Bob');
    expect([one(), some().map((order) => order.id)]).toEqual([undefined, [5, 2]]);
    id.set(2);
    expect(one()).toBe(store.selectSnapshot(joined.byId(2)));
    expect(by).not.toHaveBeenCalled();
  });

  it('keeps the methods of a class, and takes no field for a prototype', () => {
    class Sale {
      constructor(
        readonly id: number,
        readonly customerId: number,
      ) {}
      get label() {
        return `Sale ${this.id}`;
      }
    }
    const odd = JSON.parse('{ "id": 2, "__proto__": { "label": "inherited" } }');
    const store = shop([ann], []);
    store.reset({
      ...store.snapshot(),
      orders: { ...defaultEntityState(), entities: { 1: new Sale(1, 1), 2: odd }, ids: [1, 2] },
    });
    const rows: any[] = store.selectSnapshot(entityJoin(Orders, { customer }).entities);
    expect(rows.map((row) => [row.label, row.customer])).toEqual([
      ['Sale 1', ann],
      [undefined, undefined],
    ]);
  });

  it('names the row whose reference is no id, and is right again once it is mended', () => {
    const store = shop([ann], [{ id: 'a', customerId: 1 }]);
    const rows = store.selectSignal(entityJoin(Orders, { customer }).entities);
    const [first] = rows();
    run(store, new Add(Orders, { id: 'b', customerId: ann as any }));
    expect(rows).toThrow(/Cannot join "customer" by \[object Object\].*state "orders", id "b"/);
    run(store, new Update(Orders, 'b', { customerId: 1 }));
    expect(rows()[0]).toBe(first);
    expect(rows()[1].customer).toEqual(ann);
  });

  it('is collected when nobody holds it', async () => {
    const store = shop([ann], manyOrders(3, 3));
    const held = (() => {
      const joined = entityJoin(entityTotals(Orders, 'customerId'), {
        customer: { one: Customers, by: 'id' },
      });
      store.select(joined.size).subscribe().unsubscribe();
      return new WeakRef(store.selectSnapshot(joined.byId(1))!);
    })();
    await collectGarbage();
    expect(held.deref()).toBeUndefined();
    expect(store.selectSnapshot(Orders.size)).toBe(3);
  });

  it('can be read from a model only if it needs one state alone', () => {
    const model = {
      ...defaultEntityState<Order>(),
      entities: { a: { id: 'a', customerId: 'a' } },
      ids: ['a'],
    };
    const self = entityJoin(Orders, { parent: { one: Orders, by: 'customerId' } });
    expect(self.entities(model)[0].parent!.id).toBe('a');
    expect(() => entityView(entityJoin(Orders, { customer })).size(model)).toThrow(/Use a store/);
  });

  it.each([
    [undefined, /Cannot join undefined/],
    [{ customer: Customers }, /"customer". Give a source as either one or many/],
    [{ customer: { one: undefined, by: 'id' } }, /circular import/],
    [{ customer: { ...customer, many: Customers } }, /either one or many/],
    [{ customer: { one: Customers } }, /Cannot join "customer" by undefined/],
    [{ customer: { one: [], by: 'id' } }, /Cannot read from \[object Array\]/],
  ])('refuses the links %p', (links, message) => {
    expect(() => entityJoin(Orders, links as never)).toThrow(message);
  });
});
