import { compose, patch as patchOperator } from '@ngxs/store/operators';
import {
  Add,
  addOrReplace,
  Batch,
  CreateOrReplace,
  entitySelectors,
  Move,
  Reset,
  SetAll,
  ToggleSelected,
  Update,
  Upsert,
} from 'ngxs-entities';
import { Handle, storeWithHandler } from '../../testing/own-handler';
import { errorOf, items, record, run } from '../../testing/store';

function withRows(...ids: string[]) {
  const app = storeWithHandler();
  run(app.store, new Add(app.S, items(...ids)));
  return {
    ...app,
    selectors: entitySelectors(app.S),
    listed: () => app.store.selectSnapshot(app.S.entities).map((row) => row.id),
  };
}

describe('an entity whose id a handler took out', () => {
  it('stays in the dictionary, unlisted, until its id comes back', () => {
    const { S, store, model, patch, listed, selectors } = withRows('a', 'b');
    patch({ ids: [] });
    run(store, new CreateOrReplace(S, items('c')));
    expect(listed()).toEqual(['c']);
    expect(Object.keys(model().entities).sort()).toEqual(['a', 'b', 'c']);
    expect(store.selectSnapshot(selectors.byId('a'))).toEqual({ id: 'a' });
    patch({ ids: ['b', 'c'] });
    expect(listed()).toEqual(['b', 'c']);
  });

  it('is merged into and listed by Upsert', () => {
    const { S, store, patch } = withRows('a', 'b');
    patch({ ids: ['b'] });
    run(store, new Update(S, 'a', { n: 1 }), new Upsert(S, { id: 'a', title: 'A' }));
    expect(store.selectSnapshot(S.entities)).toEqual([{ id: 'b' }, { id: 'a', n: 1, title: 'A' }]);
  });

  it('keeps its id from being taken, and can change it', () => {
    const { S, store, model, patch } = withRows('a', 'b');
    patch({ ids: ['b', 'y'] });
    expect(errorOf(store, new Update(S, 'b', { id: 'a' })).code).toBe('DUPLICATE_ID');
    run(store, new Update(S, 'a', { id: 'x' }));
    expect([model().ids, store.selectSnapshot(S.keys)]).toEqual([
      ['b', 'y'],
      ['b', 'x'],
    ]);
    run(store, new Update(S, 'x', { id: 'y' }));
    expect(store.selectSnapshot(S.entities)).toEqual(items('b', 'y'));
  });

  it('stays selected', () => {
    const { S, store, patch, selectors } = withRows('a', 'b');
    run(store, new ToggleSelected(S, 'a'));
    patch({ ids: ['b'] });
    run(store, new ToggleSelected(S, 'b'));
    expect(store.selectSnapshot(selectors.selected)).toEqual(items('a', 'b'));
  });

  it('goes with SetAll, as do ids that were ahead', () => {
    const { S, store, model, patch } = withRows('a');
    patch({ ids: ['x'] });
    run(store, new SetAll(S, []));
    expect([model().ids, model().entities]).toEqual([[], {}]);
  });

  it('wakes no list when it changes', () => {
    const { S, store, patch, selectors } = withRows('a', 'b');
    patch({ ids: ['b'] });
    const seen = [S.entities, S.keys, selectors.ids].map((list) => record<unknown>(store, list));
    run(store, new Update(S, 'a', { n: 1 }));
    expect(seen.map((values) => values.length)).toEqual([1, 1, 1]);
  });

  it('stays unlisted between the operators of one write', () => {
    const add = addOrReplace<any>(items('c'), 'id', (row) => row.id);
    for (const write of [
      (ctx: any) => ctx.setState(compose<any>(patchOperator({ ids: [] }), add)),
      (ctx: any) => ctx.setState(add({ ...ctx.getState(), ids: [] })),
    ]) {
      const { store, listed } = withRows('a', 'b');
      run(store, new Handle(write));
      expect(listed()).toEqual(['c']);
    }
  });
});

describe('an id that a handler put ahead of its entity', () => {
  it('keeps its place, and shows no hole', () => {
    const { S, store, model, patch, listed } = withRows('a');
    patch({ ids: ['x', 'a', 'y', 'z'] });
    expect(listed()).toEqual(['a']);
    run(store, new Add(S, items('new', 'z')), new Batch(S, [new Upsert(S, items('x'))]));
    expect(listed()).toEqual(['x', 'a', 'z', 'new']);
    expect(model().ids).toEqual(['x', 'a', 'y', 'z', 'new']);
  });

  it('counts for pages, so that a later page can load first', () => {
    const { S, store, patch, selectors } = withRows();
    patch({ ids: ['a', 'b', 'c', 'd', 'e'], pageSize: 2, pageIndex: 1 });
    run(store, new CreateOrReplace(S, items('d')));
    expect(store.selectSnapshot(S.paginatedEntities)).toEqual(items('d'));
    expect(store.selectSnapshot(selectors.range(2, 2))).toEqual(items('d'));
    expect(store.selectSnapshot(selectors.pageCount)).toBe(3);
  });

  it('stays behind a prepended row, and is filled where a row has moved to', () => {
    const { S, store, model, patch, listed } = withRows('a', 'b', 'c');
    patch({ ids: ['x', 'a', 'y', 'b', 'c'] });
    run(store, new Add(S, items('p'), { prepend: true }), new Move(S, 'c', 2));
    const { ids } = model();
    expect(ids).toEqual(['p', 'x', 'a', 'y', 'c', 'b']);
    run(store, new Add(S, items('y', 'x')));
    expect(listed()).toEqual(ids);
  });
});

describe('a model from outside', () => {
  const stored = () => ({ ids: ['ghost', 'b'], entities: { a: { id: 'a' }, b: { id: 'b' } } });

  it('is repaired even when a handler is the first to meet it', () => {
    for (const write of [
      (ctx: any) => ctx.patchState({ filter: 'open' }),
      (ctx: any) => ctx.setState({ ...ctx.getState(), filter: 'open' }),
      (ctx: any) => ctx.setState(patchOperator({ filter: 'open' })),
    ]) {
      const { S, store } = storeWithHandler();
      store.reset({ items: stored() });
      run(store, new Handle(write), new Add(S, items('c')));
      expect(store.selectSnapshot(S.entities)).toEqual(items('b', 'a', 'c'));
    }
  });

  it('is repaired when Reset restores it', () => {
    const { S, store } = storeWithHandler({}, stored());
    store.reset({ items: {} });
    run(store, new Reset(S));
    expect(store.selectSnapshot(S.entities)).toEqual(items('b', 'a'));
  });
});
