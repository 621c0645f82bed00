import { TestBed } from '@angular/core/testing';
import { withNgxsPlugin } from '@ngxs/store';
import { Add, Batch, Remove, SetActive, Transaction, Update } from 'ngxs-entities';
import { historySelectors, Undo, withEntityHistory } from 'ngxs-entities/history';
import { Save } from 'ngxs-entities/sync';
import { TopicDispatchService, withTopicActions } from 'ngxs-entities/topics';
import { lastValueFrom } from 'rxjs';
import { createStore, defineState, errorOf, items, record, run } from '../store';

function twoStates(features: (A: any, B: any) => any[] = () => []) {
  const [A, B] = ['a', 'b'].map((name) => defineState<any>({ name }));
  const store = createStore([A, B], {}, ...features(A, B));
  const ids = (root = store.snapshot()) => [root.a.ids, root.b.ids];
  return { A, B, store, ids };
}

it('needs no provider, applies its actions in order, and emits once', () => {
  const { A, B, store, ids } = twoStates();
  const roots = record(store, (root: any) => root);
  const batch = new Batch(A, [new Update(A, 1, { id: 3 })]);
  run(store, new Transaction([new Add(A, items(1)), new Add(B, items(2)), batch]));
  expect(roots.slice(1).map((root) => ids(root))).toEqual([[[3], [2]]]);
});

it('changes nothing if an action fails, or if it holds none', () => {
  const { A, B, store } = twoStates();
  const before = store.snapshot();
  const failing = new Transaction([new Add(A, items(1)), new Add(B, items(2, 2))]);
  expect(errorOf(store, failing)).toMatchObject({ code: 'UNABLE_TO_GENERATE_ID', state: 'b' });
  run(store, new Transaction([]));
  expect(store.snapshot()).toBe(before);
});

it('is one undo step, also for a state that has no history', () => {
  const { A, B, store, ids } = twoStates((A) => [withEntityHistory(A)]);
  run(store, new Add(B, items(1, 2)));
  run(store, new Transaction([new Add(A, items(1)), new Remove(B, 1)]), new Undo(A));
  expect(ids()).toEqual([[], [1, 2]]);
});

it.each([false, true])('writes a parent state and its child; the child first: %s', (childFirst) => {
  const Child = defineState<any>({ name: 'child' });
  const Parent = defineState<any>({ name: 'parent', children: [Child] });
  const store = createStore([Parent, Child], {}, withEntityHistory([Parent, Child]));
  const roots = record(store, (root: any) => root);
  const actions = [new Add(Parent, items(1)), new Add(Child, items(2))];
  run(store, new Transaction(childFirst ? actions.reverse() : actions));
  expect(roots.slice(1).map(({ parent }) => [parent.ids, parent.child.ids])).toEqual([[[1], [2]]]);
  run(store, new Undo(Child));
  expect(store.snapshot().parent).toMatchObject({ ids: [], child: { ids: [] } });
});

describe('with a handler that is overridden', () => {
  function overriding(after: (ctx: any, B: any) => unknown) {
    const app = twoStates();
    const { add } = app.A.prototype;
    app.A.prototype.add = function (ctx: any, action: any) {
      add.call(this, ctx, action);
      return after(ctx, app.B);
    };
    return app;
  }

  it('holds what that dispatches until the commit, and drops it on a failure', () => {
    const { A, B, store, ids } = overriding((ctx, B) => ctx.dispatch(new Remove(B, 1)));
    run(store, new Transaction([new Add(A, items(1)), new Add(B, items(1, 2))]));
    expect(ids()).toEqual([[1], [2]]);
    run(store, new Add(B, items(1)));
    errorOf(store, new Transaction([new Add(A, items(2)), new Add(B, items(2))]));
    expect(ids()).toEqual([[1], [2, 1]]);
  });

  it('waits for it, and gives it the signal that NGXS would', async () => {
    const { A, store } = overriding(async (ctx) => {
      await Promise.resolve();
      if (!ctx.abortSignal.aborted) ctx.patchState({ loading: true });
    });
    await lastValueFrom(store.dispatch(new Transaction([new Add(A, items(1))])));
    expect(store.snapshot().a).toMatchObject({ ids: [1], loading: true });
  });
});

it.each([undefined, 1])(
  'comes from a route with coalesce %s, and is no undo step',
  async (coalesce) => {
    const { A, store, ids } = twoStates((A, B) => [
      withEntityHistory([A, B]),
      withTopicActions(
        { made: (id: any) => new Transaction([new Add(A, items(id)), new Add(B, items(id))]) },
        { coalesce },
      ),
    ]);
    for (const id of [1, 2]) TestBed.inject(TopicDispatchService).publish('made', id);
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(ids()).toEqual([
      [1, 2],
      [1, 2],
    ]);
    expect(store.selectSnapshot(historySelectors(A).canUndo)).toBe(false);
  },
);

it('shows plugins the types of its actions, and its outcome', () => {
  const seen: any[] = [];
  function plugin(state: any, action: any, next: any) {
    const result = next(state, action);
    if (action instanceof Transaction)
      result.subscribe((root: any) => seen.push({ ...action }, root.a.active));
    return result;
  }
  const { A, B, store } = twoStates(() => [withNgxsPlugin(plugin)]);
  run(store, new Transaction([new SetActive(A, 1), new Remove(B, 1)]));
  expect(seen).toMatchObject([{ types: ['[a] setActive', '[b] remove'] }, 1]);
});

it('names what it cannot take, and changes nothing', () => {
  const { A, store } = twoStates();
  const before = store.snapshot();
  const errorWith = (action: any) =>
    errorOf(store, new Transaction([new Add(A, items(1)), action]));
  for (const [action, name] of [
    [new Save(A, 1, {}), 'save'],
    [{ type: '[App] own' }, '[App] own'],
    [new Transaction([]), '[Entities] transaction'],
    [undefined, 'undefined'],
  ]) {
    expect(errorWith(action).code).toBe('FOREIGN_ACTION');
    expect(errorWith(action).message).toContain(`not "${name}"`);
  }
  const lazy = new Remove(defineState({ name: 'lazy' }), 1);
  expect(errorWith(lazy)).toMatchObject({ code: 'NOT_REGISTERED', state: 'lazy' });
  expect(store.snapshot()).toBe(before);
});
