// The stored format, which docs/storage-format.md describes. Every later release must open it.
import { DATABASE_PREFIX, RowVersion, Stamp } from 'ngxs-entities/internals';

export const FORMAT = 2;

/** One record, under `HEADER`. */
export const META = 'meta';
export const HEADER = 'header';

export interface StoredState {
  /** The user's version of the entities. */
  readonly version: number;
  /** Tells this data from any of the same name that was wiped before it. */
  readonly generation: string;
}

/** Added to the version of a state whose data is moving, or has moved, to another database. */
export const SEALED = 0.5;

/** It is stored with `states` as a list, each with its `name`. */
export interface Header {
  readonly format: number;
  readonly states: ReadonlyMap<string, StoredState>;
}

/** The object stores of one state. */
export interface Stores {
  /** The blocks that have been compacted, in which each row stands once, and the `SUMMARY`. */
  readonly blocks: string;
  /** The blocks that have been written since, under revisions that count from 1. */
  readonly recent: string;
  /** The value of each model field, under its name. */
  readonly fields: string;
  /** The records of sync: its outbox and its lists. */
  readonly sync: string;
}

export function storesOf(name: string): Stores {
  return {
    blocks: `blocks:${name}`,
    recent: `recent:${name}`,
    fields: `fields:${name}`,
    sync: `sync:${name}`,
  };
}

export interface Block {
  readonly rows: readonly RowVersion<unknown>[];
  /** Stamps of the rows' fields, each as a row's index, a field, a time and a tab. */
  readonly edits?: readonly (number | string)[];
  /** When the collection was replaced whole. */
  readonly floor?: Stamp;
  /** The id, as text, of a row that has a block to itself. */
  readonly only?: string;
  /** The `only` of the block under the key before this one, for when that can no longer be read. */
  readonly labels?: string;
  /** The keys of the records of sync that were put or deleted. */
  readonly records?: readonly string[];
  /** Stands in `recent` for the blocks up to its revision, which are in `blocks` now. */
  readonly compacted?: true;
}

export const SUMMARY = 'summary';

export interface Summary {
  /** The last revision that `blocks` includes. */
  readonly upTo: number;
  /** Set while no row has ever been written, but only records of sync. */
  readonly bare?: true;
  readonly floor?: Stamp;
}

export function databaseName(name: string): string {
  return DATABASE_PREFIX + name;
}

export function isPosition(value: unknown): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
}
