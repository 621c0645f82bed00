import {
  computed,
  DestroyRef,
  effect,
  ResourceStatus,
  signal,
  Signal,
  untracked,
} from '@angular/core';
import { checkInteger, failure, Row, sameItems } from 'ngxs-entities/internals';
import { FacadeSource } from '../facade-source';
import { SyncError } from '../sync-error';
import { cacheOf, ListCache } from './list-cache';
import { keyOf, ListData, ListEntry, ListRequest } from './list-entry';
import { membersOf } from './members';
import { SyncListOptions } from './list-types';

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
  { name: state, injector, session, table }: FacadeSource<T>,
  requestOf: () => ListRequest | undefined,
  { staleTime = 0, keepPrevious = false, where }: SyncListOptions<T> = {},
): ListSignals<T> {
  if (staleTime !== Infinity) checkInteger(staleTime, 0, 'staleTime', state);
  if (where !== undefined && typeof where !== 'function')
    throw failure('INVALID_ARGUMENT', 'where must be a function', state);

  const cache = computed(() => {
    const current = session();
    return current && untracked(() => cacheOf(current));
  });
  const hasEnded = signal(false);
  const request = computed(() => (hasEnded() ? undefined : requestOf()), {
    equal: (a, b) => (a && keyOf(a)) === (b && keyOf(b)),
  });
  const entry = computed(() => {
    const [lists, wanted] = [cache(), request()];
    // The reset has taken a closed entry out of the cache.
    lists?.epoch();
    return wanted && untracked(() => lists?.entryFor(wanted));
  });
  const opened = signal<ListEntry<T> | undefined>(undefined);
  let close: (() => void) | undefined;
  const open = (): void => {
    const current = entry();
    if (current === opened()) return;
    close?.();
    opened.set(current);
    close = current && cache()?.open(current, { staleTime, hasWhere: !!where });
  };
  effect(() => (entry(), untracked(open)), { injector });
  injector.get(DestroyRef).onDestroy(() =>
    untracked(() => {
      hasEnded.set(true);
      open();
    }),
  );

  let previous: { data: ListData; epoch: unknown } | undefined;
  const data = computed(() => {
    const view = entry()?.view();
    const epoch = cache()?.epoch();
    if (view?.data) previous = { data: view.data, epoch };
    else if (!view || view.error || previous?.epoch !== epoch) previous = undefined;
    return view?.data ?? (keepPrevious ? previous?.data : undefined);
  });
  const members = computed(() => {
    const [lists, current] = [cache(), entry()];
    // Until the server answers, a list with `where` has the rows that have joined it.
    const joinsOnly = where && current && !current.view().isIdle;
    const list = data() ?? (joinsOnly && { ids: [], stamp: current.madeAt, pageCount: 0 });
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
      if (!lists || !current) return false;
      // A list that was only just made, or whose request has just changed, has yet to be opened.
      const before = current.read;
      open();
      if (current.read === before) act(lists, current);
      return !!current.read;
    });
  return {
    rows: computed(() => members()?.rows ?? [], { equal: sameItems }),
    total: computed(() => members()?.total),
    hasMore: computed(() => !!entry()?.view().data?.sequel),
    status,
    error,
    reload: withOpenEntry((lists, current) => lists.reads.fetch(current)),
    loadMore: withOpenEntry((lists, current) => lists.reads.loadMore(current)),
  };
}
