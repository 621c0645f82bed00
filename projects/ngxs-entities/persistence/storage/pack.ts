import { RowVersion } from 'ngxs-entities/internals';
import { splitEdits } from './edits';
import { Block } from './format';

/** Chromium puts a value over 64 kB in a file, which can go missing and take the value with it. */
const BLOCK_BYTES = 60_000;
const LARGE_ROW_BYTES = 16_000;

/** Whether it is one of the browser's own objects, such as a Blob, whose content is in no field. */
function isOpaque(value: object, tag: string): boolean {
  return tag !== 'Object' && tag !== 'Array' && (tag in globalThis || !Object.keys(value).length);
}

/** No less than a clone of the value takes. It gives up at `limit`, and for what it cannot see into. */
function bytesOf(value: unknown, limit: number): number {
  if (typeof value === 'string') return 6 + 2 * value.length;
  if (typeof value === 'bigint') return 16 + value.toString(16).length;
  if (typeof value !== 'object' || !value) return 10;
  let bytes = 12;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== Array.prototype) {
    const tag = {}.toString.call(value).slice('[object '.length, -1);
    if (tag === 'Date') return 10;
    if (tag === 'Map' || tag === 'Set') return bytesOf([...(value as Set<unknown>)], limit);
    if (ArrayBuffer.isView(value)) return 30 + value.buffer.byteLength;
    if (isOpaque(value, tag)) return Infinity;
  }
  // An array too, since its named fields are cloned: a RegExp's match holds the whole input.
  for (const key in value) {
    if (bytes >= limit) break;
    bytes += 4 + 2 * key.length + bytesOf(value[key as keyof object], limit - bytes);
  }
  return bytes;
}

/** Gathers rows into blocks. A large row, or one with a Blob, gets a block to itself. */
export class Packer {
  private rows: RowVersion<unknown>[] = [];
  private edits: (number | string)[] = [];
  private bytes = 0;

  constructor(private readonly emit: (block: Block) => void) {}

  add(whole: RowVersion<unknown>): void {
    const previous = this.rows.at(-1);
    const [row, edits] = splitEdits(whole, previous);
    let bytes =
      60 +
      bytesOf(row.id, 0) +
      10 * (row.position?.length ?? 0) +
      bytesOf(row.entity ?? row.edited, LARGE_ROW_BYTES);
    // Rows that share their stamps store them once.
    if (row.stamps !== previous?.stamps) bytes += bytesOf(row.stamps, LARGE_ROW_BYTES);
    for (const [field] of edits) bytes += 30 + bytesOf(field, 0);
    if (bytes >= LARGE_ROW_BYTES) return this.emit({ rows: [whole], only: `${row.id}` });
    if (this.bytes + bytes > BLOCK_BYTES) {
      this.flush();
      return this.add(whole);
    }
    for (const edit of edits) this.edits.push(this.rows.length, ...edit);
    this.rows.push(row);
    this.bytes += bytes;
  }

  flush(): void {
    const { rows, edits } = this;
    if (rows.length) this.emit(edits.length ? { rows, edits } : { rows });
    this.rows = [];
    this.edits = [];
    this.bytes = 0;
  }
}

/**
 * Adds a block, and the label of one that holds a row alone. An index could name that row too, but
 * Chromium reads back each value that is put in a store which has one.
 */
export function addBlock(store: IDBObjectStore, block: Block): IDBRequest<IDBValidKey>[] {
  const request = store.add(block);
  if (block.only === undefined) return [request];
  return [request, store.add({ rows: [], labels: block.only } satisfies Block)];
}

/** Whether a block is so small that it is worth joining to others. */
export function isScant({ rows, edits, only }: Block): boolean {
  return only === undefined && bytesOf([edits, rows], BLOCK_BYTES / 2) < BLOCK_BYTES / 2;
}
