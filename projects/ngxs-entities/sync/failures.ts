import { EntityId } from 'ngxs-entities';
import { isPlainObject, RecentMap } from 'ngxs-entities/internals';
import { SyncError } from './sync-error';
import { SyncParams } from './transport/backend';

/** The most refused writes to keep. The oldest go first. */
const LIMIT = 10_000;

/** A write that the server refused, with what the user had entered. */
export interface SyncFailure<T, Id extends EntityId = string, Body = unknown> {
  /** The path of the state. */
  readonly state: string;
  readonly operation: 'create' | 'save' | 'destroy';
  /** For a create, the id that its row was shown under. */
  readonly id: Id;
  /** The entity of a create, or the changes of a save. */
  readonly changes?: Partial<T>;
  readonly params?: SyncParams;
  readonly error: SyncError<Body>;
}

export type Failure<T> = SyncFailure<T, EntityId>;

/** Whether changes set every field that earlier ones did, nested fields too. */
function covers(changes: object, earlier: object): boolean {
  return Object.entries(earlier).every(([name, was]) => {
    const value = (changes as Record<string, unknown>)[name];
    if (value === undefined || value === was) return value === was;
    return !isPlainObject(was) || !isPlainObject(value) || covers(value, was);
  });
}

/** The writes of one state that have failed. */
export class Failures<T> {
  /** Why the last write to each entity failed, until the next one. */
  readonly errors = new RecentMap<SyncError>();
  readonly all = new Set<Failure<T>>();
  /** Hears of each failure that is dismissed, entered anew or pushed out. */
  onDelete?: (failure: Failure<T>) => void;
  private readonly byId = new Map<string, Set<Failure<T>>>();

  add(failure: Failure<T>): void {
    const key = `${failure.id}`;
    this.errors.set(key, failure.error);
    this.all.add(failure);
    this.byId.set(key, (this.byId.get(key) ?? new Set()).add(failure));
    if (this.all.size > LIMIT) this.delete(this.all.values().next().value as Failure<T>);
  }

  of(id: EntityId): Failure<T>[] {
    return [...(this.byId.get(`${id}`) ?? [])];
  }

  delete(failure: Failure<T>): void {
    const key = `${failure.id}`;
    const others = this.byId.get(key);
    if (this.all.delete(failure)) this.onDelete?.(failure);
    if (others?.delete(failure) && !others.size) this.byId.delete(key);
    if (this.errors.get(key) === failure.error) this.errors.delete(key);
  }

  /** A new write takes the place of the failures that it enters anew, or makes pointless. */
  supersede({ id, operation, changes = {} }: Omit<Failure<T>, 'state' | 'error'>): void {
    this.errors.delete(`${id}`);
    for (const failure of this.byId.get(`${id}`) ?? []) {
      const isRepeated = failure.operation === operation && covers(changes, failure.changes ?? {});
      if (isRepeated || operation === 'destroy') this.delete(failure);
    }
  }

  clear(): void {
    this.errors.clear();
    this.all.clear();
    this.byId.clear();
  }
}
