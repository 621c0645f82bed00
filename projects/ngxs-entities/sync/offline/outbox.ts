import { EntityId } from 'ngxs-entities';
import { compareStamps, firstWhere, Stamp, StateLog } from 'ngxs-entities/internals';
import { Progress, Write } from '../sync-context';
import { FixedRequest, StoredDraft, StoredWrite } from './records';

/** A pending write that is stored. */
export interface Entry<T> {
  /** Its `Idempotency-Key`, which also names its records. */
  readonly key: string;
  readonly write: Write<T>;
  readonly record: StoredWrite;
  /** Whether it was made in this tab, in this visit. */
  readonly isOwn: boolean;
  request?: FixedRequest;
  /** For a create: the last local edit of its row that this tab knows of. */
  draft?: StoredDraft;
  /** Whether any tab may have sent it before. */
  isRepeat?: boolean;
  /** Until when this tab may settle it without asking storage again. */
  leasedUntil?: number;
  /** How often a repeat has had a 409 that did not say why. */
  conflicts?: number;
}

/** How many of these writes, which are in order, were made before a stamp. */
function countBefore<T>(writes: readonly Write<T>[], stamp: Stamp | undefined): number {
  return firstWhere(writes.length, (at) => compareStamps(writes[at].stamp, stamp) >= 0);
}

/** The stored writes of one state. They are the very writes of its queues, found in other ways. */
export class Outbox<T> {
  /** Whether the writes of earlier visits are among them. */
  isLoaded = false;
  readonly byKey = new Map<string, Entry<T>>();
  private readonly byWrite = new Map<Write<T>, Entry<T>>();
  private inOrder: Write<T>[] = [];

  constructor(
    readonly log: StateLog<T>,
    private readonly progress: Progress<T>,
  ) {}

  of(write: Write<T> | undefined): Entry<T> | undefined {
    return write && this.byWrite.get(write);
  }

  add(entry: Entry<T>): void {
    const { key, write } = entry;
    this.byKey.set(key, entry);
    this.byWrite.set(write, entry);
    this.inOrder.splice(countBefore(this.inOrder, write.stamp), 0, write);
  }

  delete({ key, write }: Entry<T>): void {
    this.byKey.delete(key);
    this.byWrite.delete(write);
    const at = this.inOrder.indexOf(write, countBefore(this.inOrder, write.stamp));
    this.inOrder.splice(at, 1);
  }

  clear(): void {
    this.isLoaded = false;
    this.byKey.clear();
    this.byWrite.clear();
    this.inOrder = [];
  }

  /** The write whose turn it is for a row. */
  firstOf(id: EntityId): Write<T> | undefined {
    return this.progress.queues.get(`${id}`)?.[0];
  }

  createOf(id: EntityId): Write<T> | undefined {
    return this.progress.queues.get(`${id}`)?.find(({ operation }) => operation === 'create');
  }

  /** The last write that was made before a stamp: to one row, or else to any. */
  lastBefore(stamp: Stamp, id?: EntityId): Write<T> | undefined {
    const writes = id === undefined ? this.inOrder : (this.progress.queues.get(`${id}`) ?? []);
    const last = writes[countBefore(writes, stamp) - 1];
    return last && compareStamps(last.stamp, stamp) < 0 ? last : undefined;
  }
}
