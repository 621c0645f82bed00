import { EntityStateError } from 'ngxs-entities';
import { EntityLink, failure, StorageListener } from 'ngxs-entities/internals';
import { isWaiting } from './records';

/** What keeps the writes of an offline state from being safe, if anything does. */
export function setupError<T>({ log, feed, setup }: EntityLink<T>): EntityStateError | undefined {
  const own = feed.log;
  if (!own?.storage) {
    const message =
      '"offline" needs withEntityPersistence on the state, in the same injector or an earlier one';
    return failure('NOT_REGISTERED', message, setup.state);
  }
  const { database } = own.storage;
  const children = log
    .allFeeds()
    .flatMap((other) => other.log ?? [])
    .filter(({ references }) =>
      [...references.values()].some((one) => one.setup.state === setup.state),
    );
  const apart = [...own.references.values(), ...children].find(
    ({ storage }) => storage?.database !== database,
  );
  if (!apart) return undefined;
  const message = `With "offline", related states are saved together, and "${apart.setup.state}" is not. Give both the same "database" in withEntityPersistence`;
  return failure('INVALID_ARGUMENT', message, setup.state);
}

/** For a state without `offline`: tells of writes that were stored while it had it. */
export function reportStrandedWrites<T>({ log, feed, setup }: EntityLink<T>): StorageListener {
  let isReported = false;
  const received = (): void => {
    if (isReported || ![...(feed.log?.storage?.records.values() ?? [])].some(isWaiting)) return;
    isReported = true;
    const message =
      'Storage holds unsent writes. They stay there until the state has "offline" again';
    log.report(failure('WRITES_STRANDED', message, setup.state));
  };
  received();
  return { received };
}
