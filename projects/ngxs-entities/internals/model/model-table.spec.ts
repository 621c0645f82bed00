import { serialize, deserialize } from 'node:v8';
import {
  Add,
  entitySelectors,
  GoToPage,
  IdStrategy,
  patchEntityState,
  Remove,
  SetLoading,
  Update,
} from 'ngxs-entities';
import { items, manyItems, record, run, storeWith } from '../../testing/store';
import { Table } from '../table/table';

describe('the model', () => {
  afterEach(() => jest.restoreAllMocks());

  it('looks like a plain object to JSON, structured cloning and a spread', () => {
    const { S, store, model } = storeWith();
    run(store, new Add(S, items('a')));
    const plain = {
      entities: { a: { id: 'a' } },
      ids: ['a'],
      loading: false,
      pageSize: 10,
      pageIndex: 0,
      lastUpdated: model().lastUpdated,
    };
    for (const copy of [
      JSON.parse(JSON.stringify(model())),
      deserialize(serialize(model())),
      { ...model() },
    ]) {
      expect(copy).toEqual(plain);
    }
  });

  it.each([
    [
      'an id with no entity',
      { ids: ['a', 'ghost', 'toString'], entities: { a: { id: 'a' } } },
      ['a'],
    ],
    [
      'an entity with no id',
      { ids: ['b'], entities: { a: { id: 'a' }, b: { id: 'b' } } },
      ['b', 'a'],
    ],
    ['both at once', { ids: ['ghost'], entities: { a: { id: 'a' } } }, ['a']],
    ['an id listed twice', { ids: [1, '1'], entities: { 1: { id: 1 } } }, [1]],
    ['a null entity', { ids: ['a', 'b'], entities: { a: null, b: { id: 'b' } } }, ['b']],
    ['no ids', { entities: { a: { id: 'a' } } }, ['a']],
    ['nothing at all', {}, []],
  ])('loses no entity and shows no hole when adopted with %s', (_, stored, ids) => {
    const { S, store, model } = storeWith();
    store.reset({ items: stored });
    expect(store.selectSnapshot(S.paginatedEntities)).toEqual(items(...ids));
    expect(store.selectSnapshot(entitySelectors(S).ids)).toEqual(ids);
    expect(Object.keys(store.selectSnapshot(S.entitiesMap)).sort()).toEqual(ids.map(String).sort());
    run(store, new Add(S, items('z')));
    expect(model().ids).toEqual([...ids, 'z']);
  });

  it('keeps its table, and wakes no entity selector, through a spread', () => {
    const { S, store, model } = storeWith();
    run(store, new Add(S, items('a')));
    const seen = [S.entities, S.entitiesMap, S.keys].map((selector) =>
      record<unknown>(store, selector),
    );
    const map = jest.spyOn(Table.prototype, 'map');
    store.reset({ items: { ...model(), filter: 'open' } });
    expect(seen.map((values) => values.length)).toEqual([1, 1, 1]);
    expect(map).not.toHaveBeenCalled();
  });

  it('follows a copy that took the hidden properties along and was then changed', () => {
    const { S, store, model } = storeWith([], {}, { developmentMode: false });
    run(store, new Add(S, items('a')));
    const copy = Object.defineProperties(
      {},
      {
        ...Object.getOwnPropertyDescriptors(model()),
        entities: { value: { a: { id: 'a', n: 1 } } },
      },
    );
    store.reset({ items: copy });
    expect(store.selectSnapshot(S.entities)).toEqual([{ id: 'a', n: 1 }]);
  });

  it('takes entities and ids through patchEntityState too', () => {
    const { S, model } = storeWith(items('a', 'b'));
    expect(S.keys(patchEntityState<any>({ ids: ['b', 'a'] })(model()))).toEqual(['b', 'a']);
    expect(S.keys(patchEntityState<any>({ entities: { a: {} } })(model()))).toEqual(['a']);
  });

  it.each([
    ['entity ids', IdStrategy.EntityIdGenerator],
    ['incrementing ids', IdStrategy.IncrementingIdGenerator],
    ['UUIDs', IdStrategy.UUIDGenerator],
  ])(
    'builds neither the dictionary nor the id array for one write at 100,000 rows, with %s',
    (_, strategy) => {
      const { S, store, model } = storeWith(
        manyItems(100_000),
        { strategy },
        { developmentMode: false },
      );
      const pages = record(store, S.paginatedEntities);
      // Every list of rows, and so both getters, goes through `map`.
      const map = jest.spyOn(Table.prototype, 'map');
      const rowsListed = () => map.mock.results.reduce((sum, { value }) => sum + value.length, 0);

      run(
        store,
        new Add(S, { id: 'new' }),
        new Update(S, 'row-3', { n: -1 }),
        new Remove(S, 'row-4'),
      );
      run(store, new SetLoading(S, true), new GoToPage(S, { last: true }));
      store.reset({ items: patchEntityState<any>({ filter: 'open' })(model()) });

      expect(pages).toHaveLength(4);
      expect(rowsListed()).toBeLessThan(100);
      expect(model().ids).toHaveLength(100_000);
      expect(rowsListed()).toBeGreaterThan(100_000);
    },
  );
});
