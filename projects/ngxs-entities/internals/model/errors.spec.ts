import { z } from 'zod';
import {
  Add,
  Batch,
  CreateOrReplace,
  entityOperator,
  EntityStateError,
  GoToPage,
  IdStrategy,
  Move,
  Remove,
  SetActive,
  SetAll,
  SetPageSize,
  SetSelected,
  ToggleSelected,
  Update,
  update,
  UpdateActive,
  UpdateAll,
  updateDictionary,
  Upsert,
} from 'ngxs-entities';
import { createStore, defineState, errorOf, items, run, storeWith } from '../../testing/store';

const bad = (value: unknown): any => value;
const boom = new Error('boom');
const throwAtB = (row: any): any => {
  if (row.id === 'b') throw boom;
  return { n: 1 };
};

type Case = [string, (S: any) => object, code: string, message: RegExp, id?: string];

const cases: Case[] = [
  [
    'Remove with undefined',
    (S) => new Remove(S, bad(undefined)),
    'INVALID_SELECTOR',
    /Cannot use undefined/,
  ],
  [
    'SetSelected with null',
    (S) => new SetSelected(S, bad(null)),
    'INVALID_SELECTOR',
    /Cannot use null/,
  ],
  [
    'a null among the ids',
    (S) => new Update(S, bad(['a', null]), {}),
    'INVALID_ID',
    /Invalid ID: null/,
  ],
  [
    'an object as selector',
    (S) => new Remove(S, bad({ id: 'a' })),
    'INVALID_ID',
    /\[object Object\]/,
  ],
  [
    'a null entity',
    (S) => new Add(S, bad([{ id: 'x' }, null])),
    'INVALID_ENTITY',
    /entity must be an object, not null/,
  ],
  ['no payload', (S) => new SetAll(S, bad(undefined)), 'INVALID_ENTITY', /not undefined/],
  ['nested arrays', (S) => new Upsert(S, bad([[{ id: 'x' }]])), 'INVALID_ENTITY', /Array/],
  [
    'a NaN id',
    (S) => new Add(S, { id: NaN }),
    'INVALID_ID',
    /Invalid ID: NaN. Use a string or a finite number/,
  ],
  ['an infinite id', (S) => new Upsert(S, { id: Infinity }), 'INVALID_ID', /Infinity/],
  ['a symbol id', (S) => new Add(S, { id: Symbol('s') }), 'INVALID_ID', /Symbol\(s\)/],
  [
    'an object id',
    (S) => new CreateOrReplace(S, { id: Object.create(null) }),
    'INVALID_ID',
    /Object/,
  ],
  ['an object id in Add', (S) => new Add(S, { id: Object.create(null) }), 'INVALID_ID', /Object/],
  [
    'an update that sets the id to null',
    (S) => new Update(S, 'a', { id: bad(null) }),
    'INVALID_ID',
    /null/,
    'a',
  ],
  [
    'changing id b to the taken a',
    (S) => new Update(S, 'b', { id: 'a' }),
    'DUPLICATE_ID',
    /Another entity/,
    'a',
  ],
  [
    'an update that is text',
    (S) => new Update(S, 'a', bad('done')),
    'INVALID_ENTITY',
    /update must be an object/,
    'a',
  ],
  [
    'an async updater',
    (S) =>
      new UpdateAll(
        S,
        bad(async () => ({})),
      ),
    'INVALID_ENTITY',
    /Promise/,
    'a',
  ],
  ['NaN as the active id', (S) => new SetActive(S, NaN), 'INVALID_ID', /NaN/],
  ['toggling null', (S) => new ToggleSelected(S, bad(null)), 'INVALID_ID', /null/],
  [
    'a negative index',
    (S) => new Move(S, 'a', -1),
    'INVALID_ARGUMENT',
    /index must be an integer from 0/,
    'a',
  ],
  [
    'a fractional page',
    (S) => new GoToPage(S, { page: 1.5 }),
    'INVALID_ARGUMENT',
    /page must be .* 1.5/,
  ],
  [
    'a page as text',
    (S) => new GoToPage(S, { page: bad('1') }),
    'INVALID_ARGUMENT',
    /not string 1/,
  ],
  ['no page at all', (S) => new GoToPage(S, bad({})), 'INVALID_ARGUMENT', /needs page, first/],
  [
    'a page size of 0',
    (S) => new SetPageSize(S, 0),
    'INVALID_ARGUMENT',
    /page size must be an integer from 1/,
  ],
  ['a throwing predicate', (S) => new Remove(S, throwAtB), 'CALLBACK_FAILED', /boom/, 'b'],
  ['a throwing updater', (S) => new UpdateAll(S, throwAtB), 'CALLBACK_FAILED', /boom/, 'b'],
  [
    'a failure late in a Batch',
    (S) => new Batch(S, [new Remove(S, 'a'), new UpdateAll(S, throwAtB)]),
    'CALLBACK_FAILED',
    /boom/,
    'b',
  ],
  [
    "another state's action in a Batch",
    (S) => new Batch(S, [new Remove(defineState({ name: 'other' }), 'a')]),
    'FOREIGN_ACTION',
    /"remove" is none/,
  ],
  [
    'a plain object for Upsert',
    () => ({ type: '[items] upsert' }),
    'FOREIGN_ACTION',
    /instance of its class/,
  ],
  ['null in a Batch', (S) => new Batch(S, [bad(null)]), 'FOREIGN_ACTION', /is none/],
];

const oldCases: [string, (S: any) => object, code: string, message: string, id?: string][] = [
  [
    'Update with null',
    (S) => new Update(S, bad(null), {}),
    'INVALID_SELECTOR',
    'Cannot use [object Object] as EntitySelector',
  ],
  [
    'Update with undefined',
    (S) => new Update(S, bad(undefined), {}),
    'INVALID_SELECTOR',
    'Cannot use [object Object] as EntitySelector',
  ],
  [
    'Remove with null',
    (S) => new Remove(S, bad(null)),
    'INVALID_SELECTOR',
    'Cannot use null as EntitySelector',
  ],
  ['a missing id', (S) => new Add(S, {}), 'MISSING_ID', 'idOf returned undefined'],
  [
    'a taken id',
    (S) => new Add(S, items('x', 'a')),
    'UNABLE_TO_GENERATE_ID',
    'Unable to generate an ID.\n\tCause: The provided ID already exists: a',
    'a',
  ],
  [
    'no active entity',
    (S) => new UpdateActive(S, {}),
    'NO_ACTIVE_ENTITY',
    'No active entity to affect.',
  ],
];

function refused(make: (S: any) => object, code: string, id?: string) {
  const { S, store, model } = storeWith(items('a', 'b', 'c'));
  const before = model();
  const error = errorOf(store, make(S));
  expect(error).toBeInstanceOf(EntityStateError);
  expect([error.code, error.state, error.id]).toEqual([code, 'items', id]);
  expect(model()).toBe(before);
  expect(store.selectSnapshot(S.entities)).toEqual(items('a', 'b', 'c'));
  return error;
}

describe('bad input', () => {
  it.each(cases.map((row) => [row[0], row] as const))(
    'is refused, naming state, id and cause: %s',
    (_, [, make, code, message, id]) => {
      const error = refused(make, code, id);
      expect(error.message).toMatch(message);
      expect(error.message.endsWith(id ? `(state "items", id "${id}")` : '(state "items")')).toBe(
        true,
      );
    },
  );

  it.each(oldCases.map((row) => [row[0], row] as const))(
    'keeps the message of 0.1.0: %s',
    (_, [, make, code, message, id]) => {
      expect(refused(make, code, id).message).toBe(message);
    },
  );

  it("keeps a callback's own error as the cause", () => {
    expect(refused((S) => new UpdateAll(S, throwAtB), 'CALLBACK_FAILED', 'b').cause).toBe(boom);
  });

  it.each([
    [throwAtB, 'CALLBACK_FAILED'],
    [(row: any) => (row.id === 'b' ? undefined : row), 'INVALID_ENTITY'],
  ])('undoes everything when onUpdate fails halfway', (onUpdate, code) => {
    const S = defineState();
    S.prototype.onUpdate = (row) => onUpdate(row) && { ...row, n: 1 };
    const store = createStore([S]);
    run(store, new Add(S, items('a', 'b')));
    expect(errorOf(store, new UpdateAll(S, {}))).toMatchObject({ code, id: 'b' });
    expect(store.selectSnapshot(S.entities)).toEqual(items('a', 'b'));
  });

  it('refuses an asynchronous schema', () => {
    const { S, store } = storeWith([], {
      schema: z.object({ id: z.string().refine(async () => true) }),
    });
    expect(errorOf(store, new Add(S, { id: 'a' }))).toMatchObject({
      code: 'ASYNC_SCHEMA',
      id: 'a',
      message: expect.stringMatching(/^Invalid schema. It is asynchronous. Use a synchronous one/),
    });
  });

  it('names the entity where a schema faults no one field, and lists each fault', () => {
    const issues = [{ message: 'too late' }, { path: ['n'], message: 'too big' }];
    const { S, store } = storeWith([], {
      schema: bad({ '~standard': { validate: () => ({ issues }) } }),
    });
    expect(errorOf(store, new Add(S, { id: 'a' })).message).toBe(
      'Invalid entity: too late; Invalid n: too big (state "items", id "a")',
    );
  });

  it('gives the code, id and cause of an unknown id in updateDictionary', () => {
    expect(() => updateDictionary({}, {}, 'a', (row) => row)).toThrow(
      expect.objectContaining({
        code: 'UPDATE_FAILED',
        id: 'a',
        cause: expect.objectContaining({ code: 'NO_SUCH_ENTITY' }),
      }),
    );
  });

  it('refuses a taken id in the update operator too, which has no state to name', () => {
    const { model } = storeWith(items('a', 'b'));
    const rename = update<any>({ selector: 'a', data: { id: 'b' } }, 'id', (row, patch) => ({
      ...row,
      ...patch,
    }));
    expect(() => rename(bad(model()))).toThrow(/^Another entity has this id \(id "b"\)$/);
  });

  it.each([
    [class Plain {}, 'Plain'],
    [undefined, 'undefined'],
    [defineState({ name: 'unloaded' }), 'unloaded'],
  ])('errors the dispatch for a target that is no registered entity state', (target, state) => {
    const error = errorOf(createStore([]), new Add(bad(target), { id: 1 }));
    expect(error).toMatchObject({ code: 'NOT_REGISTERED', state });
    expect(error.message).toMatch(/Nothing handles "add". Pass a class that extends EntityState/);
  });

  it('refuses a state class where an operator needs its instance', () => {
    expect(() => entityOperator(bad(defineState()))).toThrow(
      /Expected an instance of an EntityState/,
    );
  });

  it('errors the dispatch for a state that only an earlier store held', () => {
    const { S } = storeWith();
    expect(errorOf(createStore([]), new Add(S, { id: 1 })).code).toBe('NOT_REGISTERED');
  });

  it.each([
    [{ maxSize: 0 }, /maxSize must be an integer from 1/],
    [{ schema: bad({}) }, /no Standard Schema/],
    [{ idKey: () => 1, strategy: IdStrategy.UUIDGenerator }, /only with EntityIdGenerator/],
  ])('refuses bad options when the state is made', (definition, message) => {
    expect(() => new (defineState(definition))()).toThrow(message);
  });
});

describe('bad input in production', () => {
  function inProduction<R>(work: () => R) {
    const mode = jest.replaceProperty(globalThis as any, 'ngDevMode', false);
    try {
      return work();
    } finally {
      mode.restore();
    }
  }

  it.each(cases.map((row) => [row[0], row] as const))(
    'is refused with the same code, state, id and message: %s',
    (_, [, make, code, , id]) => {
      const { S, store } = storeWith(items('a', 'b', 'c'));
      const error = inProduction(() => errorOf(store, make(S)));
      expect([error.code, error.state, error.id]).toEqual([code, 'items', id]);
      expect(error.message).toBe(errorOf(store, make(S)).message);
    },
  );
});
