import { deserialize, serialize } from 'node:v8';
import fc from 'fast-check';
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

  it('holds one copy of the stamp that edited rows were read with, and changes no stamp', () => {
    const rows = Array.from({ length: 1000 }, (_, id) => {
      const read = { time: 1.7e15, tab: 2 ** 40, ...(id === 500 && { version: 2 }) };
      const values = { at: read, in: { n: { at: { time: 1.8e15 + id, tab: 2 ** 40 } } } };
      return {
        id,
        entity: { n: id },
        position: [id],
        stamps: { seen: read, placed: read, values },
      };
    });
    const blocks: Block[] = [];
    const packer = new Packer((block) => blocks.push(block));
    for (const row of rows) packer.add(row);
    packer.flush();
    expect(blocks.flatMap((block) => block.rows)).toEqual(rows);
    expect(oversized(blocks)).toEqual([]);
    const read = blocks[0].rows.flatMap(({ stamps }) => [
      stamps.seen,
      stamps.placed,
      stamps.values?.at,
    ]);
    expect(new Set(read).size).toBe(1);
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
