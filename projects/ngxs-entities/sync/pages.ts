import { failure } from 'ngxs-entities/internals';
import { defer, EMPTY, expand, last, map, Observable, tap } from 'rxjs';
import { Page, pageIn } from './replies';
import { SyncContext } from './sync-context';
import { invalidReply } from './sync-error';
import { Call } from './transport/backend';

/** The pages of a list that have been read, as one. */
export interface Pages<T> extends Page<T> {
  readonly count: number;
  /** How many rows the server has sent in all, with those that it sent twice. */
  readonly sent: number;
  readonly hasMore: boolean;
}

/** Where a list goes on. */
export type Sequel = Pick<Pages<unknown>, 'count' | 'sent' | 'next'>;

const START: Sequel = { count: 0, sent: 0 };
const warned = new WeakSet<object>();

/** Whether a page is the first one over again. */
function repeats<T>(rows: Page<T>['rows'], earlier: Page<T>['rows'] = []): boolean {
  return rows.length > 0 && rows.every(({ id }, at) => id === earlier[at]?.id);
}

/** Reads up to `limit` pages after `from`, one after another. `size` may follow from the first. */
export function readPages<T>(
  { link, requests }: SyncContext<T>,
  call: Call,
  limit: number,
  from: Sequel = START,
): Observable<Pages<T>> {
  const read = (
    before: Sequel & Partial<Pages<T>>,
    size: number | undefined,
  ): Observable<Pages<T>> => {
    const page = size === undefined ? undefined : { index: before.count, size };
    const operation = before.count && call.page ? 'fetchPage' : call.operation;
    return requests.prepare({ ...call, operation, page, next: before.next }).pipe(
      map((reply) => {
        const { rows, total, next, hintsAtMore } = pageIn(reply, link.setup);
        // Its rows would be counted twice, and the list taken for whole without the rest.
        if (!call.page && repeats(rows, before.rows)) {
          const problem = 'is the first page again. Name the page parameters with pageQuery';
          throw invalidReply(problem, link.setup.state);
        }
        const sent = before.sent + rows.length;
        const isShort = total === undefined ? rows.length !== size : sent >= total;
        // A server that leads from page to page may end by saying nothing.
        const isLed = next !== undefined || before.next !== undefined;
        const hasMore = isLed ? next != null : rows.length > 0 && !isShort;
        return {
          rows: before.rows?.concat(rows) ?? rows,
          total,
          next,
          hintsAtMore,
          sent,
          hasMore,
          count: before.count + 1,
        };
      }),
    );
  };
  return read(from, call.page?.size).pipe(
    expand((pages) => {
      const size = call.page?.size ?? Math.max(Math.ceil(pages.sent / pages.count), 1);
      return pages.hasMore && pages.count - from.count < limit
        ? defer(() => read(pages, size))
        : EMPTY;
    }),
    last(),
  );
}

/** Reads a list that is not paged: its first reply, or with `allPages` every one. */
export function readWhole<T>(context: SyncContext<T>, call: Call): Observable<Page<T>> {
  const { maxPages, link } = context;
  const { state } = link.setup;
  return readPages(context, call, maxPages ?? 1).pipe(
    tap(({ hasMore, hintsAtMore, count }) => {
      if (hasMore && maxPages)
        throw failure(
          'TOO_MANY_PAGES',
          `The list has more than ${maxPages} pages. Raise allPages, or page it`,
          state,
        );
      const isPartial = hasMore || (hintsAtMore && count === 1);
      if ((typeof ngDevMode === 'undefined' || ngDevMode) && isPartial && !warned.has(context)) {
        warned.add(context);
        console.warn(
          `The server sent one page of "${state}", and it is taken for the whole list. Page the list, ` +
            'or set allPages and have "read" give { entities, total, next }.',
        );
      }
    }),
  );
}
