import 'zone.js';
import { AsyncPipe } from '@angular/common';
import {
  Component,
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  Injectable,
  NgZone,
  provideZoneChangeDetection,
  provideZonelessChangeDetection,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { withNgxsReduxDevtoolsPlugin } from '@ngxs/devtools-plugin';
import { withNgxsLoggerPlugin } from '@ngxs/logger-plugin';
import { withNgxsStoragePlugin } from '@ngxs/storage-plugin';
import {
  Action,
  Actions,
  createSelector,
  NgxsModule,
  provideStates,
  provideStore,
  Select,
  Selector,
  State,
  StateContext,
  Store,
} from '@ngxs/store';
import { lastValueFrom, Observable } from 'rxjs';
import {
  Add,
  Batch,
  deepMerge,
  defaultEntityState,
  EntityActionType,
  EntityAddAction,
  entityOperator,
  EntityState,
  EntityStateModel,
  IdStrategy,
  injectEntities,
  ofEntityActionSuccessful,
  Remove,
  Reset,
  SetAll,
  SetLoading,
  Update,
  Upsert,
} from '.';
import {
  createStore,
  defineState,
  errorOf,
  Item,
  items,
  modelOf,
  record,
  run,
  storeWith,
} from '../testing/store';

const loadLazily = (...states: any[]) =>
  createEnvironmentInjector([provideStates(states)], TestBed.inject(EnvironmentInjector));

describe('where an EntityState can live', () => {
  it('works with NgxsModule.forRoot and forFeature', () => {
    const [A, B] = [defineState({ name: 'a' }), defineState({ name: 'b' })];
    TestBed.configureTestingModule({
      imports: [NgxsModule.forRoot([A]), NgxsModule.forFeature([B])],
    });
    const store = TestBed.inject(Store);
    run(store, new Add(A, items(1)), new Add(B, items(2)));
    expect([modelOf(store, 'a').ids, modelOf(store, 'b').ids]).toEqual([[1], [2]]);
  });

  it('works as a child state, which survives writes to its parent and its Reset', () => {
    const Child = defineState({ name: 'child' });
    const Parent = defineState({ name: 'parent', children: [Child] });
    const store = createStore([Parent, Child]);
    const add = new Add(Child, items('c'));
    run(store, add, new Add(Parent, items('p')), new Reset(Parent));
    expect((add.constructor as any).type).toBe('[parent.child] add');
    expect([store.selectSnapshot(Parent.keys), store.selectSnapshot(Child.keys)]).toEqual([
      [],
      ['c'],
    ]);
  });

  it('has selectors, filters and actions that are made before a lazy state loads and then come alive', () => {
    const Child = defineState({ name: 'child' });
    const store = createStore([]);
    const [lists, sizes, actives] = [
      record(store, Child.entities),
      record(store, Child.size),
      record(store, Child.active),
    ];
    const done = jest.fn();
    TestBed.inject(Actions)
      .pipe(ofEntityActionSuccessful(Child, EntityActionType.Add))
      .subscribe(done);
    const add = new Add(Child, items('a'));
    expect(errorOf(store, add).code).toBe('NOT_REGISTERED');

    loadLazily(defineState({ name: 'parent', children: [Child] }), Child);
    run(store, add);
    expect([lists, sizes, actives]).toEqual([[[], items('a')], [0, 1], [undefined]]);
    expect(done).toHaveBeenCalledTimes(1);
  });

  it('handles an action that failed before its lazy state loaded', () => {
    const S = defineState();
    const store = createStore([]);
    errorOf(store, new Add(S, items('a')));
    loadLazily(S);
    run(store, new Add(S, items('a')));
    expect(modelOf(store).ids).toEqual(['a']);
  });

  it('works when it is injected before NGXS has given it a path', () => {
    const Child = defineState({ name: 'child' });
    @State({ name: 'parent', children: [Child] })
    @Injectable()
    class Parent {
      child = inject(Child);
    }
    const store = createStore([Parent, Child]);
    run(store, new Add(Child, items('a')));
    expect(store.selectSnapshot(Child.keys)).toEqual(['a']);
  });

  it("does not handle its parent class's actions when it is declared after the parent was made", () => {
    const { S, store } = storeWith();
    @State({ name: 'archive', defaults: defaultEntityState() })
    @Injectable()
    class Archive extends S {}
    loadLazily(Archive);
    run(store, new Add(S, items('a')), new Add(Archive, items('b')));
    expect([store.selectSnapshot(S.keys), store.selectSnapshot(Archive.keys)]).toEqual([
      ['a'],
      ['b'],
    ]);
  });

  it.each([provideZoneChangeDetection, provideZonelessChangeDetection])(
    'updates a view through @Select and signals',
    async (provide) => {
      const S = defineState();
      @Component({ imports: [AsyncPipe], template: '{{ size$ | async }} {{ all.keys() }}' })
      class View {
        @Select(S.size) size$!: Observable<number>;
        all = injectEntities(S);
      }
      // Angular warns that zone.js, which the other case needs, is loaded.
      const warn = jest.spyOn(console, 'warn').mockImplementation();
      TestBed.configureTestingModule({ providers: [provide(), provideStore([S])] });
      warn.mockRestore();
      const fixture = TestBed.createComponent(View);
      fixture.autoDetectChanges();
      TestBed.inject(NgZone).runOutsideAngular(() =>
        fixture.componentInstance.all.add(items('a', 'b')),
      );
      await new Promise((resolve) => setTimeout(resolve));
      await fixture.whenStable();
      expect(fixture.nativeElement.textContent).toBe('2 a,b');
    },
  );

  it('works beside the storage, logger and devtools plugins', () => {
    const sent: string[] = [];
    const sentActions: unknown[] = [];
    let fromDevtools: (message: object) => void = () => undefined;
    (window as any).__REDUX_DEVTOOLS_EXTENSION__ = {
      connect: () => ({
        init: jest.fn(),
        send(action: unknown, state: unknown) {
          sentActions.push(JSON.parse(JSON.stringify(action)));
          sent.push(JSON.stringify(state));
        },
        subscribe: (listener: any) => ((fromDevtools = listener), jest.fn()),
      }),
      disconnect: jest.fn(),
    };
    const logger = {
      log: jest.fn(),
      group: jest.fn(),
      groupCollapsed: jest.fn(),
      groupEnd: jest.fn(),
    };
    const S = defineState();
    const open = () =>
      createStore(
        [S],
        {},
        withNgxsStoragePlugin({ keys: [S] }),
        withNgxsLoggerPlugin({ logger }),
        withNgxsReduxDevtoolsPlugin(),
      );
    run(open(), new Add(S, items('a')), new Batch(S, [new Upsert(S, items('b'))]));
    expect(logger.group).toHaveBeenCalledWith(expect.stringContaining('[items] batch'));
    const members = expect.objectContaining({ types: ['[items] upsert'] });
    expect(logger.log.mock.calls.flat()).toContainEqual(members);
    expect(sentActions[1]).toEqual(members);

    const store = open();
    expect(store.selectSnapshot(S.keys)).toEqual(['a', 'b']);
    fromDevtools({ type: 'DISPATCH', payload: { type: 'JUMP_TO_STATE' }, state: sent[0] });
    expect(store.selectSnapshot(S.keys)).toEqual(['a']);
    localStorage.clear();
  });
});

describe('a subclass', () => {
  class Touch {
    static readonly type = 'touch';
  }

  abstract class Base<T extends Item> extends EntityState<T> {
    override onUpdate(current: Readonly<T>, updated: Partial<T>) {
      return deepMerge<T>(current, updated);
    }

    @Action(Touch)
    touch(ctx: StateContext<any>) {
      ctx.patchState({ touched: ctx.getState().ids.length });
    }
  }

  @State({ name: 'items', defaults: defaultEntityState() })
  @Injectable()
  class Shouting extends Base<any> {
    constructor() {
      super(Shouting, 'id', IdStrategy.EntityIdGenerator);
    }

    @Selector([Shouting.entities])
    static titles(rows: Item[]) {
      return rows.map((row) => row.title);
    }

    override add(ctx: StateContext<EntityStateModel<any>>, { payload }: EntityAddAction<any>) {
      super.add(ctx, { payload: { ...payload, title: payload.title?.toUpperCase() } });
      if (payload.loud) ctx.patchState({ loading: true });
      return payload.announce ? ctx.dispatch(new Touch()) : undefined;
    }

    upsert() {
      throw new Error('This name is the subclass’s own');
    }
  }

  it("takes handlers and onUpdate from a user's base class, and owns every new name", () => {
    const store = createStore([Shouting]);
    run(
      store,
      new Add(Shouting, { id: 'a', title: 'x', deep: { a: 1 } }),
      new Upsert(Shouting, { id: 'a', deep: { b: 2 } }),
      new Touch(),
    );
    expect(modelOf(store)).toMatchObject({ touched: 1, entities: { a: { deep: { a: 1, b: 2 } } } });
    expect(store.selectSnapshot(Shouting.titles)).toEqual(['X']);
  });

  it('can override a static selector, and reach its own through super', () => {
    @State({ name: 'items', defaults: defaultEntityState({ entities: { a: {} }, ids: ['a'] }) })
    @Injectable()
    class Doubling extends defineState({ name: 'parent' }) {
      static override get size() {
        return createSelector([super.size], (size) => size * 2) as any;
      }
    }
    expect(createStore([Doubling]).selectSnapshot(Doubling.size)).toBe(2);
  });

  it('has its overrides honoured in a Batch, whose dispatches wait for the commit', async () => {
    const store = createStore([Shouting]);
    const first = new Add(Shouting, { id: 'a', title: 'x', announce: true, loud: true });
    errorOf(store, new Batch(Shouting, [first, first]));
    expect(modelOf(store)).not.toHaveProperty('touched');
    await lastValueFrom(
      store.dispatch(new Batch(Shouting, [first, new Add(Shouting, { id: 'b', title: 'y' })])),
    );
    expect(modelOf(store)).toMatchObject({ touched: 2, loading: true });
    expect(store.selectSnapshot(Shouting.titles)).toEqual(['X', 'Y']);
  });

  it('has a Batch wait for an asynchronous override', async () => {
    const S = defineState();
    const { remove } = S.prototype;
    S.prototype.remove = async function (ctx, action) {
      await Promise.resolve();
      remove.call(this, ctx, action);
    };
    const store = createStore([S]);
    await lastValueFrom(
      store.dispatch(new Batch(S, [new Add(S, items('a', 'b')), new Remove(S, 'a')])),
    );
    expect(modelOf(store).ids).toEqual(['b']);
  });

  it('runs actions as a pure operator, with no store or injector', () => {
    const S = defineState();
    const before = defaultEntityState<Item>();
    const after = entityOperator(
      new S(),
      new SetAll(S, items('a')),
      new Batch(S, [new Update(S, 'a', { n: 1 })]),
      new SetLoading(S, true),
    )(before);
    expect(after).toMatchObject({ entities: { a: { id: 'a', n: 1 } }, loading: true });
    expect(before.ids).toEqual([]);
  });

  it('cannot dispatch from an operator', () => {
    const operator = entityOperator(new Shouting(), new Add(Shouting, { id: 'a', announce: true }));
    expect(() => operator(defaultEntityState())).toThrow(/cannot run in entityOperator/);
  });

  it('works without @Injectable()', () => {
    @State({ name: 'items', defaults: defaultEntityState() })
    class Bare extends EntityState<Item> {
      constructor() {
        super(Bare, 'id', IdStrategy.EntityIdGenerator);
      }
    }
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const store = createStore([Bare]);
    warn.mockRestore();
    run(store, new Add(Bare, items('a')));
    expect(modelOf(store).ids).toEqual(['a']);
  });
});
