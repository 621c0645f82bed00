import { Add, entityGroups, entityJoin, entityTotals, Move, Remove, Update, UpdateAll } from '..';
import { createStore, defineState, record, run } from '../../testing/store';

// A step that fails to apply a change is built anew, which gives the right rows and hides the fault.
// So these count the rows that a step reads.

interface Parent {
  id: number;
  name?: string;
}
interface Child {
  id: number;
  parent?: number | number[];
  n?: number;
}

const SIZE = 200;
const Parents = defineState<Parent>({ name: 'parents' });
const Children = defineState<Child>({ name: 'children' });

let reads = 0;
const by = (child: Child) => (reads++, child.parent);

function family() {
  const store = createStore([Parents, Children]);
  const ids = Array.from({ length: SIZE }, (_, id) => id);
  const parents = ids.map((id) => ({ id }));
  const children = ids.map((id) => ({ id, n: id, parent: [undefined, [1, 1, 2]][id] ?? id }));
  run(store, new Add(Parents, parents), new Add(Children, children));
  return store;
}

const changes = () => [
  new Update(Children, 5, { n: -1 }),
  new Update(Children, 5, { parent: 6 }),
  new Update(Children, 5, { parent: undefined }),
  new Update(Children, 5, { parent: [7, 8] }),
  new Update(Children, 1, { parent: [2, 3] }),
  new Update(Children, 9, { parent: SIZE }),
  new Add(Parents, { id: SIZE }),
  new Update(Parents, 2, { name: 'new' }),
  new Remove(Parents, 3),
  new Add(Children, [{ id: SIZE }, { id: SIZE + 1, parent: 4, n: 1000 }]),
  new Move(Children, 10, 0),
  new Remove(Children, [1, SIZE, SIZE + 1]),
];

const totals = { sum: { sum: 'n' }, min: { min: 'n' }, max: { max: 'n' } } as const;

describe.each<[string, () => any]>([
  ['a link to one', () => entityJoin(Children, { link: { one: Parents, by } }).entities],
  ['a link to many', () => entityJoin(Parents, { link: { many: Children, by } }).entities],
  ['totals', () => entityTotals(Children, by, totals).entities],
  ['groups', () => entityGroups(Children, by).counts],
])('%s', (_, create) => {
  it('reads only the rows of each small change, and agrees with a new one', () => {
    const store = family();
    const seen = record(store, create());
    for (const change of changes()) {
      reads = 0;
      run(store, change);
      expect(reads).toBeLessThan(10);
      expect(seen.at(-1)).toEqual(store.selectSnapshot(create()));
    }
  });
});

describe('a join', () => {
  const link = { one: Parents, by } as const;

  it('spends nothing on the rows that no longer refer to a changed one', () => {
    const store = family();
    record(store, entityJoin(Children, { link }).entities);
    run(store, new Update(Children, 5, { parent: 6 }), new Update(Children, 1, { parent: [3] }));
    reads = 0;
    run(store, new Update(Parents, [1, 5], { name: 'new' }));
    expect(reads).toBe(0);
  });

  it('is built anew after a change to most rows, and keeps those that did not change', () => {
    const store = family();
    const seen = record(store, entityJoin(Children, { link }).entities);
    reads = 0;
    run(store, new UpdateAll(Children, (child) => (child.id ? { n: -1 } : child)));
    // Building reads a row twice, and applying its change would three times.
    expect(reads).toBe(2 * SIZE);
    expect(seen[1][0]).toBe(seen[0][0]);
  });
});
