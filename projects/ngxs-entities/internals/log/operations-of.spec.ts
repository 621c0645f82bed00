import {
  Add,
  CreateOrReplace,
  deepMerge,
  Move,
  Remove,
  SetAll,
  Update,
  Upsert,
} from 'ngxs-entities';
import { items } from '../../testing/store';
import { loggedStore } from '../testing/logged-store';

let apply: jest.SpyInstance;
beforeEach(() => {
  const edit = loggedStore().commit(() => undefined);
  apply = jest.spyOn(Object.getPrototypeOf(edit), 'apply');
});
afterEach(() => jest.restoreAllMocks());

/** The operations that `write` applies, each as its type, its id, its paths and whether it moves. */
function operationsOf(write: () => unknown) {
  apply.mockClear();
  write();
  return apply.mock.calls.map(([{ type, id, paths, moves, formerId }]: any) =>
    [
      type,
      id,
      ...new Set(paths?.map((path: string[]) => path.join('.'))),
      moves && 'moves',
      formerId && `was ${formerId}`,
    ]
      .filter(Boolean)
      .join(' '),
  );
}

const rows = () => [{ id: 1, n: 1, p: { a: 1, b: 1 } }, { id: 2 }];

describe('the operations of a write', () => {
  it.each<[string, (S: any) => object, string[]]>([
    ['an Add', (S) => new Add(S, { id: 3 }), ['put 3']],
    ['a replacement', (S) => new CreateOrReplace(S, { id: 1, n: 1 }), ['put 1']],
    ['an Update', (S) => new Update(S, 1, { p: { a: 2 } }), ['patch 1 p']],
    ['an Update that repeats a value', (S) => new Update(S, 1, { n: 1 }), ['patch 1 n']],
    ['an Update of no row', (S) => new Update(S, 9, { n: 1 }), ['wait 9']],
    ['a new id', (S) => new Update(S, 1, { id: 3 }), ['put 3 was 1', 'delete 1']],
    ['an Upsert of a row', (S) => new Upsert(S, { id: 1, n: 2 }), ['upsert 1 id n']],
    ['an Upsert of no row', (S) => new Upsert(S, { id: 3, p: { a: 1 } }), ['upsert 3 id p']],
    ['a Move', (S) => new Move(S, 2, 0), ['move 2']],
    ['a Remove', (S) => new Remove(S, [1, 9]), ['delete 1', 'delete 9']],
    ['a SetAll', (S) => new SetAll(S, items(2, 3)), ['put 2 moves', 'put 3 moves', 'clear']],
  ])('are right for %s', (_what, action, expected) => {
    const { S, run } = loggedStore(rows());
    expect(operationsOf(() => run(action(S)))).toEqual(expected);
  });

  it.each<[string, (S: any) => object, string[]]>([
    ['an Update', (S) => new Update(S, 1, { p: { a: 1 } }), ['patch 1 p.a']],
    ['a new object', (S) => new Update(S, 1, { q: { a: 1 } }), ['patch 1 q.a']],
    ['a new empty object', (S) => new Update(S, 1, { q: {} }), ['patch 1 q']],
    ['an Upsert of no row', (S) => new Upsert(S, { id: 3, p: { a: 1 } }), ['upsert 3 id p.a']],
  ])('name nested paths for %s with deepMerge', (_what, action, expected) => {
    const { S, run } = loggedStore(rows(), { onUpdate: deepMerge });
    expect(operationsOf(() => run(action(S)))).toEqual(expected);
  });

  it('name what onUpdate has changed too, and an object that it took whole', () => {
    const onUpdate = (row: any, changes: any) => ({ ...row, ...changes, by: { who: 'me' }, e: {} });
    const { S, run } = loggedStore(rows(), { onUpdate });
    const [operation] = operationsOf(() => run(new Update(S, 1, { p: { a: 1, b: 1 } })));
    expect(operation.split(' ').sort()).toEqual(['1', 'by.who', 'e', 'p', 'patch']);
  });

  it('name just what has changed if the write is not ours', () => {
    const { store, model } = loggedStore(rows());
    const entities = { 1: { ...model().entities[1], n: 2 }, 3: { id: 3 } };
    const reset = () => store.reset({ items: { ...model(), entities, ids: [1, 3] } });
    expect(operationsOf(reset)).toEqual(['patch 1 n', 'put 3', 'delete 2']);
  });

  it('leave out the pending values that a local write only passes on', () => {
    const { S, run, pend, rows: shown, base } = loggedStore([{ id: 1, a: 0, b: 0 }]);
    pend(1, { type: 'patch', changes: { a: 1 } });
    run(new CreateOrReplace(S, { ...shown()[0], b: 1 }));
    expect(base()).toEqual([{ id: 1, a: 0, b: 1 }]);
  });

  it('name all that an event says of a pending row, though it repeats the base', () => {
    const { S, push, pend } = loggedStore([{ id: 1, a: 0 }]);
    pend(1, { type: 'patch', changes: { a: 1 } });
    expect(operationsOf(() => push(new Update(S, 1, { a: 0 })))).toEqual(['patch 1 a']);
  });
});

describe('a temporary id that a stale form brings back', () => {
  function answered(successor: number | null, held: object[]) {
    const logged = loggedStore(held);
    logged.log.temporaryIds.set('temporary', new Set());
    logged.commit((edit) => edit.settleTemporaryId('temporary', successor));
    logged.run(new Add(logged.S, { id: 'temporary', n: 1 }));
    return logged.rows();
  }

  it("is the server's row, in its place", () => {
    expect(answered(7, items(7, 8))).toEqual([{ id: 7, n: 1 }, { id: 8 }]);
  });

  it('is no row if its create has failed', () => {
    expect(answered(null, items(8))).toEqual(items(8));
  });
});
