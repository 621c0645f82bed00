import { runInInjectionContext, signal, untracked } from '@angular/core';
import { cached, compareStamps, LogEdit } from 'ngxs-entities/internals';
import { SyncSession } from '../sync-session';
import { keyOf, ListEntry, ListReader, ListRequest } from './list-entry';
import { ListReads } from './list-reads';
import { RecentEdits } from './recent-edits';
import { Refresher } from './refresher';

/** How long an entry is kept after its last reader, and how many such entries a state keeps. */
const KEPT_FOR = 5 * 60_000;
const MAX_UNREAD = 1000;

const caches = new WeakMap<object, unknown>();

/** A session gets its cache with its first list. */
export function cacheOf<T>(session: SyncSession<T>): ListCache<T> {
  return cached(caches, session, () =>
    runInInjectionContext(session.context.injector, () => new ListCache(session)),
  ) as ListCache<T>;
}

/** The lists of one state, and which are stale. A write only counts an invalidation, whatever their number. */
export class ListCache<T> {
  readonly edits = new RecentEdits<T>();
  readonly reads: ListReads<T>;
  /** Counts the resets, after which no earlier list may stay visible. */
  readonly epoch = signal(0);
  private readonly opened = new Map<string, ListEntry<T>>();
  /** In the order in which they were left. */
  private readonly unread = new Map<string, ListEntry<T>>();
  /** It stays on, since a list that comes back from the cache needs the edits made meanwhile. */
  private notesEdits = false;
  private readonly refresher = new Refresher(
    () => this.session.context.progress.queues.size > 0,
    (hasReturned) => this.refresh(hasReturned),
  );

  constructor(readonly session: SyncSession<T>) {
    const { context } = session;
    this.reads = new ListReads(session, () => this.refresher.schedule());
    context.link.onCommit((edit) => untracked(() => this.note(edit)));
    context.lists = {
      invalidate: (wakes) => untracked(() => this.invalidate(wakes)),
      keys: () => [...this.opened.values()].flatMap(({ now }) => now.data?.ids.map(String) ?? []),
      restore: (key) => this.restore(this.opened.get(key) ?? this.unread.get(key)),
    };
  }

  entryFor(request: ListRequest): ListEntry<T> {
    const key = keyOf(request);
    // Not down to the bound: the entries of lists that are about to open must stay the only ones for their keys.
    this.sweep(Infinity);
    let entry = this.opened.get(key) ?? this.unread.get(key);
    if (!entry) {
      entry = new ListEntry(key, request, this.session.context.link.log.clock.next());
      this.unread.set(key, entry);
      this.restore(entry);
    }
    return entry;
  }

  isStale(entry: ListEntry<T>, staleTime: number): boolean {
    const { data, error } = entry.now;
    const isOld = this.isInvalid(entry) || Date.now() - entry.fetchedAt >= staleTime;
    return !data || !!error || isOld || this.lacksRows(entry) || this.lacksEdits(entry);
  }

  /** Opens an entry, and fetches it if it is stale. Returns the function that ends that. */
  open(entry: ListEntry<T>, reader: ListReader): () => void {
    entry.readers.add(reader);
    this.notesEdits ||= reader.hasWhere;
    this.unread.delete(entry.key);
    this.opened.set(entry.key, entry);
    if (!entry.read && this.isStale(entry, reader.staleTime)) this.reads.fetch(entry);
    return () => {
      entry.readers.delete(reader);
      if (entry.readers.size) return;
      this.reads.stop(entry);
      this.opened.delete(entry.key);
      entry.leftAt = Date.now();
      this.unread.set(entry.key, entry);
      this.sweep(MAX_UNREAD);
    };
  }

  /** Until the server answers, a list shows what it showed last, in an earlier visit too. */
  private restore(entry: ListEntry<T> | undefined): void {
    if (!entry || entry.now.data || entry.now.isIdle) return;
    const data = this.session.context.offline?.lists.get(entry.key);
    if (data) untracked(() => entry.view.set({ ...entry.now, data }));
  }

  /** With `wakes`, the lists that a reset has left idle are fetched too. */
  private invalidate(wakes: boolean): void {
    this.reads.generation++;
    if (wakes) for (const entry of this.opened.values()) if (entry.now.isIdle) entry.view.set({});
    if (this.opened.size) this.refresher.schedule();
  }

  private refresh(hasReturned: boolean): void {
    for (const entry of [...this.opened.values()]) {
      if (entry.read || entry.now.isIdle || !entry.readers.size) continue;
      const staleTime = Math.min(...Array.from(entry.readers, (reader) => reader.staleTime));
      if (hasReturned ? this.isStale(entry, staleTime) : this.isInvalid(entry))
        this.reads.fetch(entry);
    }
  }

  private isInvalid(entry: ListEntry<T>): boolean {
    return entry.generation < this.reads.generation;
  }

  /** Whether `FetchAll`, `SetAll` or `maxSize` has dropped rows of a list that the server still has. */
  private lacksRows({ now }: ListEntry<T>): boolean {
    const { base } = this.session.context.link.feed.log!;
    return !!now.data?.ids.some((id) => !base.row(`${id}`));
  }

  /** Whether `where` can no longer be told of every edit since the list was read. */
  private lacksEdits({ now }: ListEntry<T>): boolean {
    return !!now.data && compareStamps(now.data.stamp, this.edits.forgotten) < 0;
  }

  private note(edit: LogEdit<T>): void {
    if (edit.ended) return this.clear();
    const hasForgotten = this.notesEdits && this.edits.note(edit);
    if (!hasForgotten && !edit.cleared) return;
    for (const entry of this.opened.values()) {
      const hasWhere = [...entry.readers].some((reader) => reader.hasWhere);
      if ((hasWhere && this.lacksEdits(entry)) || (edit.cleared && this.lacksRows(entry))) {
        entry.generation = -1;
        this.refresher.schedule();
      }
    }
  }

  /** The session has ended the reads. To fetch again could bring back the data of who has just signed out. */
  private clear(): void {
    this.refresher.cancel();
    this.edits.clear();
    this.epoch.update((epoch) => epoch + 1);
    for (const entry of this.opened.values()) entry.abandon({ isIdle: true });
    this.unread.clear();
  }

  private sweep(bound: number): void {
    for (const [key, { leftAt }] of this.unread) {
      if (this.unread.size <= bound && Date.now() - leftAt < KEPT_FOR) return;
      this.unread.delete(key);
    }
  }
}
