import { RowVersion } from 'ngxs-entities/internals';
import { Block } from './format';

/** Chromium puts a value over 64 kB in a file, which can go missing and take the value with it. */
const BLOCK_BYTES = 60_000;
const LARGE_ROW_BYTES = 16_000;

/** No less than a clone of the value takes. It gives up at `limit`, and for what it cannot see into. */
function bytesOf(value: unknown, limit: number): number {
  if (typeof value === 'string') return 6 + 2 * value.length;
  if (typeof value !== 'object' || !value) return 10;
  let bytes = 6;
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && bytes < limit; at++)
      bytes += bytesOf(value[at], limit - bytes);
    return bytes;
  }
  const tag = {}.toString.call(value);
  if (tag === '[object Date]') return 10;
  if (tag === '[object Map]' || tag === '[object Set]')
    return bytesOf([...(value as Set<unknown>)], limit);
  if (ArrayBuffer.isView(value)) return 20 + value.buffer.byteLength;
  // A Blob, or another of the browser's own objects.
  if (tag !== '[object Object]' && !Object.keys(value).length) return Infinity;
  for (const key in value) {
    if (bytes >= limit) break;
    bytes += 3 + 2 * key.length + bytesOf(value[key as keyof object], limit - bytes);
  }
  return bytes;
}

/** Gathers rows into blocks. A large row, or one with a Blob, gets a block to itself. */
export class Packer {
  private rows: RowVersion<unknown>[] = [];
  private bytes = 0;

  constructor(private readonly emit: (block: Block) => void) {}

  add(row: RowVersion<unknown>): void {
    const own =
      60 +
      bytesOf(row.id, 0) +
      bytesOf(row.position, Infinity) +
      bytesOf(row.entity, LARGE_ROW_BYTES);
    // Rows that share their stamps store them once.
    const stamps =
      row.stamps === this.rows.at(-1)?.stamps ? 0 : bytesOf(row.stamps, LARGE_ROW_BYTES);
    if (own + stamps >= LARGE_ROW_BYTES) return this.emit({ rows: [row], only: `${row.id}` });
    if (this.bytes + own + stamps > BLOCK_BYTES) {
      this.flush();
      return this.add(row);
    }
    this.rows.push(row);
    this.bytes += own + stamps;
  }

  flush(): void {
    if (this.rows.length) this.emit({ rows: this.rows });
    this.rows = [];
    this.bytes = 0;
  }
}

/** Whether a block is so small that it is worth joining to others. */
export function isScant({ rows, only }: Block): boolean {
  return only === undefined && bytesOf(rows, BLOCK_BYTES / 2) < BLOCK_BYTES / 2;
}
