import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { FetchAll, FetchPage } from '.';
import { items } from '../testing/store';
import { heldServer, quiet, useHeldServer, withFacade } from './testing/servers';

const connect = useHeldServer();
const read = (body: unknown) => body;
let warn: jest.SpyInstance;
beforeEach(() => (warn = jest.spyOn(console, 'warn').mockImplementation()));

/** Answers a `FetchAll` page by page. */
async function fetchAll(options: object, pages: [unknown, object?][], definition?: object) {
  const { S, send, answer, server, model } = connect(
    items('old'),
    { allPages: true, ...options },
    definition,
  );
  const ended = send(new FetchAll(S, { query: { q: 'x' } }));
  for (const [body, headers] of pages) await answer(200, body, headers);
  return {
    error: await ended,
    ids: model().ids,
    lines: server.seen.map(({ line }) => line.slice(4)),
  };
}

describe('allPages', () => {
  it.each([
    ['?p=2&q=a+b', '/items?p=2&q=a%20b'],
    ['items?p=2', '/items?p=2'],
    ['/more/2', '/more/2'],
    ['/behind/a/proxy/items?p=2', '/items?p=2'],
  ])('follows the link %s', async (next, line) => {
    const pages: any = [[{ entities: items(1), next }], [{ entities: items(2) }]];
    expect(await fetchAll({ read }, pages)).toEqual({ ids: [1, 2], lines: ['/items?q=x', line] });
    expect(warn).not.toHaveBeenCalled();
  });

  it('follows a Link header, and ends on a full page that has none', async () => {
    const Link = '</items?p=9>; rel="last", </items?p=2&f=a,b>; title="x"; rel=next';
    expect(await fetchAll({}, [[items(1, 2), { Link }], [items(3, 4)]])).toEqual({
      ids: [1, 2, 3, 4],
      lines: ['/items?q=x', '/items?p=2&f=a%2Cb'],
    });
  });

  it('goes by the total, in pages as long as the first', async () => {
    const total = { 'X-Total-Count': '5' };
    const pages: any = [items(1, 2), items(3, 4), items(5)].map((rows) => [rows, total]);
    expect(await fetchAll({}, pages)).toEqual({
      ids: [1, 2, 3, 4, 5],
      lines: ['/items?q=x', '/items?q=x&_page=2&_limit=2', '/items?q=x&_page=3&_limit=2'],
    });
  });

  it('sends a cursor that looks like a path, through a parameter with a default', async () => {
    const pageQuery = (_: number, __: number, after = '') => ({ after });
    const pages: any = [[{ entities: items(1), next: '/w==' }], [{ entities: items(2), next: '' }]];
    expect((await fetchAll({ read, pageQuery }, pages)).lines[1]).toBe(
      '/items?q=x&after=%2Fw%3D%3D',
    );
  });

  it('has the request hook and interceptors change a link once', async () => {
    const request = (plain: any) => plain.clone({ setParams: { key: 'k' } });
    const prefix = withInterceptors([
      (plain, next) => next(plain.clone({ url: plain.url.replace('/items', '/v1/items') })),
    ]);
    const pages: any = [[items(1), { Link: '</v1/items?key=k&p=2>; rel="next"' }], [items(2)]];
    const { lines } = await fetchAll({ request }, pages, {
      providers: [provideHttpClient(prefix)],
    });
    expect(lines[1]).toBe('/v1/items?key=k&p=2');
  });

  it.each<[string, object, any[]]>([
    [
      'more than 2 pages',
      { allPages: 2 },
      [1, 2].map((n) => [{ entities: items(n), next: `?p=${n}` }]),
    ],
    ['first page again', {}, Array(2).fill([{ entities: items(1, 2), total: 4 }])],
    ['gave a cursor', {}, [[{ entities: items(1), next: 'abc' }]]],
  ])('fails with "%s", and the rows stay', async (problem, options, pages) => {
    const { error, ids } = await fetchAll({ read, ...options }, pages);
    expect([error?.message, ids]).toEqual([expect.stringContaining(problem), ['old']]);
    expect(error.code === 'TOO_MANY_PAGES').toBe('allPages' in options);
  });

  it('never asks another origin', async () => {
    const other = await heldServer();
    const { origin } = other;
    const relative = origin.replace('http:', '');
    try {
      for (const first of <[unknown, object?][]>[
        [{ entities: items(1), next: `${origin}/more?p=2` }],
        [{ entities: items(1), next: `${relative}/more` }],
        [items(1), { Link: `<${origin}/more>; rel="next"` }],
      ]) {
        const { error, ids } = await fetchAll({ read }, [first]);
        expect([error?.message, ids]).toEqual([expect.stringContaining('another origin'), ['old']]);
      }
      const pages: any = [[{ entities: items(1), next: `${origin}/items?p=2` }], [items(2)]];
      expect((await fetchAll({ read }, pages)).lines.at(-1)).toBe('/items?p=2');
      expect(other.seen).toEqual([]);
    } finally {
      await other.close();
    }
  });
});

describe('a list that is one page of more', () => {
  const unwrap = { read: ({ rows }: any) => rows };
  it.each<[object, unknown, object?]>([
    [{}, items(1), { 'X-Total-Count': '2' }],
    [{}, items(1), { Link: '</items?p=2>; rel="next"' }],
    [unwrap, { rows: items(1), count: 2 }],
    [unwrap, { rows: items(1), links: { next: '?p=2' } }],
    [
      { ...unwrap, allPages: true },
      { rows: items(1), page: { totalElements: 2 } },
    ],
  ])('is warned of once, with %j, %j and %j', async (options, body, ...[headers]) => {
    const { S, exchange, rows } = connect([], options);
    for (let turn = 0; turn < 2; turn++) await exchange(new FetchAll(S), 200, body, headers);
    expect([rows(), warn.mock.calls]).toEqual([items(1), [[expect.stringContaining('allPages')]]]);
  });

  it('is not taken for one when it is whole', async () => {
    const { S, exchange } = connect([], unwrap);
    await exchange(new FetchAll(S), 200, { rows: items(1), count: 1, next: null });
    await exchange(new FetchAll(S), 200, { rows: items(1) }, { Link: '</docs>; rel="help"' });
    expect(warn).not.toHaveBeenCalled();
  });
});

describe('a page', () => {
  const second = (S: any) => new FetchPage(S, { index: 1, size: 2 });

  it('without a total warns that _page may be ignored', async () => {
    const { S, exchange } = connect();
    await exchange(second(S), 200, items(1, 2));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('pageQuery')]]);
  });

  it.each([
    ['items 2-3/45', 45],
    ['2-3/*', undefined],
  ])('with the total header %s has the total %p', async (Total, total) => {
    const { S, exchange, store, sync } = connect([], { totalHeader: 'Total' });
    expect((await exchange(second(S), 200, items(1), { Total })).error).toBeUndefined();
    expect(store.selectSnapshot(sync.total)).toBe(total);
  });

  it('lands although its next link could not be followed', async () => {
    const { S, server, exchange, rows } = connect([], { read });
    const next = `${server.origin.replace('127.0.0.1', 'localhost')}/more`;
    await exchange(second(S), 200, { entities: items(1), next });
    expect(rows()).toEqual(items(1));
  });

  it('is the last when its Link header has no next, full as it is', async () => {
    const { S, answer } = connect();
    const feed = withFacade(S, (sync) => sync.infinite(() => ({ size: 2 })));
    await Promise.all([quiet(), answer(200, items(1, 2), { Link: '</items?p=1>; rel="last"' })]);
    expect([feed.ids(), feed.hasMore()]).toEqual([[1, 2], false]);
  });
});
