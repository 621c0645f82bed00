import { HttpHeaders } from '@angular/common/http';
import { DOCUMENT, inject } from '@angular/core';
import { failure, isObject } from 'ngxs-entities/internals';
import { HttpOptions } from '../options';
import { invalidReply } from '../sync-error';
import { Call, SyncQuery } from './backend';
import { nextInHeader, NextLink, nextLink } from './next-link';
import { headerIn } from './transferred-headers';

interface Response {
  readonly body: unknown;
  readonly headers: HttpHeaders;
  /** That of the request. */
  readonly url: string;
}

/** What json-server 1.x answers for a page. */
function isJsonServerPage(
  body: unknown,
): body is { data: unknown[]; items: number; next: unknown } {
  return isObject(body) && Array.isArray(body['data']) && 'items' in body && 'pages' in body;
}

/** Whether a body that `read` has taken the rows from says that there are more. */
function hintsAtMore(body: unknown, count: number): boolean {
  if (!isObject(body) || Array.isArray(body)) return false;
  const { next, links, _links, meta, page } = body as Record<
    string,
    Record<string, unknown> | undefined
  >;
  const totals = [body, meta, page].flatMap((holder) =>
    ['count', 'total', 'totalElements'].map((name) => holder?.[name]),
  );
  return (
    !!(next ?? (links ?? _links)?.['next']) ||
    totals.some((total) => typeof total === 'number' && total > count)
  );
}

/** How the pages of a list are asked for over HTTP, and what a reply says of the next. */
export class HttpPages {
  readonly totalHeader: string;
  private readonly document = inject(DOCUMENT, { optional: true });
  /** The last page that came without a total, under the default query. */
  private last?: { list: string; index: number; rows: string };

  constructor(
    private readonly options: Pick<HttpOptions<unknown>, 'pageQuery' | 'totalHeader'>,
    private readonly state: string,
  ) {
    this.totalHeader = options.totalHeader ?? 'X-Total-Count';
  }

  /** The link that a call follows, if the page before gave one. */
  linkOf({ next }: Call): { path: string; query: SyncQuery } | undefined {
    if (!(next instanceof NextLink)) return undefined;
    const { target, path, query } = next;
    if (path !== undefined) return { path, query };
    const problem = `has a next link to another origin, which is not followed: ${target}`;
    throw invalidReply(problem, this.state);
  }

  queryOf({ page, next }: Call): SyncQuery | undefined {
    if (!page) return undefined;
    const { pageQuery } = this.options;
    if (typeof next === 'string' && !this.takesCursor(next)) {
      const message =
        'The reply gave a cursor. Send it with pageQuery: (index, size, cursor) => query';
      throw failure('INVALID_ARGUMENT', message, this.state);
    }
    const cursor = typeof next === 'string' || typeof next === 'number' ? next : undefined;
    return pageQuery
      ? pageQuery(page.index, page.size, cursor)
      : { _page: page.index + 1, _limit: page.size };
  }

  /** What `read` gave for a list, with the total and the next page that the headers add. */
  pageIn(value: unknown, response: Response, call: Call): unknown {
    const { body, headers } = response;
    if (isJsonServerPage(value))
      return { entities: value.data, total: value.items, next: value.next };
    if (value === undefined && body != null)
      throw invalidReply('has no list where "read" looks for it', this.state);
    const page = Array.isArray(value) || value == null ? { entities: value ?? [] } : value;
    if (!isObject(page)) return value;
    const { entities: given = body == null ? [] : undefined } = page;
    const entities = given === null ? [] : given;
    if (!Array.isArray(entities)) return value;

    // A range, as `0-19/45`, ends in the total too.
    const counted = /(?:^|\/)(\d+)$/.exec(headerIn(headers, this.totalHeader) ?? '');
    const total = page['total'] ?? (counted ? Number(counted[1]) : undefined);
    const next = this.nextOf(page['next'], response);
    if (total === undefined && next === undefined) this.checkPaging(entities, call);
    return { entities, total, next, hintsAtMore: hintsAtMore(body, entities.length) };
  }

  private nextOf(given: unknown, { headers, url }: Response): unknown {
    if (given !== undefined && !this.isLink(given)) return given;
    const target = given ?? nextInHeader(headerIn(headers, 'Link'));
    return target && nextLink(target, url, this.document?.location?.href);
  }

  /** It is tried out, since a default value hides a parameter from a function's `length`. */
  private takesCursor(cursor: string): boolean {
    const queryFor = (value: string): string =>
      JSON.stringify(this.options.pageQuery?.(1, 1, value));
    return queryFor(cursor) !== queryFor(`${cursor}0`);
  }

  /** A cursor in base64 may begin with a slash. */
  private isLink(next: unknown): next is string {
    if (typeof next !== 'string') return false;
    return /^https?:\/\//.test(next) || (/^\/|\?/.test(next) && !this.takesCursor(next));
  }

  /** A server that does not know the default query, as json-server 1.x, answers with its first page. */
  private checkPaging(entities: unknown[], { page, url, params, query, next }: Call): void {
    if (!page || next !== undefined || this.options.pageQuery) return;
    const { last } = this;
    const list = JSON.stringify([url, params, query, page.size]);
    const rows = JSON.stringify(entities);
    const advice = 'Name its page parameters with pageQuery';
    if (
      last?.list === list &&
      last.index !== page.index &&
      last.rows === rows &&
      entities.length > 1
    )
      throw invalidReply(
        `is the same for two pages, so the server ignores _page. ${advice}`,
        this.state,
      );
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !last && page.index)
      console.warn(
        `A page of "${this.state}" came without a total. If the server ignores _page: ${advice}.`,
      );
    this.last = { list, index: page.index, rows };
  }
}
