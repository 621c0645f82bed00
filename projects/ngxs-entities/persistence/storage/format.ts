// The stored format, which docs/persistence.md describes. Every later release must open it.
import type { EntityId } from 'ngxs-entities';

export const FORMAT = 1;

/** One record, under `HEADER`. */
export const META = 'meta';
export const HEADER = 'header';
/** A `StoredRow` for each entity, under its id as a string. */
export const ROWS = 'rows';
/** The value of each model field, under its name. */
export const FIELDS = 'fields';
/** A `StoredChange` for each of the latest writes of rows, under a revision that counts from 1. */
export const CHANGES = 'changes';

export interface Header {
  readonly format: number;
  /** The user's version of the entities. */
  readonly version: number;
  /** Tells a database from one of the same name that was deleted before it. */
  readonly generation: string;
}

/** Rows are ordered by these numbers, compared in turn. */
export type Position = readonly number[];

export interface StoredRow<T = unknown> {
  readonly id: EntityId;
  readonly position: Position;
  readonly entity: T;
}

export interface StoredChange {
  /** The rows that were written or deleted, or null if they were too many to list. */
  readonly keys: string[] | null;
}

export function databaseName(name: string): string {
  return `ngxs-entities:${name}`;
}

export function isStoredRow(key: string, value: unknown): value is StoredRow {
  const { id, position, entity } = (value ?? {}) as Partial<StoredRow>;
  return (
    (typeof id === 'string' || Number.isFinite(id)) &&
    `${id}` === key &&
    Array.isArray(position) &&
    position.length > 0 &&
    position.every(Number.isFinite) &&
    typeof entity === 'object' &&
    entity !== null
  );
}
