import { compareStamps, isLocal, RowVersion, RowWatcher } from 'ngxs-entities/internals';
import { OverlappingReads } from './overlapping-reads';
import { PendingCreates } from './pending-creates';
import { Reads } from './reads';
import { Rechecks } from './rechecks';
import { SyncContext } from './sync-context';

/** A request that hangs must not hold a whole stream of pushes. */
const MAX_HEARD = 100;

/** Whether a write of one tab began before one of another tab, which was known first, had ended. */
function overlap(held: RowVersion<unknown> | undefined, incoming: RowVersion<unknown>): boolean {
  const [first, second] = [held?.stamps.write, incoming.stamps.write];
  if (!first || !second || first.tab === second.tab) return false;
  // Their versions say which was later.
  if (first.version !== undefined && second.version !== undefined) return false;
  return (second.since ?? 0) < first.time;
}

/** Weighs what the server and other tabs say of a row against the writes that are under way. */
export function watchRows<T>(
  context: SyncContext<T>,
  creates: PendingCreates<T>,
  reads: Reads<T>,
  rechecks: Rechecks<T>,
): RowWatcher<T> {
  const overlapping = new OverlappingReads(reads);
  return (edit, before, incoming, after) => {
    const { log, origin } = edit;
    if (isLocal(origin)) return;
    const { id, stamps } = after;
    const write = context.progress.queues.get(`${id}`)?.[0];
    const hidesRead = overlapping.weigh(origin, before, incoming, after);
    if (hidesRead || (after.entity && overlap(before, incoming)))
      edit.afterwards.push(() => rechecks.start(id, write?.params));
    if (after === before) return;

    if (origin?.kind !== 'storage') reads.heard++;
    if (origin?.kind === 'tab' && compareStamps(stamps.write, before?.stamps.write))
      context.lists?.invalidate(false);
    const flight = write?.flight;
    if (flight) {
      flight.wasPushed ||= origin?.kind === 'topic';
      if (flight.heard.push(after) > MAX_HEARD) flight.heard.shift();
    }
    // The row of a create that has just been confirmed is no other's echo. With `offline`, tabs share their creates.
    const isOurs = context.offline ? !!stamps.write : stamps.write?.tab === log.clock.tab;
    if (log.base.isLive(after) && !log.base.isLive(before) && !isOurs)
      creates.hideIfEcho(edit, after);
  };
}
