import {
  computed,
  effect,
  Injector,
  ResourceStatus,
  signal,
  Signal,
  untracked,
} from '@angular/core';
import { checkInteger, failure, Row, sameItems, Table } from 'ngxs-entities/internals';
import { SyncError } from '../sync-error';
import { ListCache } from './list-cache';
import { keyOf, ListData, ListEntry, ListRequest } from './list-entry';
import { membersOf } from './members';
import { ListOptions } from './list-types';

/** What the lists of one facade read. */
export interface ListSource<T> {
  readonly state: string;
  readonly injector: Injector;
  /** Missing while the state has no `withEntitySync`. */
  readonly cache: Signal<ListCache<T> | undefined>;
  readonly table: Signal<Table<T>>;
}

export interface ListSignals<T> {
  readonly rows: Signal<Row<T>[]>;
  readonly total: Signal<number | undefined>;
  readonly hasMore: Signal<boolean>;
  readonly status: Signal<ResourceStatus>;
  readonly error: Signal<SyncError | undefined>;
  reload(): boolean;
  loadMore(): boolean;
}

/** Follows whichever entry of the cache a request names at the time, until the injector ends. */
export function listSignals<T>(
  { state, injector, cache, table }: ListSource<T>,
  requestOf: () => ListRequest | undefined,
  { staleTime = 0, keepPrevious = false, where }: ListOptions<T> = {},
): ListSignals<T> {
  if (staleTime !== Infinity) checkInteger(staleTime, 0, 'staleTime', state);
  if (where !== undefined && typeof where !== 'function')
    throw failure('INVALID_ARGUMENT', 'where must be a function', state);

  const request = computed(requestOf, { equal: (a, b) => (a && keyOf(a)) === (b && keyOf(b)) });
  const entry = computed(() => {
    const [lists, wanted] = [cache(), request()];
    // The reset has taken a closed entry out of the cache.
    lists?.epoch();
    return wanted && untracked(() => lists?.entryFor(wanted));
  });
  const opened = signal<ListEntry<T> | undefined>(undefined);
  effect(
    (onCleanup) => {
      const [lists, current] = [cache(), entry()];
      untracked(() => {
        const close = current && lists?.open(current, { staleTime, hasWhere: !!where });
        opened.set(current);
        if (close) onCleanup(() => untracked(close));
      });
    },
    { injector },
  );

  let previous: { data: ListData; epoch: unknown } | undefined;
  const data = computed(() => {
    const view = entry()?.view();
    const epoch = cache()?.epoch();
    if (view?.data) previous = { data: view.data, epoch };
    else if (!view || previous?.epoch !== epoch) previous = undefined;
    return view?.data ?? (keepPrevious ? previous?.data : undefined);
  });
  const members = computed(() => {
    const [lists, list] = [cache(), data()];
    if (!lists || !list) return undefined;
    const log = lists.session.context.link.feed.log!;
    const isPartial = list.total !== list.ids.length;
    return membersOf(list, table(), where && { where, log, edits: lists.edits, isPartial });
  });

  const missing = computed(() => {
    const message = 'A list needs withEntitySync. Pass it to provideStore or provideStates first';
    return request() && !cache() ? failure('NOT_REGISTERED', message, state) : undefined;
  });
  const error = computed(() => missing() ?? entry()?.view().error);
  const status = computed((): ResourceStatus => {
    const current = entry();
    const view = current?.view();
    // The fetch begins in an effect, and the status says so already.
    const isDue =
      current && current !== opened() && untracked(() => cache()?.isStale(current, staleTime));
    if (view?.isFetching || isDue) return view?.data ? 'reloading' : 'loading';
    if (error()) return 'error';
    if (!view || view.isIdle) return 'idle';
    return view.data ? 'resolved' : 'loading';
  });

  const withOpenEntry = (act: (lists: ListCache<T>, entry: ListEntry<T>) => void) => (): boolean =>
    untracked(() => {
      const [lists, current] = [cache(), entry()];
      if (!lists || !current?.readers.size) return false;
      act(lists, current);
      return !!current.read;
    });
  return {
    rows: computed(() => members()?.rows ?? [], { equal: sameItems }),
    total: computed(() => members()?.total),
    hasMore: computed(() => !!entry()?.view().data?.sequel),
    status,
    error,
    reload: withOpenEntry((lists, current) => lists.fetch(current)),
    loadMore: withOpenEntry((lists, current) => lists.loadMore(current)),
  };
}
