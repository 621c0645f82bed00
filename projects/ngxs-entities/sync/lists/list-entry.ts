import { signal, untracked } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { Stamp } from 'ngxs-entities/internals';
import { Sequel } from '../pages';
import { Read } from '../reads';
import { SyncError } from '../sync-error';
import { Call } from '../transport/backend';

/** What a reader asks for. An infinite list's call has the size of its pages. */
export interface ListRequest {
  readonly kind: 'list' | 'infinite' | 'one';
  readonly call: Call;
}

/** What the server last answered. The rows themselves are in the state. */
export interface ListData {
  readonly ids: readonly EntityId[];
  readonly total?: number;
  /** That of the read of its first page. */
  readonly stamp: Stamp;
  /** Where an infinite list goes on, if it does. */
  readonly sequel?: Sequel;
  readonly pageCount: number;
}

export interface ListView {
  readonly data?: ListData;
  readonly error?: SyncError;
  readonly isFetching?: boolean;
  /** After a reset or a wipe, nothing is fetched until somebody asks. */
  readonly isIdle?: boolean;
}

export interface ListReader {
  readonly staleTime: number;
  readonly hasWhere: boolean;
}

/** Requests that ask for the same have the same key, in whatever order they name things. */
export function keyOf({ kind, call }: ListRequest): string {
  const sorted = (values: object = {}): unknown[] =>
    Object.entries(values)
      .filter(([, value]) => value != null)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([name, value]) => [name, [value].flat().map(String)]);
  const { id, url, params, query, page } = call;
  return JSON.stringify([
    kind,
    id === undefined ? null : `${id}`,
    url,
    sorted(params),
    sorted(query),
    page,
  ]);
}

/** The cache's entry for one request. */
export class ListEntry<T> {
  readonly view = signal<ListView>({});
  readonly readers = new Set<ListReader>();
  read?: Read<T>;
  /** When the data was asked for, by the clock and by the count of the state's invalidations. */
  fetchedAt = 0;
  generation = -1;
  isReadingMore = false;
  /** Whether `loadMore` was called while the list was being fetched anew. */
  wantsMore = false;
  /** When its last reader left. */
  leftAt = Date.now();

  constructor(
    readonly key: string,
    readonly request: ListRequest,
    readonly madeAt: Stamp,
  ) {}

  get now(): ListView {
    return untracked(this.view);
  }

  /** Its read has ended with no answer, so what it holds is stale. */
  abandon(view: ListView): void {
    this.read = undefined;
    this.generation = -1;
    this.wantsMore = false;
    this.view.set(view);
  }
}
