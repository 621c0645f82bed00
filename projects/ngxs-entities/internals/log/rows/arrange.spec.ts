import fc from 'fast-check';
import { TableDraft } from '../../table/table-draft';
import { Arrangement } from './arrange';
import { comparePositions, compareRows } from './position';
import { project } from './project';

const NOW = 1e15;
const upTo = (length: number) => Array.from({ length }, (_, at) => at);

/** A key is the number of its row's position, or else names a new row. */
const former = (key: string) => (key.startsWith('new') ? undefined : [Number(key)]);

function tableOf(ids: string[]) {
  const draft = new TableDraft<string>();
  for (const id of ids) draft.append(id, `old ${id}`);
  return draft.seal();
}

function longestRise(numbers: number[]): number {
  const lengths: number[] = [];
  for (const n of numbers)
    lengths.push(1 + Math.max(0, ...lengths.filter((_, at) => numbers[at] < n)));
  return Math.max(0, ...lengths);
}

function expectRising(positions: (readonly number[])[]) {
  expect(positions.slice(1).filter((p, at) => comparePositions(positions[at], p) >= 0)).toEqual([]);
}

const keys = fc.shuffledSubarray([...upTo(12).map(String), 'new1', 'new2', 'new3']);

describe('an arrangement', () => {
  it('puts rows in order between two positions, and moves as few as it can', () => {
    fc.assert(
      fc.property(keys, (order) => {
        const places = new Arrangement(former, NOW);
        places.order(order, [2], [9]);
        expectRising([[2], ...order.map((key) => places.positionOf(key)), [9]]);
        const fitting = order.map(Number).filter((n) => n > 2 && n < 9);
        expect(places.changed.size).toBe(order.length - longestRise(fitting));
      }),
      { seed: 17, numRuns: 400 },
    );
  });

  it('fits rows among the others of a table, below its ceiling, and moves none of those', () => {
    fc.assert(
      fc.property(keys, (order) => {
        let highest = -1;
        const misplaced = order.filter((key) => !(+key > highest && (highest = +key) >= 0));
        const table = tableOf(order);
        const places = new Arrangement(former, NOW);
        places.fit(
          table,
          misplaced.map((key) => table.row(key)!),
          [20],
        );
        expectRising([...order.map((key) => places.positionOf(key)), [20]]);
        expect(misplaced).toEqual(expect.arrayContaining([...places.changed.keys()]));
      }),
      { seed: 17, numRuns: 400 },
    );
  });
});

it('orders rows of one position by their ids as text', () => {
  const rows = [9, 'a', 10].map((id) => ({ id, position: [1] }));
  expect(rows.sort(compareRows).map(({ id }) => id)).toEqual([10, 9, 'a']);
  expect(compareRows(rows[0], { ...rows[0] })).toBe(0);
});

it.each([3, 60])('projects %i arrivals, a move, an edit and a removal in order', (count) => {
  const arrivals = upTo(count).map((at) => `${((at * 7) % count) / 4 + 0.1}`);
  const positionOf = (key: string) => [key === '0' ? 2.5 : Number(key)];
  const stale = new Map([...arrivals, '0', '1', '2'].map((key) => [key, key !== '1']));
  const table = project(tableOf(['0', '1', '2', '3']), stale, {
    positionOf,
    rowOf: (id) => (id === '2' ? undefined : { id, entity: `new ${id}`, position: positionOf(id) }),
  });
  const ids = [...arrivals, '0', '1', '3'].sort((a, b) => positionOf(a)[0] - positionOf(b)[0]);
  expect(table.map(({ entity }) => entity)).toEqual(
    ids.map((id) => `${id === '3' ? 'old' : 'new'} ${id}`),
  );
});
