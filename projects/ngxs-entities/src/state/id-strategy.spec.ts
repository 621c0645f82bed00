import { Add, CreateOrReplace, EntityStateModel, IdStrategy, Remove, Update, Upsert } from '..';
import {
  createStore,
  defineState,
  errorOf,
  items,
  modelOf,
  run,
  storeWith,
} from '../../testing/store';

describe('IncrementingIdGenerator', () => {
  const strategy = IdStrategy.IncrementingIdGenerator;

  it("gives the highest present id plus one, from '0', whatever id the entity brings", () => {
    const { S, store, model } = storeWith([], { strategy });
    run(store, new Add(S, [{}, { id: 'own' }, {}]), new Remove(S, ['2', '0']), new Add(S, {}));
    expect(model().entities).toEqual({ 1: { id: '1' }, 2: { id: '2' } });
  });

  it('ignores ids that are not numbers, or too large to count on from', () => {
    const { S, store, model } = storeWith(
      items('abc', '99x', 'x99', '1e9', '9007199254740993', 4, '12.25'),
      { strategy },
    );
    run(store, new Add(S, {}));
    expect(model().ids.at(-1)).toBe('13');
  });

  it("starts from '0' beside ids that are no numbers", () => {
    const { S, store, model } = storeWith(items('abc', Number.MAX_SAFE_INTEGER), { strategy });
    run(store, new Add(S, {}));
    expect(model().ids.at(-1)).toBe('0');
  });

  it('generates for CreateOrReplace and Upsert only where the id is missing', () => {
    const { S, store, model } = storeWith([], { strategy });
    run(store, new CreateOrReplace(S, [{ id: '5' }, {}]), new Upsert(S, [{ id: '5' }, {}]));
    expect(model().ids).toEqual(['5', '6', '7']);
  });
});

describe('UUIDGenerator', () => {
  it('makes version 4 UUIDs from getRandomValues, which plain http has', () => {
    const random = jest.spyOn(crypto, 'getRandomValues');
    const { S, store, model } = storeWith([], { strategy: IdStrategy.UUIDGenerator });
    run(store, new Add(S, Array(50).fill({})));
    const uuid = /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/;
    expect(model().ids.filter((id) => uuid.test(`${id}`))).toHaveLength(50);
    expect(new Set(model().ids.join('').replaceAll('-', '')).size).toBe(16);
    expect(random).toHaveBeenCalled();
  });
});

describe('id keys', () => {
  it.each([IdStrategy.IncrementingIdGenerator, IdStrategy.UUIDGenerator])(
    'adds deep-frozen rows under a nested key in development mode',
    (strategy) => {
      const S = defineState<any>({ idKey: 'profile.email', strategy });
      const store = createStore([S]);
      run(
        store,
        new Add(
          S,
          Object.freeze([Object.freeze({ profile: Object.freeze({ age: 1 }) }), Object.freeze({})]),
        ),
      );
      const [first, second] = modelOf(store).ids;
      expect(store.selectSnapshot(S.entities)).toEqual([
        { profile: { age: 1, email: first } },
        { profile: { email: second } },
      ]);
    },
  );

  it('reads a nested id, and stores the very object that it was given', () => {
    const S = defineState<any>({ idKey: 'profile.email' });
    const store = createStore([S]);
    const user = { profile: { email: 'a@example.com' } };
    run(store, new Add(S, user));
    expect(modelOf(store).entities['a@example.com']).toBe(user);
    expect(errorOf(store, new Add(S, {})).code).toBe('MISSING_ID');
  });

  it('reads a field whose own name has a dot', () => {
    const S = defineState<any>({ idKey: 'odata.id' });
    const store = createStore([S]);
    run(store, new Add(S, { 'odata.id': 'a' }));
    expect(modelOf(store).entities).toEqual({ a: { 'odata.id': 'a' } });
  });

  it('takes an id function, and re-keys when its result changes', () => {
    const S = defineState<any>({ idKey: (row: any) => `${row.a}/${row.b}` });
    const store = createStore([S]);
    run(store, new Add(S, { a: 1, b: 2 }), new Update(S, '1/2', { b: 3 }));
    expect(modelOf(store).entities).toEqual({ '1/3': { a: 1, b: 3 } });
  });
});

describe('a custom strategy', () => {
  const custom = (generate: (state: EntityStateModel<any>) => string) =>
    class extends IdStrategy.IdGenerator<any> {
      constructor(idKey: string) {
        super(idKey);
      }
      generateId(_: unknown, state: EntityStateModel<any>) {
        return generate(state);
      }
    };

  it('sees the earlier rows of its payload, and the other fields', () => {
    const strategy = custom(
      (state) =>
        `${state.ids.join('')}|${Object.values(state.entities).map((row) => row.n)}|${state.pageSize}`,
    );
    const { S, store, model } = storeWith([{ id: 'a', n: 1 }], { strategy });
    run(store, new CreateOrReplace(S, [{ n: 2 }, { id: 'a', n: 3 }, { n: 4 }]));
    expect(model().ids).toEqual(['a', 'a|1|10', 'aa|1|10|3,2|10']);
  });

  it('cannot overwrite an entity through Add', () => {
    const { S, store } = storeWith(items('a'), { strategy: custom(() => 'a') });
    expect(errorOf(store, new Add(S, {}))).toMatchObject({ code: 'DUPLICATE_ID', id: 'a' });
  });
});
