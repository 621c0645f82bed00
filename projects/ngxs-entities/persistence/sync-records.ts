import { Stored } from './storage/read';

/** One change of a record. It is an object, so that a flush can tell whether it is still the last. */
export interface RecordChange {
  readonly key: string;
  /** Missing if the record was deleted. */
  readonly value: unknown;
}

/** The records that sync keeps beside a state's rows, and which of them storage has yet to get. */
export class SyncRecords {
  readonly all = new Map<string, unknown>();
  /** The last change of each record, until it has been committed. */
  private readonly unsaved = new Map<string, RecordChange>();
  private readonly due = new Set<string>();

  get isDue(): boolean {
    return this.due.size > 0;
  }

  isUnsaved(key: string): boolean {
    return this.unsaved.has(key);
  }

  set(key: string, value: unknown): void {
    this.hold(key, value);
    this.unsaved.set(key, { key, value });
    this.due.add(key);
  }

  /** The changes that are due. They stay unsaved until `settle`. */
  take(): RecordChange[] {
    const changes = Array.from(this.due, (key) => this.unsaved.get(key) as RecordChange);
    this.due.clear();
    return changes;
  }

  settle(change: RecordChange): void {
    if (this.unsaved.get(change.key) === change) this.unsaved.delete(change.key);
  }

  /** Has a change that failed tried again, unless a later one has been saved. */
  requeue({ key }: RecordChange): void {
    if (this.unsaved.has(key)) this.due.add(key);
  }

  /** Takes in what was read, but for what this tab has changed since. Returns the keys that it took. */
  receive({ records, complete }: Stored): string[] {
    const read = new Map<string, unknown>();
    if (complete) for (const key of this.all.keys()) read.set(key, undefined);
    for (const { key, value } of records) read.set(key, value);
    const keys = [...read.keys()].filter((key) => !this.unsaved.has(key));
    for (const key of keys) this.hold(key, read.get(key));
    return keys;
  }

  private hold(key: string, value: unknown): void {
    if (value === undefined) this.all.delete(key);
    else this.all.set(key, value);
  }
}
