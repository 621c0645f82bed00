import fc from 'fast-check';
import { entityChanges, entitySelectors } from '.';
import { emptyNaive, Naive, randomSteps } from '../testing/random-actions';
import { errorOf, Item, record, run, storeWith } from '../testing/store';

function naiveChanges(before: Item[], after: Item[]) {
  const twin = (rows: Item[], { id }: Item) => rows.find((row) => `${row.id}` === `${id}`);
  return {
    added: after.filter((row) => !twin(before, row)),
    updated: after
      .map((current) => ({ previous: twin(before, current), current }))
      .filter(({ previous, current }) => previous && previous !== current),
    removed: before.filter((row) => !twin(after, row)),
  };
}

describe('random action sequences', () => {
  it('agree with a naive model, leave older models intact, and diff as a naive diff does', () => {
    fc.assert(
      fc.property(randomSteps, fc.boolean(), (steps, developmentMode) => {
        const { S, store, model } = storeWith([], {}, { developmentMode });
        const select = entitySelectors(S);
        const pages = record(store, select.paginatedEntities);
        let naive = emptyNaive();
        const history = [{ model: model(), naive }];

        for (const step of steps) {
          const before = model();
          const next: Naive = { ...naive, rows: [...naive.rows] };
          let fails = false;
          try {
            step.apply(next);
          } catch {
            fails = true;
          }
          if (fails) {
            expect(errorOf(store, step.action(S)).state).toBe('items');
            expect(model()).toBe(before);
          } else {
            run(store, step.action(S));
            history.push({ model: model(), naive: (naive = next) });
          }
          const start = naive.pageIndex * naive.pageSize;
          expect(pages.at(-1)).toEqual(naive.rows.slice(start, start + naive.pageSize));
        }

        history.forEach(({ model, naive }, at) => {
          expect(select.entities(model)).toEqual(naive.rows);
          expect(model.ids).toEqual(naive.rows.map((row) => row.id));
          expect(Object.keys(model.entities).sort()).toEqual(model.ids.map(String).sort());
          expect(model.ids.map((id) => model.entities[id])).toEqual(naive.rows);
          expect([model.active, select.selectedIds(model)]).toEqual([
            naive.active,
            naive.selection,
          ]);

          const other = history[(at * 7) % history.length].model;
          const expected = naiveChanges(select.entities(other), select.entities(model));
          expect(entityChanges(other, model)).toEqual(expected);
          expect(entityChanges(other, { ...model, ids: [...model.ids] })).toEqual(expected);
        });
      }),
      { seed: 2, numRuns: 150 },
    );
  });
});
