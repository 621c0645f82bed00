import { EntityStateError } from 'ngxs-entities';
import { failure } from 'ngxs-entities/internals';
import { FORMAT, Header, META, SEALED } from './format';
import { Target } from './migrate';
import { Records } from './records';
import { abort } from './requests';
import { dropState, headerIn, needsUpgrade, upgradeFor } from './upgrade';

export interface Opened {
  readonly db: IDBDatabase;
  readonly header: Header;
  /** The states that cannot use it, and why. */
  readonly refused: Map<Target, EntityStateError>;
}

function openAt(
  name: string,
  version: number | undefined,
  upgrade: (transaction: IDBTransaction, records: Records) => Promise<unknown>,
): Promise<IDBDatabase> {
  return Records.rewrite((records) =>
    requestOpen(name, version, (transaction) => upgrade(transaction, records)),
  );
}

function requestOpen(
  name: string,
  version: number | undefined,
  upgrade: (transaction: IDBTransaction) => Promise<unknown>,
): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(name, version);
    // The request's own error says only that the upgrade was aborted.
    let cause: unknown;
    request.onupgradeneeded = () => {
      const transaction = request.transaction as IDBTransaction;
      transaction.onabort = () => (cause ??= transaction.error);
      upgrade(transaction).catch((error: unknown) => {
        cause ??= error;
        abort(transaction);
      });
    };
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(cause ?? request.error);
  });
}

/** Another tab has upgraded since we learnt the version. */
function isOutdated(error: unknown): boolean {
  return (error as Partial<Error> | undefined)?.name === 'VersionError';
}

function tooNew({ format, states }: Header, target: Target): EntityStateError | undefined {
  const version = states.get(target.name)?.version ?? 0;
  if (format <= FORMAT && version <= target.version) return undefined;
  let found = `version ${Math.floor(version)}, and this app has version ${Math.floor(target.version)}`;
  if (version === target.version + SEALED) found = 'moved to a `database`, and this app names none';
  if (!(format <= FORMAT)) found = `format ${format}, and this release reads format ${FORMAT}`;
  const message = `The stored data has ${found}. It is left untouched, and nothing is saved`;
  return failure('STORAGE_NEWER', message, target.state);
}

/** The header, or nothing if another tab wants to upgrade before it has been read. */
async function headerOf(db: IDBDatabase): Promise<Header | undefined> {
  // Until the caller listens, nobody else's upgrade may be kept waiting.
  let overtaken = false;
  db.onversionchange = () => {
    overtaken = true;
    db.close();
  };
  // One with no store at all was made by a mere `indexedDB.open`.
  if (!db.objectStoreNames.contains(META))
    return { format: db.objectStoreNames.length ? NaN : 0, states: new Map() };
  try {
    const header = await headerIn(db.transaction(META));
    return overtaken ? undefined : header;
  } catch (error) {
    db.close();
    throw error;
  }
}

/**
 * Opens a database with these states in it, each at its version. A migration runs as an IndexedDB
 * upgrade, which other tabs must disconnect for. So no connected tab can write an older shape, and
 * a write need not read the header first. IndexedDB's own version number means nothing more.
 */
export async function openStorage(
  name: string,
  targets: readonly Target[],
  unblocked: () => void,
): Promise<Opened> {
  const refused = new Map<Target, EntityStateError>();
  const wanted = (): Target[] => targets.filter((target) => !refused.has(target));

  for (let version: number | undefined; ;) {
    const db = await openAt(name, version, async (upgrade, records) => {
      unblocked();
      const reports = await upgradeFor(upgrade, wanted(), records);
      upgrade.oncomplete = () => reports.forEach((report) => report());
    }).catch((error: unknown) => {
      // One state's failed migration must not keep the others from their data.
      const target =
        error instanceof EntityStateError && wanted().find(({ state }) => state === error.state);
      if (target) refused.set(target, error as EntityStateError);
      else if (!isOutdated(error)) throw error;
    });
    const header = db && (await headerOf(db));
    version = undefined;
    if (!db || !header) continue;

    for (const target of wanted()) {
      const error = tooNew(header, target);
      if (error) refused.set(target, error);
    }
    if (!wanted().some((target) => needsUpgrade(header, target))) return { db, header, refused };
    version = db.version + 1;
    db.close();
  }
}

/** Deletes one state's data. It is an upgrade, so that no tab can write to it afterwards unawares. */
export async function deleteState(database: string, name: string): Promise<void> {
  let isDone = false;
  const drop = (upgrade: IDBTransaction, records: Records): Promise<void> => {
    upgrade.oncomplete = () => (isDone = true);
    return dropState(upgrade, name, records);
  };
  for (let version: number | undefined; !isDone;) {
    const db = await openAt(database, version, drop).catch((error: unknown) => {
      if (!isOutdated(error)) throw error;
    });
    version = db ? db.version + 1 : undefined;
    db?.close();
  }
}

/** The header of a database, if it is there. Asking leaves none behind. */
export async function peek(name: string): Promise<Header | undefined> {
  const absent = new Error();
  const db = await openAt(name, undefined, () => Promise.reject(absent)).catch((error: unknown) => {
    if (error !== absent) throw error;
  });
  if (!db) return undefined;
  const header = await headerOf(db);
  db.close();
  return header ?? peek(name);
}
