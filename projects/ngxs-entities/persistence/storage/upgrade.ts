// What happens inside an IndexedDB upgrade. It is all or nothing, and no other tab is connected.
import { compareRows, DATABASE_PREFIX, LiveRow, RowVersion } from 'ngxs-entities/internals';
import {
  FORMAT,
  HEADER,
  Header,
  META,
  StoredState,
  Stores,
  storesOf,
  SUMMARY,
  Summary,
} from './format';
import { takeFormat1 } from './format-1';
import { migrate, Target } from './migrate';
import { addBlock, Packer } from './pack';
import { readAll } from './read';
import { Records } from './records';
import { resultOf } from './requests';

type StoredHeader = {
  format?: number;
  states?: (StoredState & { name: string })[];
} & Partial<StoredState>;

/** The header. One of format 1 is that of the one state which the database is named for. */
export async function headerIn(transaction: IDBTransaction): Promise<Header> {
  const stored = await resultOf<StoredHeader | undefined>(
    transaction.objectStore(META).get(HEADER),
  );
  const { format = NaN, states = [], ...only } = stored ?? {};
  if (format === 1) {
    const name = transaction.db.name.slice(DATABASE_PREFIX.length);
    return { format, states: new Map([[name, only as StoredState]]) };
  }
  return {
    format,
    states: new Map(format === FORMAT ? states.map(({ name, ...state }) => [name, state]) : []),
  };
}

function putHeader(upgrade: IDBTransaction, states: Header['states']): void {
  const list = Array.from(states, ([name, state]) => ({ name, ...state }));
  upgrade.objectStore(META).put({ format: FORMAT, states: list } satisfies StoredHeader, HEADER);
}

function createStores({ db }: IDBTransaction, stores: Stores): void {
  for (const name of [stores.blocks, stores.recent])
    db.createObjectStore(name, { autoIncrement: true });
  db.createObjectStore(stores.sync);
  if (!db.objectStoreNames.contains(stores.fields)) db.createObjectStore(stores.fields);
}

function putBlocks(
  upgrade: IDBTransaction,
  { blocks }: Stores,
  rows: RowVersion<unknown>[],
  summary: Summary,
): void {
  const store = upgrade.objectStore(blocks);
  const packer = new Packer((block) => addBlock(store, block));
  for (const row of (rows as LiveRow<unknown>[]).sort(compareRows)) packer.add(row);
  packer.flush();
  store.put(summary, SUMMARY);
}

/** Returns the function that reports lost rows, for when the upgrade has committed. */
async function upgradeState(
  upgrade: IDBTransaction,
  target: Target,
  from: number,
  records: Records,
): Promise<() => void> {
  const stores = storesOf(target.name);
  const { base, revision, isWritten, lost } = await readAll(upgrade, stores, undefined, records);
  const rows = migrate(
    [...base.versions.values()].filter((row) => base.isLive(row)),
    from,
    target,
  );
  upgrade.objectStore(stores.blocks).clear();
  upgrade.objectStore(stores.recent).clear();
  if (isWritten) putBlocks(upgrade, stores, rows, { upTo: revision, floor: base.floor });
  return () => target.reportLost(lost);
}

export function needsUpgrade({ format, states }: Header, target: Target): boolean {
  return format < FORMAT || (states.get(target.name)?.version ?? 0) < target.version;
}

/** Brings a database to this format, and these states to their versions. Returns what to report. */
export async function upgradeFor(
  upgrade: IDBTransaction,
  targets: readonly Target[],
  records: Records,
): Promise<(() => void)[]> {
  const isNew = !upgrade.db.objectStoreNames.contains(META);
  if (isNew) upgrade.db.createObjectStore(META);
  // Another tab may have upgraded since we looked.
  const header: Header = isNew ? { format: FORMAT, states: new Map() } : await headerIn(upgrade);
  if (!(header.format <= FORMAT)) return [];
  const states = new Map<string, StoredState>(header.states);
  const reports: (() => void)[] = [];

  if (header.format === 1) {
    const [name] = states.keys();
    const stores = storesOf(name);
    const { rows, lost } = await takeFormat1(upgrade, stores, records);
    createStores(upgrade, stores);
    if (rows) putBlocks(upgrade, stores, rows, { upTo: 0 });
    reports.push(() =>
      (targets.find((target) => target.name === name) ?? targets[0])?.reportLost(lost),
    );
  }
  for (const target of targets) {
    const { name, version } = target;
    const stored = states.get(name);
    if (stored && stored.version >= version) continue;
    if (stored) reports.push(await upgradeState(upgrade, target, stored.version, records));
    else createStores(upgrade, storesOf(name));
    const generation = stored?.generation ?? crypto.getRandomValues(new Uint32Array(2)).join('-');
    states.set(name, { version, generation });
  }
  putHeader(upgrade, states);
  return reports;
}

/** Deletes one state's data from a database that others may share. */
export async function dropState(
  upgrade: IDBTransaction,
  name: string,
  records: Records,
): Promise<void> {
  await upgradeFor(upgrade, [], records);
  const { format, states: all } = await headerIn(upgrade);
  if (format !== FORMAT) throw new Error(`The database has format ${format}`);
  const states = new Map(all);
  if (!states.delete(name)) return;
  for (const store of Object.values(storesOf(name))) upgrade.db.deleteObjectStore(store);
  putHeader(upgrade, states);
}
