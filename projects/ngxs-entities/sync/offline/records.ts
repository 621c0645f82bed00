// What an offline state stores beside its rows, which docs/storage-format.md describes.
import { EntityId } from 'ngxs-entities';
import { isObject, isPlainObject, Path, Stamp, StateLog } from 'ngxs-entities/internals';
import { ListData } from '../lists/list-entry';
import { Recheck } from '../rechecks';
import { SyncParams } from '../transport/backend';

/** A temporary id that a write refers to, and the state whose create will replace it. */
export interface Awaited {
  readonly state: string;
  readonly id: EntityId;
}

/** A write as it was made. Its record never changes, until a `StoredEnd` takes its place. */
export interface StoredWrite {
  readonly stamp: Stamp;
  /** The app's version of the entities. */
  readonly version: number;
  readonly operation: 'create' | 'save' | 'destroy';
  readonly id: EntityId;
  readonly body?: object;
  readonly params?: SyncParams;
  /** The row as it was shown. */
  readonly entity?: object;
  /** The value of the row's `version` field, as the server had last told it. */
  readonly rowVersion?: unknown;
  /** Whether the version that the body names is to be sent as it is. */
  readonly keepsVersion?: boolean;
  readonly awaits?: readonly Awaited[];
}

export interface StoredError {
  readonly code: string;
  readonly message: string;
  readonly id?: EntityId;
  readonly status?: number;
  readonly body?: unknown;
}

/** What other writes, tabs and visits must know of a write that has been answered. */
export interface StoredEnd {
  readonly ended: Stamp;
  readonly id: EntityId;
  /** For a create: the server's id in place of `id`, or null if there is none. */
  readonly successor?: EntityId | null;
  readonly error?: StoredError;
  /** The write with what the user had entered, while it is among the failures. */
  readonly refused?: StoredWrite;
}

/** What the first attempt sent. A server may refuse a key that comes again with anything else. */
export interface FixedRequest {
  readonly sent: Stamp;
  readonly body?: object;
  readonly params?: SyncParams;
  readonly entity?: unknown;
}

export interface Lease extends FixedRequest {
  readonly tab: number;
  /** Until when that tab alone may send the write, in milliseconds since 1970. */
  readonly until: number;
}

/** The row of a pending create, as local actions have left it. */
export interface StoredDraft {
  readonly stamp: Stamp;
  readonly version: number;
  readonly id: EntityId;
  /** Missing if the row was removed. */
  readonly entity?: object;
  /** Where it differs from the entity that was created. */
  readonly paths: Path[];
}

interface Kinds {
  write: StoredWrite | StoredEnd;
  sent: Lease;
  draft: StoredDraft;
  recheck: Recheck;
  list: ListData;
  reset: Stamp;
}

export type Kind = keyof Kinds;

export function recordKey(kind: Kind, name: string): string {
  return `${kind}:${name}`;
}

/** The names of the records of one kind. */
export function namesOf(kind: Kind, keys: Iterable<string>): string[] {
  const prefix = recordKey(kind, '');
  return [...keys].filter((key) => key.startsWith(prefix)).map((key) => key.slice(prefix.length));
}

export function isWaiting(record: unknown): record is StoredWrite {
  return isObject(record) && 'operation' in record;
}

/** IndexedDB would drop the class of a value such as a Decimal, and with it the form that is sent. */
export function storable<V>(value: V, open: unknown[] = []): V {
  if (!isObject(value) || open.includes(value)) return value;
  const inside = [...open, value];
  const inner = (item: unknown): unknown => storable(item, inside);
  if (Array.isArray(value)) return value.map(inner) as V;
  const { toJSON } = value;
  const isDate = {}.toString.call(value) === '[object Date]';
  if (typeof toJSON === 'function' && !isDate) return inner(toJSON.call(value)) as V;
  // Maps, Sets, Blobs and their like have tags of their own, and IndexedDB knows them.
  if (!isPlainObject(value) && {}.toString.call(value) !== '[object Object]') return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inner(item)])) as V;
}

/** The records of one state, by kind and name. */
export class Records<T> {
  constructor(private readonly log: StateLog<T>) {}

  get<K extends Kind>(kind: K, name = ''): Kinds[K] | undefined {
    return this.log.storage?.records.get(recordKey(kind, name)) as Kinds[K] | undefined;
  }

  set<K extends Kind>(kind: K, name: string, value: Kinds[K]): void {
    this.log.storage?.set(recordKey(kind, name), storable(value));
  }

  delete(kind: Kind, name: string): void {
    this.log.storage?.set(recordKey(kind, name), undefined);
  }
}
