import {
  compareStamps,
  LogEdit,
  looksSame,
  namedPaths,
  patched,
  patchedPaths,
  Path,
  RowVersion,
  Stamp,
  stampAt,
  StateLog,
  valueAt,
} from 'ngxs-entities/internals';
import { entityIn, fieldsIn, idIn } from '../replies';
import { Flight, Write } from '../sync-context';

/** Applies a reply that has been checked, and so cannot fail. Says whether to read the row again. */
export type Confirmation<T> = (edit: LogEdit<T>, now: Stamp) => boolean;

/** The stamp of a write: the server made it between its sending and now. */
export function writeStamp({ sent }: Flight<unknown>, now: Stamp): Stamp {
  return { ...now, since: sent.time };
}

/**
 * A reply is as old as its request. But a read that began later may have been served first, so what
 * the write changed counts from now. That leaves the paths that others have changed meanwhile.
 */
export function confirmSave<T>(
  log: StateLog<T>,
  { id, body: changes = {}, entity: known }: Write<T>,
  flight: Flight<T>,
  reply: unknown,
): Confirmation<T> {
  const { setup } = log;
  const held = log.base.row(`${id}`);
  const body = log.version?.without(changes) ?? changes;
  const told = fieldsIn(reply, setup, flight.body ?? {}, held?.entity ?? known);
  const isEmpty = !Object.keys(told).length;
  if (!held) {
    if (idIn(told, setup) !== undefined) entityIn(told, setup, { id, over: { ...known, ...body } });
    return (edit, now) => {
      const isContested = [...(log.waiting.get(`${id}`) ?? [])].some(
        ({ stamp, isLocal }) => !isLocal && compareStamps(stamp, flight.sent) > 0,
      );
      edit.apply(
        { type: 'wait', id, data: { ...body, ...told }, write: writeStamp(flight, now) },
        now,
      );
      return isContested;
    };
  }

  const merged = setup.merge(held.entity, body);
  const entity = isEmpty
    ? patched(setup, id, held.entity, body)
    : entityIn(told, setup, { id, over: merged as Partial<T> }).entity;
  const sentPaths = patchedPaths(setup, { before: held.entity, given: body, merged });
  const toldPaths = namedPaths(told, () => !setup.mergesShallowly());
  const paths = [...sentPaths, ...toldPaths];
  const version = log.version?.in(told);
  if (version !== undefined) {
    return (edit, now) => {
      const write = { ...writeStamp(flight, now), version };
      edit.apply({ type: 'patch', id, entity, paths, write }, flight.sent);
      return false;
    };
  }

  const agrees = (other: unknown, path: Path): boolean =>
    looksSame(valueAt(other, path), valueAt(entity, path));
  const setMeanwhile = ({ stamps }: RowVersion<T>, path: Path): boolean =>
    compareStamps(stampAt(stamps.values, path, compareStamps), flight.sent) > 0;
  const isContested = (path: Path): boolean =>
    setMeanwhile(held, path) && !agrees(held.entity, path);
  // The row has had this write's value and has lost it again, so the other value is the later one.
  const wasEchoed = (path: Path): boolean =>
    flight.heard.some((version) => setMeanwhile(version, path) && agrees(version.entity, path));
  // Another tab's write that left later was most likely made later. The overlap has it checked.
  const isOvertaken = (held.stamps.write?.since ?? 0) > flight.sent.time;

  const before = flight.before ?? flight.heard[0]?.entity;
  const isKnown = (path: Path): boolean => setMeanwhile(held, path) && agrees(held.entity, path);
  const changed = [
    ...sentPaths,
    ...toldPaths.filter((path) => !agrees(before, path) && !isKnown(path)),
  ];
  const fresh = changed.filter((path) => !(isContested(path) && (isOvertaken || wasEchoed(path))));
  // A read that repeats the former value was simply served first.
  const isAnothers = (path: Path): boolean =>
    !!flight.wasPushed || !looksSame(valueAt(before, path), valueAt(held.entity, path));
  const isDoubtful =
    flight.heard.length > 0 && fresh.some((path) => isContested(path) && isAnothers(path));

  return (edit, now) => {
    edit.apply({ type: 'patch', id, entity, paths: fresh, write: writeStamp(flight, now) }, now);
    edit.apply({ type: 'patch', id, entity, paths }, flight.sent);
    return isDoubtful;
  };
}
