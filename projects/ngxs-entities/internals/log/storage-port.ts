// How sync keeps its outbox in a state's storage, without either feature knowing the other.
import type { Commit } from './commit';

/** Plain values under string keys. A missing value stands for a record that is not there. */
export type StoredRecords = ReadonlyMap<string, unknown>;

/** The records that are stored beside a state's rows, and saved in the same transactions. */
export interface StoragePort<T> {
  readonly database: string;
  /** The app's version of the entities. */
  readonly version: number;
  readonly isLoaded: boolean;
  /** The records as last read, with this tab's changes on top. */
  readonly records: StoredRecords;
  /** Saves a record with the rows of the current commit. `undefined` deletes it. */
  set(key: string, value: unknown): void;
  /** Whether storage may lack this tab's last change to a record. */
  isUnsaved(key: string): boolean;
  /**
   * Reads some records and writes what `decide` returns, all in one transaction, once this tab has
   * loaded, saved and caught up. Other tabs are not told. It gives false if storage cannot be used.
   */
  exchange(keys: string[], decide: (stored: StoredRecords) => StoredRecords): Promise<boolean>;
  /** Reads what other tabs have written, even if they did not live to say so. */
  catchUp(): void;
  /** An entity of an older version in today's shape. It gives null or throws as migrations do. */
  migrate(entity: object, from: number): T | null;
}

export interface StorageListener {
  /** Hears which records were loaded, or changed by another tab, in the commit that brings the rows. */
  received(commit: Commit, keys: readonly string[]): void;
  /** The page or the feature is going. What is set now is still saved. */
  leaving?(): void;
}
