import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideStore } from '@ngxs/store';
import { Add, Move, Remove, Transaction, Update, WipeEntities } from 'ngxs-entities';
import { ClearHistory, historySelectors, Redo, Undo, withEntityHistory } from '.';
import { openApp } from '../persistence/testing/browser';
import { createStore, defineState, errorOf, record, run } from '../testing/store';

/** States `a` and `b`, each with row 1 whose `n` is 0. */
function setUp(features: (A: any, B: any) => any[]) {
  const defaults = { ids: [1, 2], entities: { 1: { id: 1, n: 0 }, 2: { id: 2 } } };
  const [A, B] = ['a', 'b'].map((name) => defineState<any>({ name, defaults }));
  const store = createStore([A, B], {}, ...features(A, B));
  const set = (S: any, n: number) => new Update<any, any>(S, 1, { n });
  return {
    A,
    B,
    store,
    set,
    setBoth: (n: number) => new Transaction([set(A, n), set(B, n)]),
    run: (...actions: object[]) => run(store, ...actions),
    values: () => ['a', 'b'].map((name) => store.snapshot()[name].entities[1]?.n),
    canUndo: () => [A, B].map((S) => store.selectSnapshot(historySelectors(S).canUndo)),
  };
}

describe('one timeline', () => {
  it('takes back the last step of any of its states, whichever is named', () => {
    const { A, B, set, run, values, canUndo } = setUp((A, B) => [withEntityHistory([A, B])]);
    run(set(A, 1), set(B, 2), new Undo(A));
    expect([values(), canUndo()]).toEqual([
      [1, 0],
      [true, true],
    ]);
    run(new Undo(B), new Redo(B));
    expect(values()).toEqual([1, 0]);
    run(new ClearHistory(B));
    expect(canUndo()).toEqual([false, false]);
  });

  it('is emptied by WipeEntities', () => {
    const { store, setBoth, run, canUndo } = setUp((A, B) => [withEntityHistory([A, B])]);
    run(setBoth(1));
    store.dispatch(new WipeEntities());
    expect(canUndo()).toEqual([false, false]);
  });

  it('refuses a state that another has', async () => {
    const [A, B] = ['a', 'b'].map((name) => defineState({ name }));
    await expect(
      openApp(provideStore([A, B], withEntityHistory([A, B]), withEntityHistory(B))),
    ).rejects.toMatchObject({ code: 'INVALID_ARGUMENT', state: 'b' });
  });
});

describe('a state that two routes give a history', () => {
  function twoRoutes() {
    const app = setUp(() => []);
    const route = (states: any = app.A) =>
      createEnvironmentInjector([withEntityHistory(states)], TestBed.inject(EnvironmentInjector));
    return { ...app, route, routes: [route(), route()] };
  }

  it('goes back one step for each Undo', () => {
    const { A, set, run, values, canUndo } = twoRoutes();
    run(set(A, 1), set(A, 2), new Undo(A));
    expect([values()[0], canUndo()[0]]).toEqual([1, true]);
  });

  it('keeps its steps when the second route ends', () => {
    const { A, routes, set, run, values, canUndo } = twoRoutes();
    run(set(A, 1));
    routes[1].destroy();
    expect(canUndo()[0]).toBe(true);
    run(new Undo(A));
    expect(values()[0]).toBe(0);
  });

  it('starts a new history when the first route ends', () => {
    const { A, store, routes, set, run, values } = twoRoutes();
    run(set(A, 1));
    const canUndo = record(store, historySelectors(A).canUndo);
    routes[0].destroy();
    expect(canUndo).toEqual([true, false]);
    run(set(A, 2));
    expect(canUndo).toEqual([true, false, true]);
    run(new Undo(A));
    expect(values()[0]).toBe(1);
  });

  it('cannot join a shared timeline until both have ended', () => {
    const { A, B, store, route, routes, set, run, values } = twoRoutes();
    routes[1].destroy();
    expect(() => route([B, A])).toThrow('has a history already');
    expect(errorOf(store, new Undo(B)).code).toBe('NOT_REGISTERED');
    routes[0].destroy();
    route([A, B]);
    run(set(A, 1), new Undo(B));
    expect(values()[0]).toBe(0);
  });
});

describe('a Transaction across two timelines', () => {
  const separate = (limit?: number) =>
    setUp((A, B) => [withEntityHistory(A), withEntityHistory(B, { limit })]);

  it('is undone and redone whole by either, and once', () => {
    const { A, B, setBoth, run, values, canUndo } = separate();
    run(setBoth(1), new Undo(B));
    expect([values(), canUndo()]).toEqual([
      [0, 0],
      [false, false],
    ]);
    run(new Redo(A));
    expect([values(), canUndo()]).toEqual([
      [1, 1],
      [true, true],
    ]);
  });

  it.each([
    ['an edit', (B: any) => new Update<any, any>(B, 1, { n: 2 })],
    ['a removal', (B: any) => new Remove<any, any>(B, 1)],
  ])('is undone whole once %s that came later has been undone', (_what, later) => {
    const { B, setBoth, run, values } = separate();
    run(setBoth(1), later(B), new Undo(B), new Undo(B));
    expect(values()).toEqual([0, 0]);
  });

  it.each([
    ['still holds', undefined, false],
    ['has forgotten', undefined, true],
    ['holds in its place', 1, false],
  ])('leaves a later edit that the other timeline %s', (_what, limit, clears) => {
    const { A, B, set, setBoth, run, values } = separate(limit);
    run(setBoth(1), set(B, 2), ...(clears ? [new ClearHistory(B)] : []), new Undo(A));
    expect(values()).toEqual([0, 2]);
  });

  it('is not redone over an edit that came after the undo', () => {
    const { A, B, set, setBoth, run, values } = separate();
    run(setBoth(1), new Undo(A), set(B, 2), new Redo(A));
    expect(values()).toEqual([1, 2]);
  });
});

it.each<[string, (B: any) => object[], number | undefined]>([
  ['the same field', (B) => [new Update(B, 1, { n: 2 })], 2],
  ['another field', (B) => [new Update(B, 1, { title: 'later' })], 0],
  ['the place', (B) => [new Move(B, 1, 1)], 0],
  ['the row, by removing it', (B) => [new Remove(B, 1)], undefined],
  ['the row, by adding it anew', (B) => [new Remove(B, 1), new Add(B, { id: 1, n: 1 })], 1],
])('undoes around a write that is no step and changed %s', (_what, later, expected) => {
  const { A, B, setBoth, run, values } = setUp((A) => [withEntityHistory(A)]);
  run(setBoth(1), ...later(B), new Undo(A));
  expect(values()).toEqual([0, expected]);
});
