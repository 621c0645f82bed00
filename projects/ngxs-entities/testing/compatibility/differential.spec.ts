import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Injectable } from '@angular/core';
import * as old from '@ngxs-labs/entity-state';
import { withNgxsStoragePlugin } from '@ngxs/storage-plugin';
import { Action, State, StateContext, Store } from '@ngxs/store';
import { patch as patchOperator } from '@ngxs/store/operators';
import fc from 'fast-check';
import * as ours from 'ngxs-entities';
import { createStore, modelOf, run } from '../store';

type Step = [action: string, ...parameters: unknown[]];

/** What a state's own handlers do to `ids` and `entities`. Both packages run the same code. */
const HANDLERS: Record<string, (ctx: StateContext<any>, given: any) => void> = {
  setIds: (ctx, ids) => ctx.patchState({ ids: [...ids] }),
  reverseIds: (ctx) => ctx.setState(patchOperator({ ids: (ids: any) => [...ids].reverse() })),
  listAll(ctx) {
    const state = ctx.getState();
    ctx.setState({ ...state, ids: Object.keys(state.entities).sort() });
  },
  putEntity: (ctx, id) =>
    ctx.patchState({ entities: { ...ctx.getState().entities, [id]: { id, n: 0 } } }),
  dropEntity(ctx, id) {
    const entities = { ...ctx.getState().entities };
    delete entities[id];
    ctx.patchState({ entities });
  },
  setFilter: (ctx, filter) => ctx.patchState({ filter }),
};

/** 0.1.0's strategies, with the documented corrections for unlisted entities and awaited ids made. */
const CORRECTED: Record<string, unknown> = {
  IncrementingIdGenerator: class extends old.IdStrategy.IncrementingIdGenerator<any> {
    override generateId(row: any, state: any) {
      return super.generateId(row, {
        ...state,
        ids: [...state.ids, ...Object.keys(state.entities)],
      });
    }
  },
  EntityIdGenerator: class extends old.IdStrategy.EntityIdGenerator<any> {
    override isIdInState(id: string, state: any) {
      return super.isIdInState(id, state) && id in state.entities;
    }
  },
};

function stateOf(library: any, name: string, strategy: string): any {
  const generator = (library === old && CORRECTED[strategy]) || library.IdStrategy[strategy];

  @State({ name, defaults: library.defaultEntityState() })
  @Injectable()
  class Compared extends library.EntityState {
    constructor() {
      super(Compared, 'id', generator);
    }

    @Action({ type: `[${name}] own` })
    own(ctx: StateContext<any>, { handler, given }: any) {
      HANDLERS[handler](ctx, given);
    }
  }
  return Compared;
}

function outcome(store: Store, library: any, S: any, [name, ...parameters]: Step) {
  if (name in HANDLERS) {
    const type = `[${library === old ? 'old' : 'ours'}] own`;
    return run(store, { type, handler: name, given: parameters[0] });
  }
  const action = new library[name](S, ...parameters);
  let error: Error | undefined;
  store.dispatch(action).subscribe({ error: (reason) => (error = reason) });
  return {
    verb: action.constructor.type.split(' ')[1],
    payload: action.payload,
    error: error && [error.constructor.name, error.message],
  };
}

// Ids stay strings of digits and updates leave them alone: the other corrections have tests of their own.
const id = fc.nat(12).map(String);
const patch = fc.record({ n: fc.nat(3) }, { noNullPrototype: true });
const entity = fc.record({ id, n: fc.nat(3) }, { requiredKeys: ['n'], noNullPrototype: true });
const payload = fc.oneof(entity, fc.array(entity, { maxLength: 6 }));
const selector = fc.oneof(
  id,
  fc.array(id, { maxLength: 3 }),
  fc.nat(3).map((n) => (row: any) => row.n === n),
  fc.constant(null),
);
const updater = fc.oneof(
  patch,
  fc.constant((row: any) => ({ n: (row.n + 1) % 4 })),
);
const page = fc.oneof(
  fc.record({ page: fc.nat(4) }),
  fc.constantFrom<object>(
    { first: true },
    { last: true },
    { next: true },
    { prev: true },
    { next: true, wrap: true },
    { prev: true, wrap: true },
  ),
);
const step = (name: string, ...parameters: fc.Arbitrary<unknown>[]) =>
  fc.tuple(fc.constant(name), ...parameters) as fc.Arbitrary<Step>;
const builtIn = fc.oneof(
  { weight: 3, arbitrary: step('Add', payload) },
  { weight: 3, arbitrary: step('CreateOrReplace', payload) },
  { weight: 3, arbitrary: step('GoToPage', page) },
  step('Update', selector, updater),
  step('UpdateAll', updater),
  step('UpdateActive', updater),
  step('Remove', selector),
  step('SetActive', id),
  step('SetLoading', fc.boolean()),
  step('SetError', fc.constantFrom(new Error('e'), undefined)),
  step('SetPageSize', fc.integer({ min: 1, max: 4 })),
  fc.constantFrom<Step>(['RemoveAll'], ['RemoveActive'], ['ClearActive'], ['Reset']),
);
const handler = fc.oneof(
  step('setIds', fc.uniqueArray(id, { maxLength: 7 })),
  step('putEntity', id),
  step('dropEntity', id),
  step('setFilter', fc.nat()),
  fc.constantFrom<Step>(['reverseIds'], ['listAll']),
);
const STEPS = {
  'random actions': builtIn,
  'random actions and handlers': fc.oneof({ weight: 3, arbitrary: builtIn }, handler),
};

/** 0.1.0's model, with the documented corrections to paging and `lastUpdated` made. */
function corrected(before: any, after: any, [name, target]: Step) {
  if (name in HANDLERS) return after;
  const last = Math.max(Math.ceil(after.ids.length / after.pageSize) - 1, 0);
  let { pageIndex, lastUpdated } = after;
  if (name === 'GoToPage') {
    const { page, wrap, next } = target as any;
    const steppedOver = next || before.pageIndex > last + 1;
    if (page === undefined && pageIndex > last) pageIndex = wrap && steppedOver ? 0 : last;
  } else if (before.pageIndex * before.pageSize < before.ids.length)
    pageIndex = Math.min(pageIndex, last);

  const reachedNothing =
    before.ids.length === after.ids.length &&
    Object.keys({ ...before.entities, ...after.entities }).every(
      (id) => before.entities[id] === after.entities[id],
    );
  const replacedWithItself = name === 'CreateOrReplace' && [target].flat().length > 0;
  if (reachedNothing && !replacedWithItself && name !== 'RemoveAll' && name !== 'Reset')
    lastUpdated = before.lastUpdated;
  return { ...after, pageIndex, lastUpdated };
}

const withoutHoles = (value: unknown) => (Array.isArray(value) ? value.filter(Boolean) : value);

const SELECTORS = [
  'entities',
  'entitiesMap',
  'size',
  'active',
  'activeId',
  'paginatedEntities',
  'latestId',
  'latest',
  'loading',
  'error',
  'lastUpdated',
  'age',
];

describe('beside @ngxs-labs/entity-state 0.1.0', () => {
  afterEach(() => {
    jest.restoreAllMocks();
    localStorage.clear();
  });

  it.each(Object.keys(STEPS).flatMap((kind) => Object.keys(CORRECTED).map((name) => [kind, name])))(
    'differs only as documented on %s, with %s',
    (kind, strategy) => {
      const steps = fc.array(STEPS[kind as keyof typeof STEPS], { maxLength: 40, size: 'max' });
      let now = 0;
      jest.spyOn(Date, 'now').mockImplementation(() => now);
      fc.assert(
        fc.property(steps, (sequence) => {
          const [Old, Ours] = [stateOf(old, 'old', strategy), stateOf(ours, 'ours', strategy)];
          const store = createStore([Old, Ours]);
          const read = (S: any) =>
            [...SELECTORS.map((name) => S[name]), S.nthEntity(1)].map((selector) =>
              store.selectSnapshot(selector),
            );

          for (const action of sequence) {
            now++;
            const before = modelOf(store, 'old');
            expect(outcome(store, ours, Ours, action)).toEqual(outcome(store, old, Old, action));
            store.reset({
              ...store.snapshot(),
              old: corrected(before, modelOf(store, 'old'), action),
            });
            expect({ ...modelOf(store, 'ours') }).toStrictEqual(modelOf(store, 'old'));
            expect(read(Ours)).toEqual(read(Old).map(withoutHoles));
            const keys = store.selectSnapshot<string[]>(Ours.keys);
            const { ids, entities } = modelOf(store, 'old');
            const listed = ids.filter((id) => id in entities);
            expect(keys.slice(0, listed.length)).toEqual(listed);
            expect([...keys].sort()).toEqual(Object.keys(entities).sort());
          }
        }),
        { seed: 3, numRuns: 120 },
      );
    },
  );

  it('has every export, and no member name that 0.1.0 lacks', () => {
    expect(Object.keys(old).filter((name) => !(name in ours))).toEqual([]);
    const members = (library: any) =>
      [
        library.EntityState,
        library.EntityState.prototype,
        new (stateOf(library, 'a', 'UUIDGenerator'))(),
      ].flatMap(Object.getOwnPropertyNames);
    expect(members(old)).toEqual(expect.arrayContaining(members(ours)));
  });

  it('has operators that give the same results', () => {
    jest.spyOn(Date, 'now').mockReturnValue(9);
    const entities = { a: { id: 'a', n: 1 }, b: { id: 'b', n: 2 } };
    const model = ours.defaultEntityState({
      entities,
      ids: ['a', 'b'],
      active: 'a',
      lastUpdated: 0,
    });
    const merge = (current: object, changes: object) => ({ ...current, ...changes });
    const attempt = (work: () => unknown) => {
      try {
        return work();
      } catch (error: any) {
        return [error.constructor.name, error.message];
      }
    };
    const results = (library: any) => [
      library.addOrReplace([{ id: 'a' }, { n: 3 }], 'id', (row: any) => row.id ?? 'new')(model),
      library.update({ selector: 'b', data: { n: 5 } }, 'id', merge)(model),
      library.updateActive({ n: 5 }, 'id', merge)(model),
      ...['a', 'unknown', undefined].map((id) =>
        attempt(() => library.updateDictionary(entities, { n: 5 }, id, merge)),
      ),
      library.removeAllEntities()(model),
      library.removeEntities(['a'])(model),
      ...['a', 'b'].map((id) => library.clearActiveIfRemoved([id, 'c'])(model)),
      library.removeEntitiesFromArray([1])([1, 2]),
      library.removeEntitiesFromDictionary(['a'])(entities),
      library.updateTimestamp()(model),
      library.alsoUpdateTimestamp((state: any) => ({ ...state, pageIndex: state.lastUpdated }))(
        model,
      ),
    ];
    expect(results(ours)).toEqual(results(old));
  });

  const open = (S: any) => createStore([S], {}, withNgxsStoragePlugin({ keys: '*' }));
  const fixture = readFileSync(join(__dirname, 'stored-by-0.1.0.json'), 'utf8');

  it('has a fixture that is what 0.1.0 saves through the storage plugin', () => {
    jest.spyOn(Date, 'now').mockReturnValue(1772366400000);
    const Old = stateOf(old, 'items', 'EntityIdGenerator');
    const saving = open(Old);
    run(
      saving,
      new old.Add<any>(Old, [{ id: 'z' }, { id: 2 }, { id: 'stale' }]),
      new old.Update<any>(Old, 'stale', { id: 'fresh' }),
    );
    run(
      saving,
      new old.CreateOrReplace<any>(Old, { id: '2', n: 1 }),
      new old.SetActive(Old, 'z'),
      new old.SetPageSize(Old, 2),
      new old.GoToPage(Old, { next: true }),
    );
    expect(JSON.parse(localStorage.getItem('@@STATE')!)).toEqual(JSON.parse(fixture));
  });

  it('opens that fixture whole, its wrong results too', () => {
    localStorage.setItem('@@STATE', fixture);
    const S = stateOf(ours, 'items', 'EntityIdGenerator');
    const store = open(S);
    expect(modelOf(store)).toEqual(JSON.parse(fixture).items);
    expect(store.selectSnapshot(S.entities)).toEqual([
      { id: 'z' },
      { id: '2', n: 1 },
      { id: 'fresh' },
    ]);
    run(
      store,
      new ours.Update<any>(S, (row) => row.id === 'fresh', { n: 2 }),
      new ours.Add<any>(S, { id: 'new' }),
    );
    expect(store.selectSnapshot(S.paginatedEntities)).toEqual([
      { id: 'fresh', n: 2 },
      { id: 'new' },
    ]);
    expect(store.selectSnapshot(S.active)).toEqual({ id: 'z' });
  });
});
