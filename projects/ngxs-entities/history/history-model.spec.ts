import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import {
  Add,
  Batch,
  CreateOrReplace,
  Move,
  Remove,
  RemoveAll,
  Reset,
  SetAll,
  Update,
  UpdateAll,
  Upsert,
} from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';
import { historySelectors, Redo, Undo, withEntityHistory } from '.';
import { HISTORY } from './history';
import { createStore, defineState, manyItems, modelOf, run } from '../testing/store';

const id = fc.constantFrom<string | number>(...'abcdefgh', 0, '0', '', '__proto__');
const ids = fc.uniqueArray(id, { selector: String, maxLength: 9 });
const rows = fc.tuple(ids, fc.nat(2)).map(([list, n]) => list.map((id) => ({ id, n })));

type Make = (S: any) => any;
const single: fc.Arbitrary<Make> = fc.oneof(
  fc.tuple(id, fc.boolean()).map(
    ([id, prepend]): Make =>
      (S) =>
        new Add(S, { id }, { prepend }),
  ),
  rows.map(
    (list): Make =>
      (S) =>
        new CreateOrReplace(S, list),
  ),
  rows.map(
    (list): Make =>
      (S) =>
        new Upsert(S, list),
  ),
  rows.map(
    (list): Make =>
      (S) =>
        new SetAll(S, list),
  ),
  fc.tuple(ids, fc.nat(3)).map(
    ([ids, n]): Make =>
      (S) =>
        new Update<any, any>(S, ids, { n }),
  ),
  fc.tuple(id, id).map(
    ([from, id]): Make =>
      (S) =>
        new Update<any, any>(S, from, { id }),
  ),
  fc.tuple(id, fc.nat(9)).map(
    ([id, to]): Make =>
      (S) =>
        new Move<any>(S, id, to),
  ),
  ids.map(
    (ids): Make =>
      (S) =>
        new Remove<any, any>(S, ids.slice(0, 3)),
  ),
  fc.constantFrom<Make>(
    (S) => new RemoveAll(S),
    (S) => new Reset(S),
    (S) => new UpdateAll<any>(S, { title: 'all' }),
  ),
);
const batch = fc.array(single, { maxLength: 5 }).map(
  (members): Make =>
    (S) =>
      new Batch(
        S,
        members.map((make) => make(S)),
      ),
);
const edit = fc.oneof(single, batch);
const ignore = { error: () => undefined };

describe('history against a list of snapshots', () => {
  it('gives the first state when all is undone, the last when all is redone, and each between', () => {
    const command = fc.oneof({ arbitrary: edit, weight: 4 }, fc.constantFrom('undo', 'redo'));
    const commands = fc.array(command, { maxLength: 30, size: 'max' });
    fc.assert(
      fc.property(commands, fc.constantFrom(undefined, 5), (script, maxSize) => {
        const S = defineState({ maxSize });
        const store = createStore([S], {}, withEntityHistory(S));
        const now = () => store.selectSnapshot(S.entities);
        const same = (a: object[], b: object[]) =>
          a.length === b.length && a.every((entity, at) => entity === b[at]);
        const snapshots = [now()];
        let at = 0;
        const travel = (by: number) => {
          run(store, by < 0 ? new Undo(S) : new Redo(S));
          if (snapshots[at + by]) at += by;
          expect(now()).toEqual(snapshots[at]);
          expect(same(now(), snapshots[at])).toBe(true);
          expect(modelOf(store).ids).toEqual(now().map((entity) => entity.id));
        };

        for (const next of script) {
          if (typeof next === 'string') travel(next === 'undo' ? -1 : 1);
          else {
            store.dispatch(next(S)).subscribe(ignore);
            if (!same(now(), snapshots[at])) snapshots.splice(++at, Infinity, now());
          }
        }
        while (at > 0) travel(-1);
        expect(store.selectSnapshot(historySelectors(S).canUndo)).toBe(false);
        while (at < snapshots.length - 1) travel(1);
        expect(store.selectSnapshot(historySelectors(S).canRedo)).toBe(false);
      }),
      { seed: 6, numRuns: 200 },
    );
  });

  it('keeps every remote edit of a field that no local edit touches', () => {
    const turn = fc.tuple(fc.constantFrom('edit', 'move', 'remote', 'undo', 'redo'), fc.nat(3));
    fc.assert(
      fc.property(fc.array(turn, { maxLength: 40, size: 'max' }), (turns) => {
        const S = defineState();
        const store = createStore([S], {}, withEntityHistory(S));
        const remotely = (action: object) => withOrigin(action, { kind: 'tab' });
        const expected = manyItems(4);
        run(store, remotely(new SetAll(S, expected)));
        turns.forEach(([kind, row], count) => {
          const { id } = expected[row];
          if (kind === 'edit') run(store, new Update(S, id, { n: 10 + count }));
          else if (kind === 'move') run(store, new Move(S, id, count % 4));
          else if (kind !== 'remote') run(store, kind === 'undo' ? new Undo(S) : new Redo(S));
          else {
            run(store, remotely(new Update(S, id, { title: `${count}` })));
            expected[row] = { ...expected[row], title: `${count}` };
          }
        });
        run(store, ...turns.map(() => new Undo(S)));
        expect(store.selectSnapshot(S.entities)).toEqual(expected);
      }),
      { seed: 6, numRuns: 100 },
    );
  });
});

describe('the rows that a step holds, of 2,000', () => {
  const all = manyItems(2000);
  it.each<[string, Make, number]>([
    ['an update', (S) => new Update<any>(S, 'row-7', { n: -1 }), 1],
    ['a move', (S) => new Move(S, 'row-7', 1500), 1],
    ['a SetAll that adds a first row', (S) => new SetAll(S, [{ id: 'new' }, ...all]), 1],
    ['a SetAll that drops the first row', (S) => new SetAll(S, all.slice(1)), 1],
    [
      'a SetAll that puts the last first',
      (S) => new SetAll(S, [all[1999], ...all.slice(0, -1)]),
      1,
    ],
  ])('follow the change for %s', (_, make, count) => {
    const S = defineState();
    run(createStore([S], {}, withEntityHistory(S)), new SetAll(S, all), make(S));
    const [{ past }] = TestBed.inject(HISTORY).timelines.values();
    expect(past[1].parts.flatMap(({ rows }) => rows)).toHaveLength(count);
  });
});
