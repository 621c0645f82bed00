import { IDBPDatabase, openDB } from 'idb';
import { failure } from 'ngxs-entities/internals';
import { CHANGES, FIELDS, FORMAT, HEADER, Header, META, ROWS } from './format';
import { migrate, Target } from './migrate';

export interface Opened {
  readonly db: IDBPDatabase;
  readonly generation: string;
}

export function hasIndexedDb(): boolean {
  return typeof indexedDB !== 'undefined' && !!indexedDB;
}

async function openAt(
  name: string,
  target: Target,
  version: number | undefined,
  unblocked: () => void,
): Promise<IDBPDatabase> {
  let failure: unknown;
  const opening = openDB(name, version, {
    async upgrade(db, oldVersion, _, transaction) {
      unblocked();
      // `opening` fails too, but does not say why.
      transaction.done.catch((cause) => (failure ??= cause));
      try {
        if (oldVersion) {
          // Another tab may have migrated since we looked.
          const header: Header = await transaction.objectStore(META).get(HEADER);
          if (header.format === FORMAT && header.version < target.version)
            await migrate(transaction, header, target);
        } else {
          const generation = crypto.getRandomValues(new Uint32Array(2)).join('-');
          const header: Header = { format: FORMAT, version: target.version, generation };
          db.createObjectStore(ROWS);
          db.createObjectStore(FIELDS);
          db.createObjectStore(CHANGES, { autoIncrement: true });
          await db.createObjectStore(META).put(header, HEADER);
        }
      } catch (cause) {
        failure ??= cause;
        try {
          transaction.abort();
        } catch {
          // The failure has aborted it already.
        }
      }
    },
  });
  return opening.catch((cause) => Promise.reject(failure ?? cause));
}

async function headerOf(db: IDBPDatabase, { state, version }: Target): Promise<Header> {
  const header: Header | undefined = db.objectStoreNames.contains(META)
    ? await db.get(META, HEADER)
    : undefined;
  if (header?.format === FORMAT && header.version <= version) return header;
  const found =
    header?.format === FORMAT
      ? `version ${header.version}, and this app has version ${version}`
      : `format ${header?.format}, and this release reads format ${FORMAT}`;
  const message = `The stored data has ${found}. It is left untouched, and nothing is saved`;
  throw failure('STORAGE_NEWER', message, state);
}

/**
 * Opens the database with its entities at the target's version. A migration runs as an IndexedDB
 * upgrade, which other tabs must disconnect for. So no connected tab can write an older shape, and
 * a write need not read the header first. IndexedDB's own version number means nothing more.
 */
export async function openStorage(
  name: string,
  target: Target,
  unblocked: () => void,
): Promise<Opened> {
  if (!hasIndexedDb())
    throw failure('STORAGE_MISSING', 'There is no IndexedDB, so nothing is saved', target.state);

  for (let version: number | undefined; ;) {
    const db = await openAt(name, target, version, unblocked);
    // Until the caller listens, nobody else's upgrade may be kept waiting.
    let overtaken = false;
    const yieldTo = (): void => {
      overtaken = true;
      db.close();
    };
    db.addEventListener('versionchange', yieldTo);
    try {
      const header = await headerOf(db, target);
      db.removeEventListener('versionchange', yieldTo);
      if (!overtaken && header.version === target.version)
        return { db, generation: header.generation };
      version = overtaken ? undefined : db.version + 1;
    } catch (cause) {
      db.close();
      throw cause;
    }
    db.close();
  }
}
