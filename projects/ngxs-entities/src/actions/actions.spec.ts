import { TestBed } from '@angular/core/testing';
import { Actions } from '@ngxs/store';
import { ɵgetStoreMetadata } from '@ngxs/store/internals';
import { z } from 'zod';
import * as v from 'valibot';
import * as library from '..';
import {
  Add,
  Batch,
  ClearSelected,
  CreateOrReplace,
  EntityActionType,
  entitySelectors,
  EntityValidationError,
  GoToPage,
  IdStrategy,
  Move,
  ofEntityAction,
  ofEntityActionCompleted,
  ofEntityActionDispatched,
  ofEntityActionErrored,
  ofEntityActionSuccessful,
  Remove,
  RemoveActive,
  RemoveAll,
  Reset,
  SetActive,
  SetAll,
  SetLoading,
  SetPageSize,
  SetSelected,
  ToggleSelected,
  Update,
  UpdateActive,
  UpdateAll,
  Upsert,
} from '..';
import {
  createStore,
  defineState,
  errorOf,
  items,
  manyItems,
  modelOf,
  record,
  run,
  storeWith,
} from '../../testing/store';

describe('ids', () => {
  it('removes row 0 and keeps rows 1 and 2, and lets 0 be active', () => {
    const { S, store, model } = storeWith(items(0, 1, 2));
    run(store, new SetActive(S, 0));
    expect(store.selectSnapshot(S.active)).toEqual({ id: 0 });
    run(store, new Remove(S, 0));
    expect([model().ids, model().active]).toEqual([[1, 2], undefined]);
  });

  it('is empty after changing id t to r and removing r', () => {
    const { S, store, model } = storeWith(items('t'));
    run(store, new Update(S, 't', { id: 'r' }), new Remove(S, 'r'));
    expect([model().ids, model().entities]).toEqual([[], {}]);
  });

  it('re-keys in place, with the active id and the selection following', () => {
    const { S, store, model } = storeWith(items('a', 'b', 'c'));
    run(store, new SetActive(S, 'b'), new SetSelected(S, ['b', 'a']));
    run(store, new Update(S, ['b', 'a'], ({ id }) => ({ id: id === 'b' ? 'x' : 'b' })));
    expect(model()).toMatchObject({
      ids: ['b', 'x', 'c'],
      active: 'x',
      entitySelection: ['x', 'b'],
    });
  });

  it("treats 1 and '1' as one entity, which keeps the type it was given", () => {
    const { S, store, model } = storeWith(items(1));
    run(store, new Update(S, '1', { n: 5 }));
    expect([model().ids, model().entities]).toEqual([[1], { 1: { id: 1, n: 5 } }]);
    run(store, new CreateOrReplace(S, { id: '1' }));
    expect(model().ids).toEqual(['1']);
  });

  it('keeps __proto__ an ordinary id through JSON', () => {
    const { S, store, model } = storeWith();
    run(store, new Add(S, items('__proto__', '')));
    store.reset(JSON.parse(JSON.stringify(store.snapshot())));
    expect(store.selectSnapshot(S.entities)).toEqual(items('__proto__', ''));
    expect(Object.getPrototypeOf(model().entities)).toBe(Object.prototype);
  });
});

describe('writes', () => {
  afterEach(() => jest.restoreAllMocks());

  it('makes one row of a new id that is upserted twice in one payload', () => {
    const { S, store } = storeWith();
    run(
      store,
      new Upsert(S, [
        { id: 'a', n: 1 },
        { id: 'a', title: 't' },
      ]),
    );
    expect(store.selectSnapshot(S.entities)).toEqual([{ id: 'a', n: 1, title: 't' }]);
  });

  it('skips an unknown id: no ghost row, no call of the updater, the same model', () => {
    const { S, store, model } = storeWith(items('a'));
    const [before, updater] = [model(), jest.fn()];
    run(
      store,
      new Update(S, 'b', updater),
      new Remove(S, 'b'),
      new Move(S, 'b', 0),
      new Add(S, []),
    );
    run(
      store,
      new ToggleSelected(S, 'b'),
      new RemoveActive(S),
      new ClearSelected(S),
      new SetLoading(S, false),
    );
    expect(updater).not.toHaveBeenCalled();
    expect(model()).toBe(before);
  });

  it.each([(S: any) => new SetAll(S, []), (S: any) => new RemoveAll(S)])(
    'empties the state, the active id, the selection and the page',
    (empty) => {
      const { S, store, model } = storeWith(items('a', 'b'), {
        defaults: { pageSize: 1, pageIndex: 1 },
      });
      run(store, new SetActive(S, 'a'), new SetSelected(S, 'a'), empty(S));
      expect(model()).toMatchObject({
        ids: [],
        active: undefined,
        entitySelection: [],
        pageIndex: 0,
      });
    },
  );

  it('keeps an active id that pointed ahead when SetAll brings its entity', () => {
    const { S, store } = storeWith();
    run(store, new SetActive(S, 'b'), new SetAll(S, items('a', 'b')));
    expect(store.selectSnapshot(S.active)).toEqual({ id: 'b' });
  });

  it('leaves ids the same array when a title is patched', () => {
    const { S, store, model } = storeWith(items('a'));
    const declared = model().ids;
    run(store, new Update(S, 'a', { title: 'x' }));
    expect(model().ids).toBe(declared);
    run(store, new Add(S, items('b')));
    const built = model().ids;
    run(store, new Update(S, 'a', { title: 'y' }));
    expect(model().ids).toBe(built);
  });

  it('keeps the identity of what comes out shallow-equal, and stamps lastUpdated all the same', () => {
    const row = { id: 'a', n: 1 };
    const { S, store, model } = storeWith([row], { defaults: { active: 'a' } });
    const { entities } = model();
    const actions = [
      new Update(S, 'a', { n: 1 }),
      new UpdateAll(S, {}),
      new UpdateActive(S, { n: 1 }),
      new CreateOrReplace(S, { ...row }),
      new Upsert(S, { ...row }),
      new SetAll(S, [{ ...row }]),
      new Move(S, 'a', 0),
    ];
    actions.forEach((action, now) => {
      jest.spyOn(Date, 'now').mockReturnValue(now);
      run(store, action);
      expect(model().entities).toBe(entities);
      expect(model().lastUpdated).toBe(now);
    });
  });

  it.each([(S: any) => new SetAll(S, []), (S: any) => new RemoveAll(S)])(
    'stamps lastUpdated when an empty state is emptied',
    (empty) => {
      const { S, store, model } = storeWith();
      jest.spyOn(Date, 'now').mockReturnValue(7);
      run(store, empty(S));
      expect(model().lastUpdated).toBe(7);
    },
  );

  it('clears a dangling active id on removal without stamping lastUpdated', () => {
    const { S, store, model } = storeWith([], { defaults: { active: 'a', lastUpdated: 1 } });
    run(store, new RemoveActive(S));
    expect([model().active, model().lastUpdated]).toEqual([undefined, 1]);
  });

  it("neither changes nor freezes the caller's objects", () => {
    const { S, store } = storeWith(
      [],
      { strategy: IdStrategy.UUIDGenerator },
      { developmentMode: false },
    );
    const payload = [{ title: 'a' }];
    run(store, new Add(S, payload));
    expect(payload).toEqual([{ title: 'a' }]);
    expect([payload, payload[0]].some(Object.isFrozen)).toBe(false);
  });

  it('restores the declared defaults and extra fields on Reset', () => {
    const { S, store, model } = storeWith(items('a'), {
      defaults: { pageSize: 3, filter: 'open' },
    });
    run(
      store,
      new Add(S, items('b')),
      new SetPageSize(S, 5),
      new SetSelected(S, 'a'),
      new Reset(S),
    );
    expect(model()).toMatchObject({ ids: ['a'], pageSize: 3, filter: 'open' });
    expect(store.selectSnapshot(entitySelectors(S).selectedIds)).toEqual([]);
  });

  it('drops entities from the other end past maxSize', () => {
    const { S, store, model } = storeWith(items('a', 'b'), {
      maxSize: 3,
      defaults: { active: 'a' },
    });
    run(store, new Add(S, items('c', 'd')));
    expect([model().ids, model().active]).toEqual([['b', 'c', 'd'], undefined]);
    run(store, new Add(S, items('x', 'y'), { prepend: true }));
    expect(model().ids).toEqual(['x', 'y', 'b']);
    run(store, new SetAll(S, items(1, 2, 3, 4)));
    expect(model().ids).toEqual([2, 3, 4]);
  });

  it('trims to maxSize only when rows are added', () => {
    const { S, store, model } = storeWith(items('a', 'b', 'c'), { maxSize: 2 });
    run(store, new Upsert(S, { id: 'c', n: 1 }));
    expect(model().ids).toEqual(['a', 'b', 'c']);
  });

  it('takes the one changed entity of a SetAll that is otherwise the same', () => {
    const { S, store } = storeWith(items('a', 'b'));
    run(store, new SetAll(S, [{ id: 'a' }, { id: 'b', n: 1 }]));
    expect(store.selectSnapshot(S.latest)).toEqual({ id: 'b', n: 1 });
  });

  it('toggles a selected row off, by either type of id', () => {
    const { S, store, model } = storeWith(items(1, 2));
    run(store, new SetSelected(S, [1, 2]), new ToggleSelected(S, '1'));
    expect(model().entitySelection).toEqual([2]);
  });

  it('follows a selected row that changes twice in one write, and leaves an untouched selection as it is', () => {
    const { S, store, model } = storeWith(items(1, 'b', 'c'), { maxSize: 3 });
    run(store, new SetSelected(S, [1, 'b']), new CreateOrReplace(S, items('1', 'd')));
    const selection = model().entitySelection;
    expect(selection).toEqual(['b']);
    run(store, new Remove(S, 'c'), new Update(S, 'b', { n: 1 }));
    expect(model().entitySelection).toBe(selection);
  });

  it('does not select a row that takes the id which a selected row gave up', () => {
    const { S, store, model } = storeWith(items('a', 'b', 'undefined'));
    run(store, new SetSelected(S, ['undefined', 'a']));
    run(store, new Update(S, ['a', 'b'], ({ id }) => ({ id: id === 'a' ? 'z' : 'a' })));
    expect(model().entitySelection).toEqual(['undefined', 'z']);
    run(store, new Remove(S, ['z', 'undefined']));
    expect(model().entitySelection).toEqual([]);
  });

  it('emits once for a Batch', () => {
    const { S, store } = storeWith();
    const sizes = record(store, S.size);
    run(store, new Batch(S, [new Add(S, items('a')), new Batch(S, [new Add(S, items('b'))])]));
    expect(sizes).toEqual([0, 2]);
  });
});

describe('paging', () => {
  it.each([
    [0, { last: true }, 1],
    [1, { first: true }, 0],
    [0, { next: true }, 1],
    [1, { next: true }, 1],
    [1, { next: true, wrap: true }, 0],
    [1, { prev: true, wrap: true }, 0],
    [0, { prev: true }, 0],
    [0, { prev: true, wrap: true }, 1],
    [0, { page: 7 }, 7],
  ])('goes from page %i of 20 rows with %j to page %i', (pageIndex, target, expected) => {
    const { S, store, model } = storeWith(manyItems(20), { defaults: { pageIndex } });
    run(store, new GoToPage(S, target as any));
    expect(model().pageIndex).toBe(expected);
  });

  it('moves to the last page when a removal or a new size empties the current one', () => {
    const { S, store, model } = storeWith(manyItems(21), { defaults: { pageIndex: 2 } });
    run(store, new Remove(S, 'row-0'));
    expect(model().pageIndex).toBe(1);
    run(store, new SetPageSize(S, 50));
    expect(model().pageIndex).toBe(0);
  });

  it('keeps a page that points ahead of the data', () => {
    const { S, store, model } = storeWith(manyItems(2));
    run(store, new GoToPage(S, { page: 3 }), new SetPageSize(S, 5), new Remove(S, 'row-0'));
    expect(model().pageIndex).toBe(3);
  });
});

describe('a schema', () => {
  const zod = z.object({
    id: z.string().trim(),
    title: z.string().trim().min(1),
    n: z.number().default(0),
  });
  const valibot = v.object({
    id: v.pipe(v.string(), v.trim()),
    title: v.pipe(v.string(), v.trim(), v.minLength(1)),
    n: v.optional(v.number(), 0),
  });

  it.each([zod, valibot])(
    'parses what each write produces, and names the id and field that fail',
    (schema) => {
      const { S, store, model } = storeWith([], { schema });
      run(store, new Add(S, { id: ' a ', title: ' x ' }));
      expect(model().entities).toEqual({ a: { id: 'a', title: 'x', n: 0 } });
      run(store, new Upsert(S, { id: 'a', n: 2 }), new Update(S, 'a', { title: 'y ' }));
      expect(model().entities).toEqual({ a: { id: 'a', title: 'y', n: 2 } });
      expect(errorOf(store, new Add(S, { id: 'a ', title: 'z' })).code).toBe('DUPLICATE_ID');

      const bad = { id: 'a', title: '' };
      for (const action of [
        new Update(S, 'a', bad),
        new Upsert(S, bad),
        new SetAll(S, [bad]),
        new CreateOrReplace(S, bad),
      ]) {
        const error = errorOf(store, action);
        expect(error).toBeInstanceOf(EntityValidationError);
        expect(error).toMatchObject({
          code: 'VALIDATION_FAILED',
          id: 'a',
          issues: [{ field: 'title' }],
        });
        expect(error.message).toMatch(/^Invalid title: .* \(state "items", id "a"\)$/);
      }
    },
  );

  it('names a nested field by its path', () => {
    const S = defineState<any>({ schema: z.object({ id: z.string(), tags: z.array(z.string()) }) });
    expect(errorOf(createStore([S]), new Add(S, { id: 'a', tags: [1] })).issues[0].field).toBe(
      'tags.0',
    );
  });
});

describe('action objects', () => {
  it('have the old type and payload, and are instances of their class', () => {
    const [A, B] = [defineState({ name: 'a' }), defineState({ name: 'b' })];
    const [add, other] = [new Add(A, { id: 1 }), new Add(B, { id: 1 })];
    expect([add, other].map((action) => (action.constructor as any).type)).toEqual([
      '[a] add',
      '[b] add',
    ]);
    expect({ ...add }).toEqual({ payload: { id: 1 } });
    expect([add instanceof Add, add instanceof Remove]).toEqual([true, false]);
  });

  it.each(Object.entries(EntityActionType))(
    'include %s, whose type a state handles',
    (name, verb) => {
      const { S } = storeWith();
      expect(new (library as any)[name](S).constructor.type).toBe(`[items] ${verb}`);
      expect(Object.keys(ɵgetStoreMetadata(S).actions)).toContain(`[items] ${verb}`);
    },
  );

  it('can be subclassed, and can be plain objects', () => {
    const { S, store } = storeWith();
    class AddBlank extends Add<any, 'id'> {
      constructor(readonly id: string) {
        super(S, { id });
      }
    }
    run(store, new AddBlank('a'), { type: '[items] add', payload: { id: 'b' } });
    expect(modelOf(store).ids).toEqual(['a', 'b']);
    expect(new AddBlank('c')).toBeInstanceOf(AddBlank);
  });

  it('pass the stream filter of their state, verb and outcome', () => {
    const [A, B] = [defineState({ name: 'a' }), defineState({ name: 'b' })];
    const store = createStore([A, B]);
    const filters = [
      ofEntityAction,
      ofEntityActionDispatched,
      ofEntityActionSuccessful,
      ofEntityActionErrored,
      ofEntityActionCompleted,
    ];
    const seen = filters.map((filter) => {
      const values: any[] = [];
      TestBed.inject(Actions)
        .pipe(filter(A, EntityActionType.Add))
        .subscribe((value) => values.push(value));
      return values;
    });
    const good = new Add(A, { id: 1 });
    run(store, good, new Add(B, { id: 1 }), new SetLoading(A, true));
    errorOf(store, new Add(A, { id: 1 }));
    expect(seen.map((values) => values.length)).toEqual([4, 2, 1, 1, 2]);
    expect(seen[2][0]).toBe(good);
    expect(seen[4].map(({ result }) => result.successful)).toEqual([true, false]);
  });
});
