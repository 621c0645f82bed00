/** @jest-environment node */
import fc from 'fast-check';
import { moveInDraft } from '../table/move';
import { entityOf, Table } from '../table/table';
import { setRow, TableDraft } from '../table/table-draft';
import { entityLister } from './entity-list';

function edited(table: Table<number>, edit: (draft: TableDraft<number>) => void) {
  const draft = new TableDraft(table);
  edit(draft);
  return draft.seal();
}

const tableOfSize = (size: number) =>
  edited(new Table(), (draft) => {
    for (let n = 0; n < size; n++) draft.append(n, n);
  });

describe('the list of entities', () => {
  it('follows random writes, whatever a subscriber does to it', () => {
    const edit = fc.tuple(fc.constantFrom('set', 'remove', 'move'), fc.nat(210), fc.nat(210));
    const writes = fc.array(fc.oneof(fc.array(edit, { maxLength: 3 }), fc.array(edit)));
    fc.assert(
      fc.property(writes, (sequence) => {
        const listOf = entityLister<number>();
        let table = tableOfSize(200);
        let list = listOf(table);
        for (const edits of sequence) {
          list.reverse();
          const before = table.map(entityOf);
          table = edited(table, (draft) => {
            for (const [verb, id, n] of edits) {
              if (verb === 'set') setRow(draft, id, n);
              else if (verb === 'remove') draft.remove(id);
              else moveInDraft(draft, id, n);
            }
          });
          const next = listOf(table);
          if (next === list) expect(table.map(entityOf)).toEqual(before);
          else expect(next).toEqual(table.map(entityOf));
          list = next;
        }
      }),
      { seed: 4, numRuns: 200 },
    );
  });

  it('stays the same list when rows only change their ranks', () => {
    const listOf = entityLister<number>();
    const table = tableOfSize(200);
    const list = listOf(table);
    const back = edited(table, (draft) => {
      moveInDraft(draft, 0, 50);
      moveInDraft(draft, 0, 0);
    });
    expect(listOf(back)).toBe(list);
  });

  it('does not walk the table after an update, an addition or a removal', () => {
    const listOf = entityLister<number>();
    let table = tableOfSize(5000);
    listOf(table);
    const map = jest.spyOn(Table.prototype, 'map');
    listOf((table = edited(table, (draft) => setRow(draft, 7, -1))));
    listOf((table = edited(table, (draft) => setRow(draft, 'new', -2))));
    const list = listOf(edited(table, (draft) => draft.remove(0)));
    expect(map).not.toHaveBeenCalled();
    expect([list.length, list[6], list[4999]]).toEqual([5000, -1, -2]);
    map.mockRestore();
  });
});
