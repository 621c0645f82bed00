import { isLocal, RowVersion, RowWatcher } from 'ngxs-entities/internals';
import { PendingCreates } from './pending-creates';
import { Reads } from './reads';
import { Progress } from './sync-context';

/** A request that hangs must not hold a whole stream of pushes. */
const MAX_HEARD = 100;

/** Whether a write of one tab began before one of another tab, which was known first, had ended. */
function overlap(held: RowVersion<unknown> | undefined, incoming: RowVersion<unknown>): boolean {
  const [first, second] = [held?.stamps.write, incoming.stamps.write];
  return !!first && !!second && first.tab !== second.tab && (second.since ?? 0) < first.time;
}

/** Weighs what the server and other tabs say of a row against the writes that are under way. */
export function watchRows<T>(
  { queues }: Progress<T>,
  creates: PendingCreates<T>,
  reads: Reads<T>,
): RowWatcher<T> {
  return (edit, before, incoming, after) => {
    const { log, origin } = edit;
    if (isLocal(origin)) return;
    const { id, stamps } = after;
    const write = queues.get(`${id}`)?.[0];
    if (after.entity && overlap(before, incoming))
      edit.afterwards.push(() => reads.recheck(id, write?.params));
    if (after === before) return;

    if (origin?.kind !== 'storage') reads.heard++;
    const flight = write?.flight;
    if (flight) {
      flight.wasPushed ||= origin?.kind === 'topic';
      if (flight.heard.push(after) > MAX_HEARD) flight.heard.shift();
    }
    // The row of a create that this tab has just confirmed is nobody else's echo.
    const isOurs = stamps.write?.tab === log.clock.tab;
    if (log.base.isLive(after) && !log.base.isLive(before) && !isOurs)
      creates.hideIfEcho(edit, after);
  };
}
