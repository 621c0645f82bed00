/** @jest-environment node */
import { TableDraft } from './table-draft';

let mockComparisons = 0;

// The worst that chosen ids can do is to share one hash.
jest.mock('./id-hash', () => ({ ...jest.requireActual('./id-hash'), hashOf: () => 1 }));
jest.mock('./tree', () => {
  const tree = jest.requireActual('./tree');
  const counted =
    (search: any) =>
    (node: unknown, probe: any, ...rest: unknown[]) =>
      search(node, (item: unknown) => (mockComparisons++, probe(item)), ...rest);
  return { ...tree, findItem: counted(tree.findItem), editTree: counted(tree.editTree) };
});

const idsUpTo = (count: number) => Array.from({ length: count }, (_, n) => (n % 2 ? n : `id-${n}`));

function load(ids: (string | number)[]) {
  const draft = new TableDraft<number>();
  ids.forEach((id, n) => draft.has(id) || draft.append(id, n));
  return draft.seal();
}

describe('ids that all have one hash', () => {
  it('are told apart, in every version', () => {
    const ids = idsUpTo(500);
    const before = load(ids);
    const draft = new TableDraft(before);
    ids.forEach((id, n) => n % 3 && draft.remove(id));
    draft.append(ids[1], -1);
    const after = draft.seal();

    expect(ids.map((id) => before.row(id)?.entity)).toEqual([...ids.keys()]);
    expect(ids.map((id) => after.row(id)?.entity)).toEqual(
      ids.map((_, n) => (n === 1 ? -1 : n % 3 ? undefined : n)),
    );
  });

  it('load in O(n log n): all but a few go to the sorted tree', () => {
    mockComparisons = 0;
    const table = load(idsUpTo(8000));
    expect((table.index as any).packed.size).toBeLessThanOrEqual(16);
    expect(mockComparisons / 8000).toBeLessThan(100);
  });
});
