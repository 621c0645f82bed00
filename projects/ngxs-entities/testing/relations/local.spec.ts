import {
  Add,
  Batch,
  Remove,
  RemoveActive,
  RemoveAll,
  Reset,
  SetActive,
  SetAll,
  SetSelected,
  Transaction,
  Update,
  withEntityRelation,
} from 'ngxs-entities';
import { Redo, Undo, withEntityHistory } from 'ngxs-entities/history';
import { Destroy } from 'ngxs-entities/sync';
import { z } from 'zod';
import { createStore, defineState, errorOf, modelOf, record, run } from '../store';
import { linesFor, OnRemove, relate, rowsOf, shop } from './shop';

const mixed = { a: 1, b: '1', c: 2, d: [2, '1', 1], e: null };
const mixedShop = (onRemove: OnRemove) => shop(onRemove, linesFor(mixed));

describe('removing a parent', () => {
  it.each<[OnRemove, object]>([
    ['cascade', { c: 2, d: [2], e: null }],
    ['clear', { a: null, b: null, c: 2, d: [2], e: null }],
    [undefined, mixed],
  ])('under %s takes one emission and one undo step', (onRemove, expected) => {
    const { Orders, store, run, references, orderIds } = mixedShop(onRemove);
    const roots = record(store, (root: any) => root);
    run(new Remove(Orders, '1'));
    expect([references(), roots.length]).toEqual([expected, 2]);
    run(new Undo(Orders));
    expect([orderIds(), Object.entries(references())]).toEqual([[1, 2], Object.entries(mixed)]);
    run(new Redo(Orders));
    expect([orderIds(), references()]).toEqual([[2], expected]);
  });

  it('cascades from RemoveActive, RemoveAll and a push', () => {
    const { Orders, run, push, references } = shop('cascade', linesFor({ a: 1, b: 2, c: 3 }));
    run(new Add(Orders, { id: 3 }), new SetActive(Orders, 1), new RemoveActive(Orders));
    expect(references()).toEqual({ b: 2, c: 3 });
    push(new Remove(Orders, 2));
    expect(references()).toEqual({ c: 3 });
    run(new RemoveAll(Orders));
    expect(references()).toEqual({});
  });

  it.each<OnRemove>(['cascade', 'clear', 'restrict'])(
    'by SetAll, Reset, maxSize or store.reset is nothing to %s',
    (onRemove) => {
      const Orders = defineState<any>({ name: 'orders', maxSize: 1 });
      const Lines = defineState<any>({ name: 'lines' });
      const store = createStore([Orders, Lines], {}, relate(Lines, 'orderId', Orders, onRemove));
      const lines = linesFor({ a: 1, b: 2, c: 3, d: 4 });
      const { orders } = store.snapshot();
      run(store, new SetAll(Lines, lines), new Add(Orders, { id: 1 }), new Add(Orders, { id: 2 }));
      run(store, new SetAll(Orders, [{ id: 3 }]), new Reset(Orders), new Add(Orders, { id: 4 }));
      store.reset({ ...store.snapshot(), orders });
      expect([rowsOf(store, Orders), rowsOf(store, Lines)]).toEqual([[], lines]);
    },
  );

  it('keeps the children of one that the same write puts back', () => {
    const { Orders, run, references } = mixedShop('cascade');
    run(new Batch(Orders, [new Remove(Orders, 1), new Add(Orders, { id: 1 })]));
    expect(references()).toEqual(mixed);
  });

  it('takes the children out of the active id and the selection', () => {
    const { Orders, Lines, store, run } = mixedShop('cascade');
    run(new SetActive(Lines, 'a'), new SetSelected(Lines, ['b', 'c']), new Remove(Orders, 1));
    const { active, entitySelection } = modelOf(store, 'lines');
    expect([active, entitySelection]).toEqual([undefined, ['c']]);
  });

  it('is undone with children that have no history of their own', () => {
    const [Orders, Lines] = ['orders', 'lines'].map((name) => defineState<any>({ name }));
    const relation = relate(Lines, 'orderId', Orders, 'cascade');
    const store = createStore([Orders, Lines], {}, relation, withEntityHistory(Orders));
    run(store, new Add(Orders, { id: 1 }), new Add(Lines, linesFor({ a: 1 })));
    run(store, new Remove(Orders, 1), new Undo(Orders));
    expect(rowsOf(store, Lines)).toEqual(linesFor({ a: 1 }));
  });

  it('is refused if a cleared child would fail its schema', () => {
    const schema = z.object({ id: z.string(), orderId: z.number() });
    const { Orders, store } = shop('clear', linesFor({ a: 1 }), { schema });
    const before = store.snapshot();
    expect(errorOf(store, new Remove(Orders, 1))).toMatchObject({
      code: 'VALIDATION_FAILED',
      state: 'lines',
    });
    expect(store.snapshot()).toBe(before);
  });
});

describe('restrict', () => {
  it.each([1, '1', [2, 1]])('names the state and a row that holds %j', (orderId) => {
    const { Orders, store, requests } = shop('restrict', linesFor({ a: orderId }));
    const before = store.snapshot();
    for (const action of [new Remove(Orders, 1), new RemoveAll(Orders), new Destroy(Orders, 1)]) {
      const error = errorOf(store, action);
      expect(error).toMatchObject({ code: 'RESTRICTED', state: 'orders', id: 1 });
      expect(error.message).toContain('"orderId" of row "a" in state "lines"');
    }
    for (const name in before) expect(store.snapshot()[name]).toBe(before[name]);
    expect(requests).toEqual([]);
  });

  it('judges a Transaction by its outcome', () => {
    const { Orders, Lines, store, run, orderIds } = shop('restrict', linesFor({ a: 1 }));
    const adding = new Transaction([new Remove(Orders, 2), new Add(Lines, linesFor({ b: 2 }))]);
    expect(errorOf(store, adding).code).toBe('RESTRICTED');
    run(new Transaction([new Remove(Orders, 1), new Update(Lines, 'a', { orderId: 2 })]));
    run(new Transaction([new Remove(Orders, 2), new Remove(Lines, 'a')]));
    expect(orderIds()).toEqual([]);
  });

  it('is not passed by changing the id first', () => {
    const { Orders, store } = shop('restrict', linesFor({ a: 1 }));
    const batch = new Batch(Orders, [new Update(Orders, 1, { id: 3 }), new Remove(Orders, 3)]);
    expect(errorOf(store, batch).code).toBe('RESTRICTED');
  });

  it('lets a push through', () => {
    const { Orders, push, orderIds, references } = shop('restrict', linesFor({ a: 1 }));
    push(new Remove(Orders, 1));
    expect([orderIds(), references()]).toEqual([[2], { a: 1 }]);
  });

  it('stops a cascade that would reach its parent', () => {
    const [A, B, C] = [...'abc'].map((name) => defineState<any>({ name }));
    const relations = [relate(B, 'to', A, 'cascade'), relate(C, 'to', B, 'restrict')];
    const store = createStore([A, B, C], {}, ...relations);
    run(store, ...[A, B, C].map((S) => new Add(S, { id: 1, to: 1 })));
    expect(errorOf(store, new Remove(A, 1))).toMatchObject({ code: 'RESTRICTED', state: 'b' });
  });
});

describe('a changed id', () => {
  const change = (S: any, ...pairs: [number, number][]) =>
    pairs.map(([from, id]) => new Update<any, any>(S, from, { id }));

  it('is followed, as text where the reference was text, and undone in one step', () => {
    const { Orders, run, references } = mixedShop(undefined);
    run(new Update(Orders, 1, { id: 3 }));
    expect(references()).toEqual({ a: 3, b: '3', c: 2, d: [2, '3', 3], e: null });
    run(new Undo(Orders));
    expect(references()).toEqual(mixed);
  });

  it('is followed when two rows swap', () => {
    const { Orders, run, references } = shop('cascade', linesFor({ a: 1, b: 2, c: [1, 2] }));
    run(new Batch(Orders, change(Orders, [1, 9], [2, 1], [9, 2])));
    expect(references()).toEqual({ a: 2, b: 1, c: [2, 1] });
    run(new Undo(Orders));
    expect(references()).toEqual({ a: 1, b: 2, c: [1, 2] });
  });

  it('is not followed by a reference to the new row that took the old id', () => {
    const { Orders, Lines, run, references } = shop('cascade', linesFor({ a: 1 }));
    const additions = [new Add(Orders, { id: 1 }), new Add(Lines, linesFor({ b: 1 }))];
    run(new Transaction([...change(Orders, [1, 3]), ...additions]));
    expect(references()).toEqual({ a: 3, b: 1 });
  });

  it('changes the id of a child that is made from it, and so on down', () => {
    const Users = defineState<any>({ name: 'users' });
    const Roles = defineState<any>({ name: 'roles', idKey: (r: any) => `${r.user}:${r.role}` });
    const Grants = defineState<any>({ name: 'grants' });
    const relations = [relate(Roles, 'user', Users), relate(Grants, 'role', Roles)];
    const store = createStore([Users, Roles, Grants], {}, ...relations);
    run(store, new Add(Users, { id: 1 }), new Add(Roles, { user: 1, role: 'admin' }));
    run(store, new Add(Grants, { id: 'g', role: '1:admin' }), new Update(Users, 1, { id: 2 }));
    expect(modelOf(store, 'roles').entities).toEqual({ '2:admin': { user: 2, role: 'admin' } });
    expect(rowsOf(store, Grants)).toEqual([{ id: 'g', role: '2:admin' }]);
  });
});

describe('a state that is related to itself', () => {
  function tree(rows: object[], onRemove: OnRemove) {
    const S = defineState<any>();
    const store = createStore([S], { developmentMode: false }, relate(S, 'up', S, onRemove));
    run(store, new SetAll(S, rows));
    return { S, store };
  }

  it('ends a cascade on a ring', () => {
    const { S, store } = tree(
      [2, 0, 1, null].map((up, id) => ({ id, up })),
      'cascade',
    );
    run(store, new Remove(S, 1));
    expect(rowsOf(store, S)).toEqual([{ id: 3, up: null }]);
  });

  it('lets a row that refers only to itself change its id and go', () => {
    const { S, store } = tree([{ id: 1, up: 1 }], 'restrict');
    run(store, new Update(S, 1, { id: 2 }));
    expect(rowsOf(store, S)).toEqual([{ id: 2, up: 2 }]);
    run(store, new Remove(S, 2));
    expect(rowsOf(store, S)).toEqual([]);
  });

  it('removes a chain 100,000 deep', () => {
    const chain = Array.from({ length: 100_000 }, (_, id) => ({ id, up: id - 1 }));
    const { S, store } = tree(chain, 'cascade');
    run(store, new Remove(S, 1));
    expect(rowsOf(store, S)).toEqual([{ id: 0, up: -1 }]);
  }, 60_000);

  it.each([200, 4000])('reads only the rows that a change affects, of %i', (length) => {
    const read = new Set<number>();
    const rows = Array.from({ length }, (_, id) => ({
      id,
      get up() {
        read.add(id);
        return id % 10 ? id - (id % 10) : null;
      },
    }));
    // The first removal builds the index.
    const { S, store } = tree(rows, 'cascade');
    run(store, new Remove(S, 0));
    read.clear();
    run(store, new Remove(S, 10), new Update(S, 20, { id: 'x' }), new Update(S, 31, { n: 1 }));
    expect(store.selectSnapshot(S.size)).toBe(length - 20);
    expect(read.has(11) && read.has(21)).toBe(true);
    expect([...read].filter((id) => id < 10 || id > 31)).toEqual([]);
  });
});

it('refuses a field or an option that is not valid', () => {
  const S = defineState<any>();
  expect(() => withEntityRelation(S, '', S)).toThrow(/name of a field/);
  expect(() => relate(S, 'up', S, 'delete' as any)).toThrow(/onRemove must be/);
  expect(() => relate(S, 'up', undefined)).toThrow(/needs a class with @State/);
});
