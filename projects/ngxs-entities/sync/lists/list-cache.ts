import { signal, untracked } from '@angular/core';
import { compareStamps, LogEdit, Stamp } from 'ngxs-entities/internals';
import { defer, map } from 'rxjs';
import { idsOf } from '../fetches';
import { landRows } from '../landing/land-read';
import { Landing } from '../reads';
import { isGone, SyncError } from '../sync-error';
import { SyncSession } from '../sync-session';
import { keyOf, ListData, ListEntry, ListReader, ListRequest, ListView } from './list-entry';
import { readList } from './read-list';
import { RecentEdits } from './recent-edits';
import { Refresher } from './refresher';

/** How long an entry is kept after its last reader, and how many such entries a state keeps. */
const KEPT_FOR = 5 * 60_000;
const MAX_UNREAD = 1000;

/** The lists of one state. A write only counts an invalidation, whatever their number. */
export class ListCache<T> {
  readonly edits = new RecentEdits<T>();
  /** Counts the resets, after which no earlier list may be kept on show. */
  readonly epoch = signal(0);
  private readonly shown = new Map<string, ListEntry<T>>();
  /** In the order in which they were left. */
  private readonly unread = new Map<string, ListEntry<T>>();
  private generation = 0;
  private filters = 0;
  private readonly refresher = new Refresher(
    () => this.session.context.progress.queues.size > 0,
    (hasReturned) => this.refresh(hasReturned),
  );

  /** Make it in the injection context of the session. */
  constructor(readonly session: SyncSession<T>) {
    const { context } = session;
    context.link.onCommit((edit) => untracked(() => this.note(edit)));
    context.lists = {
      invalidate: (wakes) => this.invalidate(wakes),
      keys: () =>
        [...this.shown.values()].flatMap((entry) => viewOf(entry).data?.ids.map(String) ?? []),
    };
  }

  entryFor(request: ListRequest): ListEntry<T> {
    const key = keyOf(request);
    this.sweep();
    let entry = this.shown.get(key) ?? this.unread.get(key);
    if (!entry) this.unread.set(key, (entry = new ListEntry(key, request)));
    return entry;
  }

  isStale(entry: ListEntry<T>, staleTime: number): boolean {
    const { data, error } = viewOf(entry);
    const isOld = entry.generation < this.generation || Date.now() - entry.fetchedAt >= staleTime;
    return !data || !!error || isOld || this.lacksRows(entry);
  }

  /** Puts an entry on show, and fetches it if it is stale. Returns the function that ends that. */
  open(entry: ListEntry<T>, reader: ListReader): () => void {
    entry.readers.add(reader);
    this.filters += +reader.hasWhere;
    this.unread.delete(entry.key);
    this.shown.set(entry.key, entry);
    if (!entry.read && this.isStale(entry, reader.staleTime)) this.fetch(entry);
    return () => {
      entry.readers.delete(reader);
      this.filters -= +reader.hasWhere;
      if (entry.readers.size) return;
      this.stop(entry);
      this.shown.delete(entry.key);
      entry.leftAt = Date.now();
      this.unread.set(entry.key, entry);
      this.sweep();
    };
  }

  /** Fetches a list anew, or with `more` its next page. */
  fetch(entry: ListEntry<T>, more = false): void {
    const { context, reads } = this.session;
    const { request } = entry;
    const { data: held } = viewOf(entry);
    this.stop(entry);
    if (!more) Object.assign(entry, { generation: this.generation, fetchedAt: Date.now() });

    const reply$ = defer(() => readList(context, request, held, more)).pipe(
      map(({ rows, total, hasMore, count = 1, sent = 0, next }): Landing<T> => (edit, stamp) => {
        const earlier = more ? held : undefined;
        const ids = [
          ...new Map([...(earlier?.ids ?? []), ...idsOf(rows)].map((id) => [`${id}`, id])).values(),
        ];
        const sequel = hasMore && request.kind === 'infinite' ? { count, sent, next } : undefined;
        const isWhole = !request.call.page || (request.kind === 'infinite' && !hasMore);
        const data: ListData = {
          ids,
          total: total ?? (isWhole ? ids.length : undefined),
          stamp: earlier?.stamp ?? stamp,
          sequel,
          pageCount: count,
        };
        this.settle(entry, edit, { data });
        landRows(edit, rows, stamp, context.visibleKeys);
        // The collection was replaced while this read was under way, and its rows with it.
        if (compareStamps(stamp, edit.log.base.floor) < 0) this.markIfLacking(entry);
      }),
    );
    const failed = (error: SyncError, edit: LogEdit<T>, stamp: Stamp): void => {
      const { id } = request.call;
      if (id !== undefined && isGone(error)) edit.apply({ type: 'delete', id }, stamp);
      entry.wantsMore = false;
      this.settle(entry, edit, { data: held, error });
    };
    entry.isReadingMore = more;
    entry.read = reads.add({ call: request.call, reply$, failed });
    entry.view.set({ data: held, isFetching: true });
    reads.send(entry.read);
  }

  loadMore(entry: ListEntry<T>): void {
    if (!viewOf(entry).data?.sequel) return;
    if (!entry.read) this.fetch(entry, true);
    else entry.wantsMore = !entry.isReadingMore;
  }

  /** With `wakes`, the lists that a reset has left idle are fetched too. */
  private invalidate(wakes: boolean): void {
    this.generation++;
    if (wakes)
      for (const entry of this.shown.values()) if (viewOf(entry).isIdle) entry.view.set({});
    if (this.shown.size) this.refresher.schedule();
  }

  private refresh(hasReturned: boolean): void {
    for (const entry of [...this.shown.values()]) {
      if (entry.read || viewOf(entry).isIdle) continue;
      const staleTime = Math.min(...Array.from(entry.readers, (reader) => reader.staleTime));
      if (hasReturned ? this.isStale(entry, staleTime) : entry.generation < this.generation)
        this.fetch(entry);
    }
  }

  private settle(entry: ListEntry<T>, edit: LogEdit<T>, view: ListView): void {
    entry.read = undefined;
    untracked(() => entry.view.set(view));
    // A read is never cut short for an invalidation, or a stream of them would starve the list.
    if (entry.generation < this.generation) this.refresher.schedule();
    if (entry.wantsMore) edit.afterwards.push(() => this.loadMore(entry));
    entry.wantsMore = false;
  }

  private stop(entry: ListEntry<T>): void {
    if (!entry.read) return;
    const abort = this.session.reads.end(entry.read);
    Object.assign(entry, { read: undefined, generation: -1, wantsMore: false });
    entry.view.set({ data: viewOf(entry).data });
    abort();
  }

  /** Whether `FetchAll`, `SetAll` or `maxSize` has dropped rows of a list that the server still has. */
  private lacksRows(entry: ListEntry<T>): boolean {
    const { base } = this.session.context.link.feed.log!;
    return !!viewOf(entry).data?.ids.some((id) => !base.row(`${id}`));
  }

  private markIfLacking(entry: ListEntry<T>): void {
    if (!this.lacksRows(entry)) return;
    entry.generation = -1;
    this.refresher.schedule();
  }

  private note(edit: LogEdit<T>): void {
    if (edit.ended) return this.clear();
    const forgotten = this.filters ? this.edits.note(edit) : undefined;
    if (!forgotten && !edit.cleared) return;
    for (const entry of this.shown.values()) {
      const isLost = forgotten && compareStamps(viewOf(entry).data?.stamp, forgotten) < 0;
      if (isLost && [...entry.readers].some(({ hasWhere }) => hasWhere)) {
        entry.generation = -1;
        this.refresher.schedule();
      } else if (edit.cleared) this.markIfLacking(entry);
    }
  }

  /** The session has ended the reads. To fetch again could bring back the data of who has just signed out. */
  private clear(): void {
    this.refresher.cancel();
    this.edits.clear();
    this.epoch.update((epoch) => epoch + 1);
    for (const entry of [...this.shown.values(), ...this.unread.values()]) {
      Object.assign(entry, { read: undefined, generation: -1, wantsMore: false });
      entry.view.set({ isIdle: entry.readers.size > 0 });
    }
    this.unread.clear();
  }

  private sweep(): void {
    for (const [key, { leftAt }] of this.unread) {
      if (this.unread.size <= MAX_UNREAD && Date.now() - leftAt < KEPT_FOR) return;
      this.unread.delete(key);
    }
  }
}

function viewOf<T>(entry: ListEntry<T>): ListView {
  return untracked(entry.view);
}
