import {
  Add,
  entitySelectors,
  Update,
  Upsert,
  WipeEntities,
  withEntityRelation,
} from 'ngxs-entities';
import { historySelectors, Redo, Undo, withEntityHistory } from 'ngxs-entities/history';
import { Create, Destroy, Save, withEntitySync } from 'ngxs-entities/sync';
import { withTopicActions, TopicDispatchService } from 'ngxs-entities/topics';
import { TestBed } from '@angular/core/testing';
import { manualBackend, track } from '../../sync/testing/manual-backend';
import { createStore, defineState, run } from '../../testing/store';

const stateWith = (name: string, rows: any[], idKey = 'id') =>
  defineState<any>({
    name,
    idKey,
    defaults: {
      entities: Object.fromEntries(rows.map((row) => [row[idKey], row])),
      ids: rows.map((row) => row[idKey]),
    },
  });

function shop({
  onRemove = 'cascade' as any,
  optimistic = true,
  syncsOrders = true,
  idKey = 'id',
} = {}) {
  const Customers = stateWith('customers', [{ [idKey]: 1, name: 'Acme' }], idKey);
  const Orders = stateWith('orders', [
    { id: 5, customerId: 1 },
    { id: 6, customerId: 2 },
  ]);
  const { backend, calls } = manualBackend();
  const store = createStore(
    [Customers, Orders],
    {},
    ...(syncsOrders ? [Customers, Orders] : [Customers]).map((S) =>
      withEntitySync(S, { backend, optimistic }),
    ),
    withEntityRelation<any>(Orders, 'customerId', Customers, { onRemove: onRemove || undefined }),
    withEntityHistory([Customers, Orders], { server: true }),
    withTopicActions({ customer: (row) => new Upsert(Customers, row) }),
  );
  const rows = (S: any) => store.selectSnapshot(entitySelectors<any, any>(S).entities);
  const { canUndo, canRedo } = historySelectors(Customers);
  return {
    Customers,
    Orders,
    store,
    calls,
    start: (action: object) => track(store, action),
    undo: () => track(store, new Undo(Customers)),
    redo: () => track(store, new Redo(Customers)),
    push: (row: object) => TestBed.inject(TopicDispatchService).publish('customer', row),
    customers: () => rows(Customers),
    orders: () => rows(Orders),
    can: () => [store.selectSnapshot(canUndo), store.selectSnapshot(canRedo)],
    sent: (at: number) => [calls[at].operation, ...calls[at].args.slice(0, -1)],
  };
}

describe('undo of a server write', () => {
  it('saves the former values at once, with null for a field that was not there, and redo saves again', () => {
    const { Customers, start, undo, redo, calls, sent, customers, can } = shop();
    start(new Save(Customers, 1, { name: 'Apex', city: 'Oslo' }));
    calls[0].reply({ id: 1, name: 'APEX', city: 'Oslo' });
    const undone = undo();
    expect([customers(), undone.state]).toEqual([[{ id: 1, name: 'Acme', city: null }], 'running']);
    expect(sent(1)).toEqual(['save', 1, { name: 'Acme', city: null }]);
    calls[1].reply();
    expect([undone.state, can()]).toEqual(['done', [false, true]]);
    redo();
    expect(sent(2)).toEqual(['save', 1, { name: 'APEX', city: 'Oslo' }]);
  });

  it('leaves a field that somebody has changed since, and passes over a step with nothing left', () => {
    const { Customers, start, undo, calls, sent, push } = shop();
    start(new Save(Customers, 1, { city: 'Oslo', name: 'Apex' }));
    start(new Save(Customers, 1, { size: 3 }));
    calls[0].reply();
    calls[1].reply();
    push({ id: 1, name: 'Theirs', city: 'Oslo', size: 4 });
    undo();
    expect([sent(2), calls.length]).toEqual([['save', 1, { city: null }], 3]);
  });

  it('is rolled back if it is refused, and its step is there again', () => {
    const { Customers, start, undo, calls, customers, can, sent } = shop();
    start(new Save(Customers, 1, { name: 'Apex' }));
    calls[0].reply();
    const undone = undo();
    calls[1].fail({ status: 403 });
    expect([customers(), undone.error.status, can()]).toEqual([
      [{ id: 1, name: 'Apex' }],
      403,
      [true, false],
    ]);
    undo();
    expect(sent(2)).toEqual(['save', 1, { name: 'Acme' }]);
  });

  it('has no step for a write that was refused, or that changed nothing', () => {
    const { Customers, start, calls, can } = shop();
    start(new Save(Customers, 1, { name: 'Acme' }));
    start(new Create(Customers, { name: 'New' }));
    expect(can()).toEqual([true, false]);
    calls[1].fail();
    expect(can()).toEqual([false, false]);
  });

  it('destroys a created row, even before the server has named it, and redo makes it again', () => {
    const { Customers, start, undo, redo, calls, sent, customers } = shop();
    start(new Create(Customers, { name: 'New' }));
    undo();
    expect(customers()).toHaveLength(1);
    calls[0].reply({ id: 2 });
    calls[1].reply();
    redo();
    expect([sent(1), sent(2)]).toEqual([
      ['destroy', 2],
      ['create', { name: 'New' }],
    ]);
  });

  it.each([true, false])(
    'makes a destroyed row and its cascade again, parent first: optimistic %s',
    (optimistic) => {
      const { Customers, start, undo, redo, calls, sent, customers, orders } = shop({ optimistic });
      start(new Destroy(Customers, 1));
      calls[0].reply();
      undo();
      expect([sent(1), calls.length]).toEqual([['create', { name: 'Acme' }], 2]);
      calls[1].reply({ id: 9 });
      expect(sent(2)).toEqual(['create', { customerId: 9 }]);
      calls[2].reply({ id: 7 });
      expect([customers(), orders()]).toEqual([
        [{ id: 9, name: 'Acme' }],
        [
          { id: 6, customerId: 2 },
          { id: 7, customerId: 9 },
        ],
      ]);
      redo();
      calls[3].reply();
      expect([sent(3), orders()]).toEqual([['destroy', 9], [{ id: 6, customerId: 2 }]]);
    },
  );

  it.each(['clear', null])(
    'has the references follow the new id on the server too, with onRemove %s',
    (onRemove) => {
      const { Customers, start, undo, calls, sent, orders } = shop({ onRemove });
      start(new Destroy(Customers, 1));
      calls[0].reply();
      undo();
      calls[1].reply({ id: 9 });
      expect([sent(2), orders()[0]]).toEqual([
        ['save', 5, { customerId: 9 }],
        { id: 5, customerId: 9 },
      ]);
    },
  );

  it('puts the rows of a local state back in their places', () => {
    const { Customers, start, undo, calls, orders } = shop({ syncsOrders: false });
    start(new Destroy(Customers, 1));
    calls[0].reply();
    undo();
    calls[1].reply({ id: 9 });
    expect([orders(), calls.length]).toEqual([
      [
        { id: 5, customerId: 9 },
        { id: 6, customerId: 2 },
      ],
      2,
    ]);
  });

  it('has older steps follow the new id', () => {
    const { Customers, store, start, undo, calls, sent, customers } = shop();
    start(new Save(Customers, 1, { name: 'Apex' }));
    calls[0].reply();
    start(new Destroy(Customers, 1));
    calls[1].reply();
    undo();
    calls[2].reply({ id: 9 });
    undo();
    expect(sent(4)).toEqual(['save', 9, { name: 'Acme' }]);
    run(store, new Update(Customers, 9, { open: true }));
    undo();
    expect(customers()).toEqual([{ id: 9, name: 'Acme' }]);
  });

  it('sends a natural key again', () => {
    const { Customers, start, undo, calls, sent } = shop({ idKey: 'code' });
    start(new Destroy(Customers, 1));
    calls[0].reply();
    undo();
    expect(sent(1)).toEqual(['create', { code: 1, name: 'Acme' }]);
  });

  it.each([
    ['confirmed', 2],
    ['refused', 1],
  ])(
    'waits for a pending destroy, so that no row is there twice if that is %s',
    (answer, requests) => {
      const { Customers, store, start, undo, calls, customers } = shop();
      run(store, new Add(Customers, { id: 3 }));
      start(new Destroy(Customers, 1));
      undo();
      expect(calls).toHaveLength(1);
      if (answer === 'refused') calls[0].fail();
      else calls[0].reply();
      expect([calls.length, customers().length]).toEqual([requests, 2]);
    },
  );

  it('takes the cascade away again if the parent cannot be made, and can be tried anew', () => {
    const { Customers, start, undo, calls, customers, orders, can } = shop();
    start(new Destroy(Customers, 1));
    calls[0].reply();
    undo();
    expect([customers().length, orders().length]).toEqual([1, 2]);
    calls[1].fail();
    expect([customers().length, orders().length, can(), calls.length]).toEqual([
      0,
      1,
      [true, false],
      2,
    ]);
    undo();
    calls[2].reply({ id: 9 });
    expect(orders()[1].customerId).toBe(9);
  });

  it('makes a ring of rows again, and closes it with a save', () => {
    const S = stateWith('items', [
      { id: 1, next: 2 },
      { id: 2, next: 1 },
    ]);
    const { backend, calls } = manualBackend();
    const features = [
      withEntitySync(S, { backend }),
      withEntityRelation<any>(S, 'next', S, { onRemove: 'cascade' }),
      withEntityHistory(S, { server: true }),
    ];
    const store = createStore([S], {}, ...features);
    track(store, new Destroy(S, 1));
    calls[0].reply();
    track(store, new Undo(S));
    calls[1].reply({ id: 3 });
    calls[2].reply({ id: 4 });
    expect(calls.slice(1).map(({ args }) => args.slice(0, -1))).toEqual([
      [{ next: null }],
      [{ next: 3 }],
      [3, { next: 4 }],
    ]);
  });

  it('keeps the other references of a list that leads round a ring', () => {
    const S = stateWith('people', [
      { id: 1, boss: null, friends: [2, 9] },
      { id: 2, boss: 1, friends: [] },
      { id: 9, boss: null, friends: [] },
    ]);
    const { backend, calls } = manualBackend();
    const features = [
      withEntitySync(S, { backend }),
      withEntityRelation<any>(S, 'boss', S, { onRemove: 'cascade' }),
      withEntityRelation<any>(S, 'friends', S),
      withEntityHistory(S, { server: true }),
    ];
    const store = createStore([S], {}, ...features);
    track(store, new Destroy(S, 1));
    calls[0].reply();
    track(store, new Undo(S));
    calls[1].reply({ id: 3 });
    calls[2].reply({ id: 4 });
    expect(calls.slice(1).map(({ args }) => args.slice(0, -1))).toEqual([
      [{ boss: null, friends: [9] }],
      [{ boss: 3, friends: [] }],
      [3, { friends: [4, 9] }],
    ]);
  });

  it('leaves no step after a wipe', () => {
    const { Customers, start, calls, can } = shop();
    start(new Destroy(Customers, 1));
    calls[0].reply();
    start(new WipeEntities());
    expect(can()).toEqual([false, false]);
  });
});
