import { EntityId } from 'ngxs-entities';
import { compareStamps, isTemporaryId, Stamp, StateLog } from 'ngxs-entities/internals';
import { Failure, Failures } from '../failures';
import { EntitySyncError, SyncError } from '../sync-error';
import { Records, StoredEnd, StoredError, StoredWrite } from './records';
import { changesOf } from './restore-write';

/** For how many days, and for how many writes, an end is kept that is no longer among the failures. */
const KEPT_DAYS = 30;
const MAX_KEPT = 10_000;

export function storedError({ code, message, id, status, body }: SyncError): StoredError {
  try {
    // What a backend throws need not be cloneable.
    return {
      code,
      message,
      id,
      status,
      body: JSON.parse(JSON.stringify(body) ?? 'null') ?? undefined,
    };
  } catch {
    return { code, message, id, status };
  }
}

export function restoredError(
  { code, message, id, status, body }: StoredError,
  state: string,
): SyncError {
  return Object.assign(new EntitySyncError(code, message, { status, body }), { state, id });
}

/** Stores what became of writes: the failures, and the ids that the server gave. */
export class EndedWrites<T> {
  /** By the id that the row had. */
  private readonly creates = new Map<string, StoredEnd>();
  private readonly failureOf = new Map<string, Failure<T>>();
  private readonly keyOf = new Map<Failure<T>, string>();
  /** The others, oldest first. */
  private readonly expiring = new Map<string, StoredEnd>();

  constructor(
    private readonly log: StateLog<T>,
    private readonly records: Records<T>,
    private readonly failures: Failures<T>,
  ) {
    failures.onDelete = (failure) => this.dismiss(failure);
  }

  has(key: string): boolean {
    return this.failureOf.has(key) || this.expiring.has(key);
  }

  /** The server's id in place of a temporary one, or null if it refused the create. */
  successorOf(id: EntityId): EntityId | null | undefined {
    return this.creates.get(`${id}`)?.successor;
  }

  /** The id of a stored write's row today. An id of the app's own may have been used again since. */
  idOf({ operation, id, stamp }: StoredWrite): EntityId {
    const end = operation === 'create' ? undefined : this.creates.get(`${id}`);
    const follows = isTemporaryId(id) || compareStamps(stamp, end?.ended) < 0;
    return (follows ? end?.successor : undefined) ?? id;
  }

  /**
   * The key for a retry of the refused create of a temporary id. It follows from the refused key, so
   * that tabs which retry before they hear of each other make one write, and one row.
   */
  retryKeyFor(id: EntityId): string | undefined {
    const failure = this.failures.of(id).find(({ operation }) => operation === 'create');
    const key = isTemporaryId(id) && failure ? this.keyOf.get(failure) : undefined;
    const next = (digits: string): string =>
      ((parseInt(digits, 16) + 1) >>> 0).toString(16).padStart(8, '0');
    return key?.replace(/.{8}$/, next);
  }

  /** This tab has had the answer. */
  store(key: string, end: StoredEnd, failure?: Failure<T>): void {
    this.records.set('write', key, end);
    this.index(key, end, failure);
  }

  /** Another tab has had it, or an earlier visit. Without `end`, its record has expired. */
  receive(
    key: string,
    end: StoredEnd | undefined,
    resetAt: Stamp | undefined,
  ): Failure<T> | undefined {
    const known = this.failureOf.get(key);
    if (known && end?.refused) return known;
    if (known) {
      this.unlink(known);
      this.failures.delete(known);
    }
    if (!end) return void this.forget(key);
    const failure = this.restored(end);
    this.index(key, end, failure);
    if (failure && compareStamps(end.refused?.stamp, resetAt) < 0)
      return void this.dismiss(failure);
    if (failure) this.failures.add(failure);
    return failure;
  }

  dismissAll(): void {
    for (const failure of [...this.keyOf.keys()]) this.dismiss(failure);
  }

  /** Forgets all, and stores nothing of that. */
  clear(): void {
    for (const map of [this.creates, this.failureOf, this.keyOf, this.expiring]) map.clear();
  }

  private restored({ id, error, refused }: StoredEnd): Failure<T> | undefined {
    if (!error || !refused) return undefined;
    const { operation, params, body } = refused;
    const changes = changesOf(this.log, refused) ?? body;
    const { state } = this.log.setup;
    return { state, operation, id, changes, params, error: restoredError(error, state) };
  }

  private index(key: string, end: StoredEnd, failure: Failure<T> | undefined): void {
    // A refusal says nothing against the retry that followed it.
    if (end.successor !== undefined && (end.successor !== null || !this.creates.has(`${end.id}`)))
      this.creates.set(`${end.id}`, end);
    if (failure) {
      this.failureOf.set(key, failure);
      this.keyOf.set(failure, key);
    } else this.expiring.set(key, end);

    const expired = (Date.now() - KEPT_DAYS * 86_400_000) * 1000;
    for (const [oldest, { ended }] of this.expiring) {
      if (this.expiring.size <= MAX_KEPT && ended.time > expired) break;
      this.forget(oldest);
      this.records.delete('write', oldest);
    }
  }

  /** The record stays without what the user had entered, or a tab that slept would see a success. */
  private dismiss(failure: Failure<T>): void {
    const key = this.unlink(failure);
    if (key === undefined) return;
    const { ended, id, successor, error } = this.records.get('write', key) as StoredEnd;
    this.store(key, { ended, id, successor, error: error && { ...error, body: undefined } });
  }

  private unlink(failure: Failure<T>): string | undefined {
    const key = this.keyOf.get(failure);
    this.keyOf.delete(failure);
    if (key !== undefined) this.failureOf.delete(key);
    return key;
  }

  private forget(key: string): void {
    const end = this.expiring.get(key);
    this.expiring.delete(key);
    if (end && !compareStamps(this.creates.get(`${end.id}`)?.ended, end.ended))
      this.creates.delete(`${end.id}`);
  }
}
