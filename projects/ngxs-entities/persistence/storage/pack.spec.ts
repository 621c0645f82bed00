import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
import { rowsOf } from './edits';
import { Block } from './format';
import { Packer } from './pack';

function pack(values: unknown[]) {
  const blocks: Block[] = [];
  const packer = new Packer((block) => blocks.push(block));
  values.forEach((value, id) => {
    const stamp = { time: 1.7e15 + id, tab: 2 ** 40 };
    const stamps = { seen: stamp, values: { at: stamp } };
    packer.add({ id, entity: { value }, position: [stamp.time, id + 0.5], stamps });
  });
  packer.flush();
  expect(blocks.flatMap(({ rows }) => rows)).toHaveLength(values.length);
  return blocks;
}

const oversized = (blocks: Block[]) =>
  blocks
    .filter(({ only }) => only === undefined)
    .map((block) => serialize(block).length)
    .filter((bytes) => bytes > 64_000);

describe('a block that rows share', () => {
  const text = (length: number) => '\u20ac'.repeat(length);

  it.each<[string, (size: number) => unknown]>([
    ['two-byte text', text],
    ['a long key', (size) => ({ [text(size)]: 1 })],
    ['fractions', (size) => Array.from({ length: size }, (_, at) => at + 0.5)],
    ['a BigInt', (size) => 255n << BigInt(8 * size)],
    ['an Error with a code', (size) => Object.assign(new Error(text(size)), { code: 1 })],
    ["a RegExp's match", (size) => /./.exec(text(size))],
    ['a RegExp', (size) => Object.assign(new RegExp(text(size)), { note: 1 })],
    ['a typed array', (size) => new Uint8Array(size)],
    ['a buffer with a name', (size) => Object.assign(new ArrayBuffer(size), { name: 'a' })],
    ['a Map of Sets', (size) => new Map([[1, new Set([text(size)])]])],
    ['a cycle', (size) => ((row: any) => (row.self = row))({ text: text(size) })],
  ])('stays under 64 kB with %s', (_, make) => {
    for (const [size, count] of [
      [1, 1500],
      [500, 200],
      [7000, 20],
      [70_000, 2],
    ])
      expect(oversized(pack(Array.from({ length: count }, () => make(size))))).toEqual([]);
  });

  it('stays under 64 kB with any value', () => {
    const value = fc.anything({
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withSparseArray: true,
      withTypedArray: true,
      withUnicodeString: true,
    });
    fc.assert(
      fc.property(value, (one) => {
        // Copies, since a clone holds each object once.
        const copies = Array.from({ length: 300 }, () => deserialize(serialize(one)));
        expect(oversized(pack(copies))).toEqual([]);
      }),
      { seed: 12, numRuns: 60 },
    );
  });

  it('holds no File, even one with fields of its own', () => {
    const file = Object.assign(new File([], 'photo'), { preview: 'url' });
    expect(pack([1, [file], 2]).map(({ only }) => only)).toEqual(['1', undefined]);
  });

  it('holds instances that name their class, as a Decimal does', () => {
    const decimal = Object.assign(Object.create({ [Symbol.toStringTag]: 'Decimal' }), { d: [1] });
    expect(pack([decimal, decimal])).toHaveLength(1);
  });
});

describe('a block that lists edits', () => {
  function packListing(rows: Block['rows']) {
    const blocks: Block[] = [];
    const packer = new Packer((block) => blocks.push(block));
    for (const row of rows) packer.add(row);
    packer.flush();
    return blocks;
  }

  it('holds the other stamps of its rows once, and stays under 64 kB', () => {
    const rows = Array.from({ length: 1000 }, (_, id) => {
      const read = { time: 1.7e15, tab: 2 ** 40 };
      const edit = { at: { time: 1.8e15 + id, tab: 2 ** 40 } };
      const values = { at: read, in: { n: edit, ['\u20ac'.repeat(300)]: edit } };
      return { id, entity: { n: id }, position: [id], stamps: { seen: read, values } };
    });
    const blocks = packListing(rows);
    expect(oversized(blocks)).toEqual([]);
    for (const block of blocks) expect(new Set(block.rows.map((row) => row.stamps)).size).toBe(1);
  });

  it('gives back every stamp of every row', () => {
    const number = fc.integer({ min: 1, max: 2 });
    const plain = fc.record({ time: number, tab: fc.constant(1) }, { noNullPrototype: true });
    const stamp = fc.oneof(
      { weight: 8, arbitrary: plain },
      { weight: 1, arbitrary: plain.map((one) => ({ ...one, tab: 2 })) },
      { weight: 1, arbitrary: plain.map((one) => ({ ...one, since: 0 })) },
      { weight: 1, arbitrary: plain.map((one) => ({ ...one, version: 0 })) },
    );
    const some = (model: Record<string, fc.Arbitrary<unknown>>) =>
      fc.record(model, { requiredKeys: [], noNullPrototype: true });
    const fields = (value: fc.Arbitrary<unknown>) =>
      fc
        .array(fc.tuple(fc.constantFrom('a', 'b', '__proto__'), value), {
          minLength: 1,
          maxLength: 2,
        })
        .map(Object.fromEntries);
    const edit = stamp.map((at) => ({ at }));
    const values = some({
      at: stamp,
      in: fields(fc.oneof(edit, edit, some({ at: stamp, in: fields(edit) }))),
    });
    const stamps = some({ seen: stamp, placed: stamp, deleted: stamp, write: stamp, values });
    // Each row differs from the one before it in one stamp at most.
    const changes = fc.array(
      fc.tuple(fc.constantFrom('seen', 'placed', 'deleted', 'write', 'values'), stamps),
    );
    fc.assert(
      fc.property(stamps, changes, (first, list) => {
        let last: any = first;
        const rows = list.map(([name, other], id) => {
          last = { ...last, [name]: other[name] };
          return { id, entity: {}, position: [id], stamps: last };
        });
        expect(packListing(rows).flatMap(rowsOf)).toEqual(rows);
      }),
      { seed: 12, numRuns: 300 },
    );
  });
});
