import fc from 'fast-check';
import { Add, CreateOrReplace, Remove, Update } from 'ngxs-entities';
import { ClearHistory, Undo, withEntityHistory } from 'ngxs-entities/history';
import { Destroy, withEntitySync } from 'ngxs-entities/sync';
import { createStore, defineState, errorOf, run } from '../store';
import { OnRemove, relate, rowsOf, waitingBackend } from './shop';

type Tables = any[][];
interface Link {
  child: number;
  field: string;
  parent: number;
  onRemove: OnRemove;
}

const refers = (value: any, id: unknown) => [value].flat().some((one) => `${one}` === `${id}`);

/** The tables without a row and all that follows from it, or nothing if that is refused. */
function naiveRemove(tables: Tables, links: Link[], state: number, id: number) {
  const gone = tables[state].filter((row) => row.id === id).map((row) => ({ state, row }));
  const isGone = (row: any) => gone.some((one) => one.row === row);
  const pointsAtGone = ({ parent }: Link, value: any) =>
    gone.some((one) => one.state === parent && refers(value, one.row.id));
  for (let count = -1; count !== gone.length;) {
    count = gone.length;
    for (const link of links.filter(({ onRemove }) => onRemove === 'cascade'))
      for (const row of tables[link.child])
        if (!isGone(row) && !Array.isArray(row[link.field]) && pointsAtGone(link, row[link.field]))
          gone.push({ state: link.child, row });
  }
  const left = tables.map((rows) => rows.filter((row) => !isGone(row)).map((row) => ({ ...row })));
  for (const link of links.filter(({ onRemove }) => onRemove))
    for (const row of left[link.child]) {
      const value = row[link.field];
      if (!pointsAtGone(link, value)) continue;
      if (link.onRemove === 'restrict') return undefined;
      row[link.field] = Array.isArray(value) ? value.filter((id) => !pointsAtGone(link, id)) : null;
    }
  return left;
}

function naiveRename(tables: Tables, links: Link[], state: number, from: number, to: number) {
  const next = tables.map((rows) => rows.map((row) => ({ ...row })));
  const swap = (id: any): any =>
    Array.isArray(id) ? id.map(swap) : id === from ? to : id === `${from}` ? `${to}` : id;
  for (const row of next[state]) row.id = swap(row.id);
  for (const { child, field } of links.filter(({ parent }) => parent === state))
    for (const row of next[child]) row[field] = swap(row[field]);
  return next;
}

const state = fc.nat(1);
const id = fc.nat(4);
const reference = fc.oneof(id, id.map(String), fc.constant(null), fc.array(id, { maxLength: 3 }));
const row = fc.record({ id, x: reference, y: reference });
const onRemove = fc.constantFrom<OnRemove>('cascade', 'cascade', 'clear', 'restrict', undefined);
const ends = fc.array(fc.record({ parent: state, onRemove }), { minLength: 4, maxLength: 4 });
const kind = fc.constantFrom('put', 'put', 'put', 'remove', 'destroy', 'rename');
const steps = fc.array(fc.record({ kind, state, row, to: id, back: fc.boolean() }), {
  minLength: 20,
  maxLength: 50,
});

it('agrees with naive code on random relations, writes, undos and rollbacks', () => {
  const property = fc.property(ends, steps, (ends, steps) => {
    const links = ends.map((end, at) => ({ ...end, child: at % 2, field: at < 2 ? 'x' : 'y' }));
    const S = ['a', 'b'].map((name) => defineState<any>({ name }));
    const { backend, requests } = waitingBackend();
    const store = createStore(
      S,
      {},
      withEntityHistory(S),
      ...S.map((one) => withEntitySync(one, { backend, retry: false })),
      ...links.map((link) => relate(S[link.child], link.field, S[link.parent], link.onRemove)),
    );
    const shown = () => S.map((one) => rowsOf(store, one));

    for (const { kind, state, row, to, back } of steps) {
      const [before, State] = [shown(), S[state]];
      const has = (id: number) => before[state].some((one) => one.id === id);
      if (kind === 'put' || !has(row.id)) {
        run(store, has(row.id) ? new CreateOrReplace(State, row) : new Add(State, row));
        expect(shown()[state]).toContainEqual(row);
        continue;
      }
      // A reference that dangled at the new id would follow the row back.
      const awaited = before.flat().some(({ x, y }) => refers(x, to) || refers(y, to));
      if (kind === 'rename' && (has(to) || (back && awaited))) continue;
      const [action, expected] =
        kind === 'rename'
          ? [new Update(State, row.id, { id: to }), naiveRename(before, links, state, row.id, to)]
          : [
              kind === 'remove' ? new Remove(State, row.id) : new Destroy(State, row.id),
              naiveRemove(before, links, state, row.id),
            ];
      run(store, new ClearHistory(State));
      if (!expected) expect(errorOf(store, action).code).toBe('RESTRICTED');
      else store.dispatch(action).subscribe({ error: () => undefined });
      expect(shown()).toEqual(expected ?? before);

      if (expected && kind === 'destroy') requests.at(-1)![back ? 'refuse' : 'reply']();
      else if (back) run(store, new Undo(State));
      expect(shown()).toEqual(back ? before : (expected ?? before));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
}, 60_000);
