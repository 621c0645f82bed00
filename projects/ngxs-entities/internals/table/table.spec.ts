/** @jest-environment node */
import fc from 'fast-check';
import { diffRows } from './diff';
import { highestId } from './highest-id';
import { moveInDraft } from './move';
import { EntityId, indexOfRow, Table } from './table';
import { setRow, TableDraft } from './table-draft';
import { buildTree, Tree } from './tree';

type Pair = [EntityId, number];
const pairsOf = (table: Table<number>) => table.map((row): Pair => [row.id, row.entity]);

function tableOfSize(size: number) {
  const draft = new TableDraft<number>();
  for (let n = 0; n < size; n++) draft.append(n, n);
  return draft.seal();
}

/** Every node but the root is between a quarter full and full, and all leaves are equally deep. */
function isBalanced(node: Tree<any>, root = true): boolean {
  const least = root ? (node.height ? 2 : 0) : 8;
  return (
    node.slots.length >= least &&
    node.slots.length <= 32 &&
    (!node.height ||
      node.slots.every((child) => child.height === node.height - 1 && isBalanced(child, false)))
  );
}

const id = fc.oneof(
  fc.nat(1300),
  fc.nat(1300).map(String),
  fc.constantFrom('', '__proto__', 'x', -1, 2.5),
);
const step = fc.oneof(
  fc.record({ set: id, value: fc.nat() }),
  fc.record({ remove: id }),
  fc.record({ move: id, to: fc.nat(1300) }),
  fc.record({ cut: fc.nat(1200), count: fc.nat(700) }),
  fc.record({ grow: fc.nat(700) }),
);

describe('Table', () => {
  it('agrees with an array on random edits, and leaves every older version intact', () => {
    fc.assert(
      fc.property(
        fc.constantFrom(0, 30, 1200),
        fc.array(step, { maxLength: 25, size: 'max' }),
        (size, steps) => {
          const draft = new TableDraft(tableOfSize(size));
          const pairs = pairsOf(draft);
          const versions: [Table<number>, Pair[]][] = [[draft.seal(), [...pairs]]];
          const find = (key: EntityId) => pairs.findIndex(([other]) => `${other}` === `${key}`);

          steps.forEach((step, turn) => {
            if ('set' in step) {
              setRow(draft, step.set, step.value);
              pairs[find(step.set) < 0 ? pairs.length : find(step.set)] = [step.set, step.value];
            } else if ('remove' in step) {
              draft.remove(step.remove);
              if (find(step.remove) >= 0) pairs.splice(find(step.remove), 1);
            } else if ('move' in step) {
              moveInDraft(draft, step.move, step.to);
              if (find(step.move) >= 0)
                pairs.splice(step.to, 0, ...pairs.splice(find(step.move), 1));
            } else if ('cut' in step) {
              for (const [key] of pairs.splice(step.cut, step.count)) draft.remove(key);
            } else {
              for (let n = 0; n < step.grow; n++) {
                draft.append(`t${turn}-${n}`, n);
                pairs.push([`t${turn}-${n}`, n]);
              }
            }
            versions.push([draft.seal(), [...pairs]]);
          });

          versions.forEach(([table, expected], at) => {
            expect(JSON.stringify(pairsOf(table))).toBe(JSON.stringify(expected));
            expect(isBalanced(table.tree)).toBe(true);
            const misplaced = expected.filter(
              ([key, value], n) =>
                indexOfRow(table, key) !== n ||
                table.row(key)?.entity !== value ||
                table.at(n)?.id !== key,
            );
            expect(misplaced).toEqual([]);
            const numbers = expected
              .map(([key]) => (key === '' ? NaN : Math.floor(+key)))
              .filter((n) => n >= 0);
            expect(highestId(table.tree)).toBe(Math.max(-1, ...numbers));

            const older = versions[at >> 1][0];
            const only = (a: Table<number>, b: Table<number>) => {
              const others = new Set(b.map((row) => JSON.stringify(row)));
              return a.rows().filter((row) => !others.has(JSON.stringify(row)));
            };
            expect(JSON.stringify(diffRows(older, table))).toBe(
              JSON.stringify({ gone: only(older, table), came: only(table, older) }),
            );
            expect(older.rows().filter((row) => table.has(row.id)).length).toBe(
              expected.filter(([key]) => older.has(key)).length,
            );
          });
        },
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  it.each([1, 2, 100, 198])(
    'keeps order, and renumbers few rows, when rows keep moving to position %i',
    (to) => {
      let table = tableOfSize(200);
      const ids = table.map((row) => row.id);
      let touched = 0;
      for (let turn = 0; turn < 3000; turn++) {
        const from = to > 150 ? 0 : 199;
        const draft = new TableDraft(table);
        moveInDraft(draft, ids[from], to);
        ids.splice(to, 0, ...ids.splice(from, 1));
        touched += diffRows(table, draft.seal()).came.length;
        table = draft.seal();
      }
      expect(table.map((row) => row.id)).toEqual(ids);
      expect(touched / 3000).toBeLessThan(8);
    },
  );

  it('agrees with a Map when one write mixes thousands of edits', () => {
    const edit = fc.tuple(fc.constantFrom('set', 'set', 'remove', 'rekey', 'move'), id, id);
    const write = fc.record({
      edits: fc.array(edit, { maxLength: 1500, size: 'max' }),
      expected: fc.constantFrom(0, 5, 2000),
    });
    fc.assert(
      fc.property(fc.array(write, { minLength: 2, maxLength: 4 }), (writes) => {
        let table = tableOfSize(900);
        const held = new Map(pairsOf(table).map(([key, value]) => [`${key}`, value]));
        const versions = writes.map(({ edits, expected }) => {
          const draft = new TableDraft(table);
          draft.expect(expected);
          edits.forEach(([verb, key, other], n) => {
            const row = draft.row(key);
            if (verb === 'set') {
              setRow(draft, key, n);
              held.set(`${key}`, n);
            } else if (verb === 'remove') {
              draft.remove(key);
              held.delete(`${key}`);
            } else if (verb === 'rekey' && row && !draft.has(other)) {
              draft.replace(row, other, n);
              held.delete(`${key}`);
              held.set(`${other}`, n);
            } else if (verb === 'move' && n % 40 === 0) moveInDraft(draft, key, n);
          });
          return [(table = draft.seal()), new Map(held)] as const;
        });

        const everyId = [...Array(1301).keys(), '', '__proto__', 'x', -1, 2.5];
        for (const [version, entities] of versions) {
          expect([version.size, isBalanced(version.tree)]).toEqual([entities.size, true]);
          expect(
            everyId.filter((key) => version.row(key)?.entity !== entities.get(`${key}`)),
          ).toEqual([]);
          expect(version.rows().every((row, at) => indexOfRow(version, row.id) === at)).toBe(true);
        }
      }),
      { seed: 2, numRuns: 25 },
    );
  });

  it('takes a number and its spelling for one id, and no other spelling', () => {
    const numbers = [0, 7, -7, 2.5, 2 ** 31 - 1, 2 ** 31, 2 ** 32 + 7, 1e21];
    const lookAlikes = ['07', '7.0', '-0', ' 7', '7 ', '0x7', '7e0', ''];
    const draft = new TableDraft<number>();
    [...numbers, ...lookAlikes].forEach((key, n) => setRow(draft, key, n));
    expect(draft.size).toBe(16);
    expect(numbers.map((key) => draft.row(`${key}`)?.id)).toEqual(numbers);
    expect(draft.row(-0)?.id).toBe(0);
  });

  it('keeps its index through a bulk change of entities', () => {
    const table = tableOfSize(500);
    const draft = new TableDraft(table);
    draft.expect(500);
    for (const row of table.rows()) draft.replace(row, row.id, -1);
    expect(draft.seal().index).toBe(table.index);
  });

  it('is the same table after edits that change nothing', () => {
    const table = tableOfSize(3);
    const draft = new TableDraft(table);
    setRow(draft, 1, 1);
    draft.remove('unknown');
    moveInDraft(draft, 2, 99);
    expect(draft.seal()).toBe(table);
  });

  it('finds no difference between equal tables that share no node, but for the type of an id', () => {
    const draft = new TableDraft(tableOfSize(100));
    setRow(draft, '7', 7);
    expect(diffRows(tableOfSize(100), draft.seal()).came.map((row) => row.id)).toEqual(['7']);
  });

  it('shrinks from three levels to one, and diffs across that', () => {
    const tall = tableOfSize(1200);
    const draft = new TableDraft(tall);
    for (let id = 3; id < 1200; id++) draft.remove(id);
    const { gone, came } = diffRows(tall, draft.seal());
    expect([tall.tree.height, draft.tree.height, gone.length, came.length]).toEqual([
      2, 0, 1197, 0,
    ]);
  });

  it('has no row at a position that is out of range or no integer', () => {
    expect([-1, 3, 0.5, NaN].map((at) => tableOfSize(3).at(at))).toEqual(Array(4).fill(undefined));
    expect(indexOfRow(tableOfSize(3), 'unknown')).toBe(-1);
  });

  it.each([0, 1, 32, 33, 1024, 1025])('builds a balanced tree of %i items', (size) => {
    const tree = buildTree(Array.from({ length: size }, (_, n) => n));
    expect([tree.size, tree.last, isBalanced(tree)]).toEqual([
      size,
      size ? size - 1 : undefined,
      true,
    ]);
  });

  it('reads only the changed path to diff two large tables', () => {
    const before = tableOfSize(50_000);
    const draft = new TableDraft(before);
    setRow(draft, 25_000, -1);
    let reads = 0;
    const watch = (node: Tree<any>) => {
      const { slots } = node;
      if (node.height) slots.forEach(watch);
      Object.defineProperty(node, 'slots', { get: () => (reads++, slots) });
    };
    watch(before.tree);
    expect(diffRows(before, draft.seal()).came.map((row) => row.id)).toEqual([25_000]);
    expect(reads).toBeLessThan(10);
  });
});
