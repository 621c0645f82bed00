import { checkId, Stamp } from 'ngxs-entities/internals';
import { map, Observable } from 'rxjs';
import { callForRow, checkPage } from '../fetches';
import { Pages, readPages, readWhole } from '../pages';
import { entityIn, Page, pageIn } from '../replies';
import { SyncContext } from '../sync-context';
import { ListData, ListRequest } from './list-entry';

type ListReply<T> = Page<T> & Partial<Pages<T>>;

/** The reply for a list: all of it anew, or with `more` the page after `held`. It throws for a bad request. */
export function readList<T>(
  context: SyncContext<T>,
  { kind, call }: ListRequest,
  held: ListData | undefined,
  more: boolean,
): Observable<ListReply<T>> {
  const { requests, link } = context;
  const { setup } = link;
  const { id, page } = call;
  if (id !== undefined) {
    const reply$ = requests.prepare(callForRow(context, checkId(id, setup.state), call.params));
    return reply$.pipe(map((reply) => ({ rows: [entityIn(reply, setup, { id })] })));
  }
  if (!page) return readWhole(context, call);
  checkPage(page, setup.state);
  if (kind === 'list') return requests.prepare(call).pipe(map((reply) => pageIn(reply, setup)));
  // Rows shift between pages, and a cursor comes from the page before, so all are read in turn.
  return more
    ? readPages(context, call, 1, held?.sequel)
    : readPages(context, call, held?.pageCount ?? 1);
}

/** What the cache keeps of a reply, which may be the page after `earlier`. */
export function dataOf<T>(
  { kind, call }: ListRequest,
  { rows, total, hasMore, count = 1, sent = 0, next }: ListReply<T>,
  stamp: Stamp,
  earlier: ListData | undefined,
): ListData {
  const all = [...(earlier?.ids ?? []), ...rows.map(({ id }) => id)];
  const ids = [...new Map(all.map((id) => [`${id}`, id])).values()];
  const isWhole = !call.page || (kind === 'infinite' && !hasMore);
  return {
    ids,
    total: total ?? (isWhole ? ids.length : earlier?.total),
    stamp: earlier?.stamp ?? stamp,
    sequel: hasMore && kind === 'infinite' ? { count, sent, next } : undefined,
    pageCount: count,
  };
}
