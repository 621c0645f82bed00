// The stamps of an edited row are five objects, and a browser is slow to read each. So a
// block lists the edits of top-level fields apart, and its rows share the stamps that are left.
import { RowVersion, setField, Stamp } from 'ngxs-entities/internals';
import { Block } from './format';

type Row = RowVersion<unknown>;

/** When a top-level field was set. */
export type Edit = [field: string, time: number, tab: number];

function isSameStamp(a: Stamp | undefined, b: Stamp | undefined): boolean {
  if (!a || !b) return a === b;
  return a.time === b.time && a.tab === b.tab && a.since === b.since && a.version === b.version;
}

/** Whether `stamps` without its edits equals `other`. */
function leaves(stamps: Row['stamps'], other: Row['stamps']): boolean {
  return (
    !other.values?.in &&
    isSameStamp(stamps.values?.at, other.values?.at) &&
    isSameStamp(stamps.seen, other.seen) &&
    isSameStamp(stamps.placed, other.placed) &&
    isSameStamp(stamps.deleted, other.deleted) &&
    isSameStamp(stamps.write, other.write)
  );
}

/**
 * A row without its edits, and with the stamps of the `previous` row if that leaves them equal. A
 * row is kept whole if any of its edits says more than an `Edit` can.
 */
export function splitEdits(row: Row, previous: Row | undefined): [Row, Edit[]] {
  const { stamps } = row;
  if (stamps === previous?.stamps || !stamps.values?.at) return [row, []];
  const edits: Edit[] = [];
  for (const [field, { at, in: inner }] of Object.entries(stamps.values.in ?? {})) {
    if (inner || !at || at.since !== undefined || at.version !== undefined) return [row, []];
    edits.push([field, at.time, at.tab]);
  }
  if (previous && leaves(stamps, previous.stamps))
    return [{ ...row, stamps: previous.stamps }, edits];
  return [{ ...row, stamps: { ...stamps, values: { at: stamps.values.at } } }, edits];
}

/** The rows of a block, each with its edits in its stamps. */
export function rowsOf({ rows, edits = [] }: Block): readonly Row[] {
  if (!edits.length) return rows;
  const whole = [...rows];
  for (let next = 0; next < edits.length; next += 4) {
    const index = edits[next] as number;
    const { id, entity, position, stamps } = whole[index];
    const fields = { ...stamps.values?.in };
    const at = { time: edits[next + 2] as number, tab: edits[next + 3] as number };
    setField(fields, edits[next + 1] as string, { at });
    const values = { at: stamps.values?.at, in: fields };
    whole[index] = { id, entity, position, stamps: { ...stamps, values } };
  }
  return whole;
}
