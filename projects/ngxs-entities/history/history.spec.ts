import { Injectable } from '@angular/core';
import { Action, State, StateContext } from '@ngxs/store';
import { withOrigin } from 'ngxs-entities/internals';
import { lastValueFrom } from 'rxjs';
import { z } from 'zod';
import {
  Add,
  Batch,
  CreateOrReplace,
  defaultEntityState,
  entityOperator,
  EntityState,
  IdStrategy,
  Move,
  Remove,
  SetActive,
  SetAll,
  SetLoading,
  SetSelected,
  Update,
} from 'ngxs-entities';
import { ClearHistory, historySelectors, Redo, Undo, withEntityHistory } from '.';
import {
  createStore,
  defineState,
  errorOf,
  Item,
  items,
  modelOf,
  record,
  run,
} from '../testing/store';

const remote = (action: object) => withOrigin(action, { kind: 'topic' });

function setUp(rows: any[], definition = {}, limit?: number) {
  const S = defineState<any>(definition);
  const store = createStore([S], {}, withEntityHistory(S, { limit }));
  run(store, remote(new SetAll(S, rows)));
  const { canUndo, canRedo } = historySelectors(S);
  return {
    S,
    store,
    undo: new Undo(S),
    redo: new Redo(S),
    rows: () => store.selectSnapshot(S.entities),
    order: () => modelOf(store).ids.join(''),
    can: () => [store.selectSnapshot(canUndo), store.selectSnapshot(canRedo)],
  };
}

describe('steps', () => {
  it('makes one of a batch, and none of what leaves the entities alone', () => {
    const { S, store, undo, order, can } = setUp(items(...'ab'));
    run(store, new SetActive(S, 'a'), new SetLoading(S, true), new Move(S, 'a', 0));
    run(store, new Update(S, 'a', {}), new SetAll(S, items(...'ab')));
    expect(can()).toEqual([false, false]);
    run(store, new Batch(S, [new Remove(S, 'a'), new Add(S, items(...'cd'))]), undo);
    expect([order(), can()]).toEqual(['ab', [false, true]]);
  });

  it('clears redo on a local edit, and not on a remote one', () => {
    const { S, store, undo, can } = setUp([]);
    run(store, new Add(S, items('a')), undo, remote(new Add(S, items('b'))));
    expect(can()).toEqual([false, true]);
    run(store, new Add(S, items('c')));
    expect(can()).toEqual([true, false]);
  });

  it('keeps the newest up to the limit', () => {
    const { S, store, undo, order } = setUp([], {}, 2);
    run(store, ...items(...'abc').map((item) => new Add(S, item)), undo, undo, undo);
    expect(order()).toBe('a');
  });

  it('makes two of one action object that is dispatched twice', () => {
    const { S, store, undo, rows } = setUp([{ id: 'a', n: 0 }]);
    const count = new Update(S, 'a', ({ n }) => ({ n: n + 1 }));
    run(store, count, count, undo);
    expect(rows()).toEqual([{ id: 'a', n: 1 }]);
  });

  it('makes one of a handler that writes twice, around a remote change', async () => {
    class Twice {
      static readonly type = 'twice';
    }
    @State({ name: 'items', defaults: defaultEntityState() })
    @Injectable()
    class S extends EntityState<Item> {
      constructor() {
        super(S, 'id', IdStrategy.EntityIdGenerator);
      }
      @Action(Twice)
      async twice(ctx: StateContext<any>) {
        ctx.setState(entityOperator(this, new Add(S, { id: 'a' })));
        await Promise.resolve();
        ctx.setState(entityOperator(this, new Add(S, { id: 'c' }), new Update(S, 'a', { n: 1 })));
      }
    }
    const store = createStore([S], {}, withEntityHistory(S));
    const done = lastValueFrom(store.dispatch(new Twice()));
    run(store, remote(new Add(S, { id: 'b' })));
    await done;
    run(store, new Undo(S));
    expect(modelOf(store).ids).toEqual(['b']);
    run(store, new Redo(S));
    expect(store.selectSnapshot(S.entities)).toEqual([{ id: 'a', n: 1 }, ...items('b', 'c')]);
  });

  it('makes none of store.reset', () => {
    const { store, can } = setUp(items('a'));
    store.reset({ items: defaultEntityState() });
    expect(can()).toEqual([false, false]);
  });

  it('tells subscribers when undo becomes possible and when it is cleared', () => {
    const { S, store, order } = setUp([]);
    const seen = record(store, historySelectors(S).canUndo);
    run(store, new Add(S, items('a')), new Add(S, items('b')), new ClearHistory(S), new Undo(S));
    expect([seen, order()]).toEqual([[false, true, false], 'ab']);
  });

  it('has the active id and the selection follow an id that is changed back', () => {
    const { S, store, undo } = setUp(items(...'ab'));
    run(store, new SetActive(S, 'a'), new SetSelected(S, 'a'), new Update(S, 'a', { id: 'x' }));
    run(store, undo);
    expect(modelOf(store)).toMatchObject({ ids: ['a', 'b'], active: 'a', entitySelection: ['a'] });
  });

  it('refuses a bad limit, and names the feature where it is missing', () => {
    const S = defineState();
    expect(() => withEntityHistory(S, { limit: 0 })).toThrow(/limit must be an integer from 1/);
    expect(errorOf(createStore([S]), new Undo(S)).message).toMatch(/Pass withEntityHistory/);
  });
});

describe('undo after a remote change', () => {
  it('keeps another field of the same row, at any depth, and so does redo', () => {
    const { S, store, undo, redo, rows } = setUp([{ id: 'a', at: { x: 0, y: 0 }, tags: [] }]);
    const edited = () => ({ id: 'a', at: { x: 1, y: 0 }, tags: [new Date(5)], extra: true });
    run(store, new Update(S, 'a', edited()));
    run(store, remote(new CreateOrReplace(S, { ...edited(), at: { x: 1, y: 2 }, n: 3 })), undo);
    expect(rows()).toStrictEqual([{ id: 'a', at: { x: 0, y: 2 }, tags: [], n: 3 }]);
    run(store, redo);
    expect(rows()).toStrictEqual([{ ...edited(), at: { x: 1, y: 2 }, n: 3 }]);
  });

  it('passes over a step whose field or row was overtaken', () => {
    const { S, store, undo, rows } = setUp(items(...'ab'));
    run(store, new Add(S, items('c')), new Update(S, 'a', { n: 1 }), new Update(S, 'b', { n: 1 }));
    run(store, remote(new Update(S, 'a', { n: 2 })), remote(new Remove(S, 'b')), undo);
    expect(rows()).toEqual([{ id: 'a', n: 2 }]);
  });

  it('keeps a row that came back, and redoes an add with the remote edit in it', () => {
    const { S, store, undo, redo, rows } = setUp(items('a'));
    run(store, new Batch(S, [new Add(S, items('b')), new Remove(S, 'a')]));
    run(
      store,
      remote(
        new CreateOrReplace(
          S,
          [...'ab'].map((id) => ({ id, n: 1 })),
        ),
      ),
      undo,
    );
    expect(rows()).toEqual([{ id: 'a', n: 1 }]);
    run(store, redo);
    expect(rows()).toEqual([...'ba'].map((id) => ({ id, n: 1 })));
  });

  it('keeps an edit of a row whose id it changes back', () => {
    const { S, store, undo, rows } = setUp(items('a'));
    run(store, new Update(S, 'a', { id: 'x' }), remote(new Update(S, 'x', { n: 1 })), undo);
    expect(rows()).toEqual([{ id: 'a', n: 1 }]);
  });

  it('puts a row back beside whichever neighbour is left', () => {
    const { S, store, undo, order } = setUp(items(...'abcde'));
    run(store, new Remove(S, ['b', 'd']), remote(new Add(S, items(...'xy'), { prepend: true })));
    run(store, remote(new Remove(S, 'a')), undo);
    expect(order()).toBe('xybcde');
  });

  it('takes back its own move, but not a later move of the same row', () => {
    const { S, store, undo, order } = setUp(items(...'abcdef'));
    run(store, new Move(S, 'b', 3), remote(new Move(S, 'f', 0)), undo);
    expect(order()).toBe('fabcde');
    run(store, new Move(S, 'a', 3), remote(new Move(S, 'a', 5)), undo);
    expect(order()).toBe('fbcdea');
  });

  it('breaks neither the schema nor maxSize', () => {
    const schema = z
      .object({ id: z.string(), low: z.number(), high: z.number() })
      .refine(({ low, high }) => low <= high);
    const row = (id: string, low = 0, high = 1) => ({ id, low, high });
    const { S, store, undo, rows } = setUp([row('a'), row('b')], { schema, maxSize: 2 });
    run(store, new Update(S, 'a', { high: 9 }), new Remove(S, 'b'));
    run(store, remote(new CreateOrReplace(S, [row('a', 5, 9), row('c')])), undo, undo);
    expect(rows()).toEqual([row('a', 5, 9), row('c')]);
  });

  it('copes with entities that refer to themselves', () => {
    const loop = (fields: object) => {
      const entity: any = { id: 'a', ...fields };
      return Object.assign(entity, { self: entity });
    };
    const { S, store, undo, rows } = setUp([loop({ n: 0 })]);
    run(store, new CreateOrReplace(S, loop({ n: 1 })));
    run(store, remote(new CreateOrReplace(S, loop({ n: 1, title: 't' }))), undo);
    expect(rows()[0]).toMatchObject({ n: 0, title: 't' });
  });
});
