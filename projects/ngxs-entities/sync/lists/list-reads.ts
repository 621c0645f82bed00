import { untracked } from '@angular/core';
import { compareStamps, LogEdit, Stamp } from 'ngxs-entities/internals';
import { defer, map } from 'rxjs';
import { applyRows } from '../apply/apply-read';
import { ApplyReply } from '../reads';
import { isGone, SyncError } from '../sync-error';
import { SyncSession } from '../sync-session';
import { ListEntry, ListView } from './list-entry';
import { dataOf, readList } from './read-list';

/** Fetches the entries of the cache, with one read at a time for each. */
export class ListReads<T> {
  /** Counts the invalidations. An entry that was fetched at a lower count is stale. */
  generation = 0;

  /** @param refreshSoon Has the stale open lists fetched again. */
  constructor(
    private readonly session: SyncSession<T>,
    private readonly refreshSoon: () => void,
  ) {}

  /** Fetches a list anew. A page that has been asked for follows. */
  fetch(entry: ListEntry<T>): void {
    const wantsMore = entry.wantsMore || (!!entry.read && entry.isReadingMore);
    this.stop(entry);
    Object.assign(entry, { generation: this.generation, fetchedAt: Date.now(), wantsMore });
    this.start(entry, false);
  }

  loadMore(entry: ListEntry<T>): void {
    const { data, error } = entry.now;
    if (!data?.sequel) return;
    if (entry.read) entry.wantsMore = !entry.isReadingMore;
    else if (!error || entry.isReadingMore) this.start(entry, true);
    else {
      // A new page would hide that the earlier ones could not be refreshed.
      entry.wantsMore = true;
      this.fetch(entry);
    }
  }

  stop(entry: ListEntry<T>): void {
    if (!entry.read) return;
    const abort = this.session.reads.end(entry.read);
    entry.abandon({ data: entry.now.data });
    abort();
  }

  private start(entry: ListEntry<T>, more: boolean): void {
    const { context, reads } = this.session;
    const { request } = entry;
    const { data: held } = entry.now;
    const reply$ = defer(() => readList(context, request, held, more)).pipe(
      map((reply): ApplyReply<T> => (edit, stamp) => {
        // A row that was dropped while the read was under way does not come back with it.
        if (reply.rows.some(({ id }) => isDroppedSince(edit, `${id}`, stamp)))
          entry.generation = -1;
        const data = dataOf(request, reply, stamp, more ? held : undefined);
        if (request.kind !== 'one') context.offline?.lists.store(entry.key, data);
        this.settle(entry, edit, { data });
        applyRows(edit, reply.rows, stamp, context.visibleKeys);
      }),
    );
    const failed = (error: SyncError, edit: LogEdit<T>, stamp: Stamp): void => {
      const { id } = request.call;
      if (id !== undefined && isGone(error)) edit.apply({ type: 'delete', id }, stamp);
      entry.wantsMore = false;
      this.settle(entry, edit, { data: entry.now.data, error });
    };
    entry.isReadingMore = more;
    entry.read = reads.add({ call: request.call, reply$, failed });
    entry.view.set({ data: held, isFetching: true });
    reads.send(entry.read);
  }

  private settle(entry: ListEntry<T>, edit: LogEdit<T>, view: ListView): void {
    entry.read = undefined;
    untracked(() => entry.view.set(view));
    // A read is never cut short for an invalidation, or a stream of them would starve the list.
    if (entry.generation < this.generation) this.refreshSoon();
    if (entry.wantsMore) edit.afterwards.push(() => entry.readers.size && this.loadMore(entry));
    entry.wantsMore = false;
  }
}

function isDroppedSince<T>({ log: { base } }: LogEdit<T>, key: string, stamp: Stamp): boolean {
  const drops = [base.floor, base.versions.get(key)?.stamps.deleted];
  return !base.row(key) && drops.some((drop) => compareStamps(stamp, drop) < 0);
}
