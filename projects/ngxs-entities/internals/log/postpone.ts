import { LogEdit } from './log-edit';
import { newestStamp, restamped } from './rows/row-version';
import { Stamp } from './rows/stamp';

/** Makes all that this page has learnt later than the stamps that the clock has just observed. */
export function postpone<T>(edit: LogEdit<T>): void {
  const { base, clock, waiting } = edit.log;
  const updates = [...waiting.values()].flatMap((some) => [...some]);
  const times = new Set<number>();
  const collect = (stamp: Stamp): Stamp => (times.add(stamp.time).add(stamp.since ?? 0), stamp);
  for (const version of base.versions.values()) restamped(version, collect);
  for (const { stamp } of updates) collect(stamp);
  if (base.floor) collect(base.floor);

  const moved = new Map(
    [...times].sort((a, b) => a - b).map((time) => [time, time && clock.next().time]),
  );
  const move = ({ time, since, ...rest }: Stamp): Stamp => ({
    ...rest,
    time: moved.get(time) as number,
    ...(since && { since: moved.get(since) }),
  });
  base.floor &&= move(base.floor);
  for (const update of updates) update.stamp = move(update.stamp);
  for (const held of [...base.versions.values()]) {
    const version = restamped(held, move);
    if (newestStamp(held.stamps).time) edit.replace(version);
  }
  edit.clockJumped = true;
}
