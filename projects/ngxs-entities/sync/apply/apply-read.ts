import {
  Arrangement,
  compareStamps,
  keepIfSame,
  LiveRow,
  LogEdit,
  Position,
  Stamp,
} from 'ngxs-entities/internals';
import { Identified } from '../replies';
import { evict, trim } from './evict';

/** Adds or refreshes rows. `stamp` is that of the attempt that fetched them. */
export function applyRows<T>(
  edit: LogEdit<T>,
  rows: readonly Identified<T>[],
  stamp: Stamp,
  visibleKeys: () => string[],
): void {
  const { log } = edit;
  const byKey = new Map(rows.map((row) => [`${row.id}`, row]));
  const positions = log.endPositions(byKey.size, false).values();
  for (const [key, { id, entity: fetched }] of byKey) {
    const entity = keepIfSame(log.base.row(key)?.entity, fetched);
    edit.apply({ type: 'put', id, entity, position: positions.next().value }, stamp);
  }
  trim(edit, () => [...byKey.keys(), ...visibleKeys()]);
}

/** Replaces the collection. Rows that are newer than the read stay, if they belong in its list. */
export function applyList<T>(
  edit: LogEdit<T>,
  rows: readonly Identified<T>[],
  stamp: Stamp,
  belongs: (row: LiveRow<T>) => boolean,
): void {
  const { log } = edit;
  const byKey = new Map(rows.map((row) => [`${row.id}`, row]));

  // The rows that were added last, and are newer than the read, stay last.
  let firstNewer: Position | undefined;
  for (let at = log.visibleTable.size - 1; at >= 0; at--) {
    const row = log.rowOf(`${log.visibleTable.at(at)?.id}`);
    if (!row || byKey.has(`${row.id}`)) break;
    if (log.draftOf(`${row.id}`) || compareStamps(row.stamps.seen, stamp) > 0)
      firstNewer = row.position;
  }
  const places = new Arrangement((key) => log.base.row(key)?.position, log.clock.next().time);
  places.order([...byKey.keys()], undefined, firstNewer);

  for (const [key, { id, entity: fetched }] of byKey) {
    const entity = keepIfSame(log.base.row(key)?.entity, fetched);
    edit.apply({ type: 'put', id, entity, position: places.positionOf(key), moves: true }, stamp);
  }
  edit.apply({ type: 'clear' }, stamp);
  for (const [key, row] of log.base.versions)
    if (!byKey.has(key) && log.base.isLive(row) && !belongs(row)) evict(edit, key);
  trim(edit, () => []);
}
