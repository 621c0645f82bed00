import { HttpHeaders } from '@angular/common/http';
import { DOCUMENT, inject } from '@angular/core';
import { failure, isObject } from 'ngxs-entities/internals';
import { HttpOptions } from '../options';
import { invalidReply } from '../sync-error';
import { Call, SyncQuery } from './backend';

interface Response {
  readonly body: unknown;
  readonly headers: HttpHeaders;
  /** That of the request. */
  readonly url: string;
}

/** The next page, by an absolute URL on the origin of the request. */
class Link {
  constructor(readonly href: string) {}
}

function nextInHeader(headers: HttpHeaders): string | undefined {
  return /<([^>]*)>[^,<]*\brel="?[^",;]*\bnext\b/.exec(headers.getAll('Link')?.join() ?? '')?.[1];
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
  const { next, links, meta, page } = body as Record<string, Record<string, unknown> | undefined>;
  const totals = [body, meta, page].flatMap((holder) =>
    ['count', 'total', 'totalElements'].map((name) => holder?.[name]),
  );
  return (
    !!(next ?? links?.['next']) ||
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

  linkOf({ next }: Call): string | undefined {
    return next instanceof Link ? next.href : undefined;
  }

  queryOf({ page, next }: Call): SyncQuery | undefined {
    if (!page) return undefined;
    const { pageQuery } = this.options;
    if (typeof next === 'string' && !this.takesCursor()) {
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
    const { body, headers, url } = response;
    if (isJsonServerPage(value))
      return { entities: value.data, total: value.items, next: value.next };
    const page = Array.isArray(value) || value == null ? { entities: value ?? [] } : value;
    if (!isObject(page) || !Array.isArray(page['entities'])) return value;

    const { entities } = page;
    const counted = headers.get(this.totalHeader);
    const total = page['total'] ?? (counted ? Number(counted) : undefined);
    let next = page['next'];
    if (this.isLink(next)) {
      const link = this.linkTo(next, url);
      if (!link)
        throw invalidReply(
          `has a next link to another origin, which is not followed: ${next}`,
          this.state,
        );
      next = link;
    } else if (next === undefined) {
      // Behind a proxy the header may name another host, and then it only says that there is more.
      const target = nextInHeader(headers);
      next = target === undefined ? undefined : (this.linkTo(target, url) ?? true);
    }
    if (total === undefined && next === undefined) this.checkPaging(entities, call);
    return { entities, total, next, hintsAtMore: hintsAtMore(body, entities.length) };
  }

  private takesCursor(): boolean {
    return (this.options.pageQuery?.length ?? 0) > 2;
  }

  /** A cursor in base64 may begin with a slash. */
  private isLink(next: unknown): next is string {
    return (
      typeof next === 'string' &&
      (this.takesCursor() ? /^https?:\/\// : /^(https?:\/\/|\/|\?)/).test(next)
    );
  }

  /** Interceptors add credentials, so a link never leads away from the origin of its request. */
  private linkTo(target: string, requested: string): Link | undefined {
    const page = this.document?.location?.href ?? '';
    const from = new URL(requested, /^https?:/.test(page) ? page : 'http://localhost');
    const to = new URL(target, from);
    if (to.origin !== from.origin || to.pathname.startsWith('//')) return undefined;
    // As relative as the request was, which is what interceptors and server rendering go by.
    return new Link((/^(\w+:)?\/\//.test(requested) ? to.origin : '') + to.pathname + to.search);
  }

  /** A server that does not know the default query, as json-server 1.x, answers with its first page. */
  private checkPaging(entities: unknown[], { page, url, params, query }: Call): void {
    if (!page || this.options.pageQuery) return;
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
