/** Where the next page is. It has no `path` if it is on another origin, and cannot be followed. */
export class NextLink {
  constructor(
    readonly target: string,
    readonly path: string | undefined,
    readonly query: Record<string, string[]>,
  ) {}
}

/** The `rel="next"` of a `Link` header. It is null if the header tells of other pages, but of no next. */
export function nextInHeader(links = ''): string | null | undefined {
  let isPaged = false;
  for (const [, target, quoted, bare] of links.matchAll(
    /<([^<>]*)>[^<]*?;\s*rel\s*=\s*(?:"([^"]*)"|([\w-]+))/gi,
  )) {
    const relations = (quoted ?? bare).toLowerCase().split(' ');
    if (relations.includes('next')) return target;
    isPaged ||= relations.some((relation) => /^(first|last|prev|previous)$/.test(relation));
  }
  return isPaged ? null : undefined;
}

/** Whether two paths differ only by a prefix, such as a proxy or an interceptor adds. */
function isSameList(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => `/${path.split('/').filter(Boolean).join('/')}`);
  return a.endsWith(b) || b.endsWith(a);
}

/**
 * Interceptors add credentials, so a link never leads away from the origin of its request. Behind a
 * proxy a server knows itself by another address, so a link to the same list gives only its query.
 *
 * @param page The address of the document, which a relative request goes by.
 */
export function nextLink(target: string, requested: string, page = ''): NextLink {
  const from = new URL(requested, /^https?:/.test(page) ? page : 'http://localhost');
  const to = new URL(target, from);
  const query: Record<string, string[]> = Object.create(null);
  to.searchParams.forEach((value, name) => (query[name] ??= []).push(value));

  const own = requested.replace(/[?#].*/s, '');
  const origin = /^(\w+:)?\/\/[^/]*/.exec(own)?.[0] ?? '';
  if (to.search && isSameList(own.slice(origin.length), to.pathname))
    return new NextLink(target, own, query);
  // As relative as the request was, which is what interceptors and server rendering go by.
  const isHome = to.origin === from.origin && !to.pathname.startsWith('//');
  return new NextLink(target, isHome ? origin + to.pathname : undefined, query);
}
