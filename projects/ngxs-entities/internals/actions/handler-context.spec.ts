import { Injectable } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Action, State, StateContext } from '@ngxs/store';
import { Add, defaultEntityState, EntityState, IdStrategy, Update } from 'ngxs-entities';
import { of } from 'rxjs';
import { Handle, storeWithHandler } from '../../testing/own-handler';
import { createStore, errorOf, items, manyItems, modelOf, run } from '../../testing/store';
import { Table } from '../table/table';

describe("the context of a state's own handler", () => {
  afterEach(() => jest.restoreAllMocks());

  it('patches a field without listing a row', () => {
    const { S, store, model, patch } = storeWithHandler();
    run(store, new Add(S, manyItems(1000)), new Update(S, 'row-1', { n: -1 }));
    const map = jest.spyOn(Table.prototype, 'map');
    patch({ filter: 'open' });
    expect(map).not.toHaveBeenCalled();
    expect(model()).toMatchObject({ filter: 'open', entities: { 'row-1': { n: -1 } } });
  });

  it('gives a new model for a patch that changes no value, as NGXS does', () => {
    const { model, patch } = storeWithHandler();
    const before = model();
    patch({ loading: false, extra: undefined });
    expect(model()).not.toBe(before);
    expect('extra' in model()).toBe(true);
  });

  it('leaves NGXS to refuse a patch that is no object', () => {
    const { store } = storeWithHandler();
    expect(errorOf(store, new Handle((ctx) => ctx.patchState([]))).message).toMatch(/arrays/i);
  });

  it('ignores writes once the handler has completed, but for a function taken before that', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const { store, model } = storeWithHandler();
    let kept!: StateContext<any>;
    let taken!: StateContext<any>;
    run(store, new Handle((ctx) => ((kept = ctx), (taken = { ...ctx }), of(0))));

    kept.patchState({ late: 1 });
    kept.setState({ late: 2 });
    expect(model()).not.toHaveProperty('late');
    expect(warn).toHaveBeenCalledTimes(2);
    taken.patchState({ late: 3 });
    expect(model()).toHaveProperty('late', 3);
  });

  it('is not put in place of a mock that a test passes to the method', () => {
    const { S } = storeWithHandler();
    const mock = { patchState: jest.fn() } as any;
    TestBed.inject(S).handle(mock, new Handle((ctx) => ctx.patchState({ a: 1 })));
    expect(mock.patchState).toHaveBeenCalledWith({ a: 1 });
  });

  it('reaches lifecycle hooks, inherited handlers and methods that a test spies on', () => {
    @State({ name: 'parent', defaults: defaultEntityState() })
    @Injectable()
    class Parent extends EntityState<{ id: string }> {
      constructor() {
        super(Parent, 'id', IdStrategy.EntityIdGenerator);
      }
      ngxsOnInit(ctx: StateContext<any>) {
        ctx.patchState({ entities: { a: { id: 'a' }, b: { id: 'b' } }, ids: ['b'] });
      }
      @Action({ type: 'hide' })
      hide(ctx: StateContext<any>) {
        ctx.patchState({ ids: [] });
      }
    }
    createStore([Parent]);
    @State({ name: 'items', defaults: defaultEntityState() })
    @Injectable()
    class Child extends Parent {}

    const store = createStore([Child]);
    expect(store.selectSnapshot(Child.entities)).toEqual(items('b'));
    const hide = jest.spyOn(TestBed.inject(Child), 'hide');
    run(store, { type: 'hide' }, new Add(Child, { id: 'c' }));
    expect(hide).toHaveBeenCalledTimes(1);
    expect(modelOf(store).ids).toEqual(['c']);
  });
});
