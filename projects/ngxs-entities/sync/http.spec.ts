import { provideHttpClient, withInterceptors } from '@angular/common/http';
import { inject } from '@angular/core';
import { Store } from '@ngxs/store';
import { z } from 'zod';
import { Create, Destroy, EntitySyncError, FetchAll, FetchOne, FetchPage, Save } from '.';
import { items } from '../testing/store';
import { useHeldServer } from './testing/servers';

const connect = useHeldServer();

describe('requests', () => {
  it.each([
    ['/items', '/items/a%2Fb%3Fc%23'],
    ['/items/', '/items/a%2Fb%3Fc%23/'],
    ['//v1//items', '//v1//items/a%2Fb%3Fc%23'],
    ['/p/{p}/items?key={p}', '/p/..%2Fx%26/items/a%2Fb%3Fc%23?key=..%2Fx%26'],
  ])('to %s keep its slashes, and encode ids and parameters', async (url, path) => {
    const { S, exchange } = connect([], { url });
    const { line } = await exchange(new Destroy(S, 'a/b?c#', { params: { p: '../x&' } }), 204);
    expect(line).toBe(`DELETE ${path}`);
  });

  it('take a parameter from params, else from the entity as the server has it', async () => {
    const { S, server, exchange } = connect([{ id: 1, p: 0 }], { url: '/p/{p}/items' });
    await exchange(new Save(S, 1, { p: 2 }), 204);
    await exchange(new FetchOne(S, 1), 200, { id: 1, p: 2 });
    await exchange(new Create(S, { p: 3 }), 201, { id: 2 });
    await exchange(new Destroy(S, 1, { params: { p: 4 } }), 204);
    expect(server.seen.map(({ line, body }) => [line, body])).toEqual([
      ['PATCH /p/0/items/1', { p: 2 }],
      ['GET /p/2/items/1', undefined],
      ['POST /p/3/items', { p: 3 }],
      ['DELETE /p/4/items/1', undefined],
    ]);
  });

  it('are refused unsent if a parameter is missing or would change the path', async () => {
    const { S, server, send, model } = connect(items('a'), { url: '/p/{p}/items' });
    const before = model();
    for (const action of [
      new FetchAll(S),
      new Create(S, {}),
      new Save(S, 'a', {}),
      new Destroy(S, 'a'),
    ])
      expect(await send(action)).toMatchObject({ code: 'MISSING_PARAMETER', state: 'items' });
    for (const bad of ['..', '.', '', '\ud800']) {
      expect((await send(new Destroy(S, bad, { params: { p: 1 } }))).code).toBe('INVALID_ARGUMENT');
      expect((await send(new FetchAll(S, { params: { p: bad } }))).code).toBe('INVALID_ARGUMENT');
    }
    expect((await send(new FetchAll(S, { params: { p: {} as any } }))).code).toBe(
      'INVALID_ARGUMENT',
    );
    expect(model()).toBe(before);
    expect(server.seen).toEqual([]);
  });

  it('carry the query and the configured page parameters', async () => {
    const pageQuery = (index: number, size: number) => ({ offset: index * size, limit: size });
    const { S, exchange, store, sync } = connect([], { pageQuery, totalHeader: 'Total' });
    const query = { q: 'a+b&c=d;', tag: [1, 2], none: undefined, no: false };
    const { line } = await exchange(new FetchPage(S, { index: 2, size: 5, query }), 200, [], {
      Total: '0',
    });
    expect(line).toBe('GET /items?q=a%2Bb%26c%3Dd%3B&tag=1&tag=2&no=false&offset=10&limit=5');
    expect(store.selectSnapshot(sync.total)).toBe(0);
  });

  it('pass through interceptors, even one that injects the store', async () => {
    const authorize = withInterceptors([
      (request, next) =>
        next(
          request.clone({ setHeaders: { Authorization: Object.keys(inject(Store).snapshot()) } }),
        ),
    ]);
    const { S, exchange } = connect([], {}, { providers: [provideHttpClient(authorize)] });
    expect((await exchange(new FetchAll(S), 200, [])).headers.authorization).toBe('items');
  });

  it('hang up on a FetchAll when a newer one begins', async () => {
    const { S, server, send, exchange, model } = connect();
    void send(new FetchAll(S));
    const older = await server.next();
    await exchange(new FetchAll(S), 200, items('new'));
    await older.closed;
    expect(model()).toMatchObject({ ids: ['new'], loading: false });
  });

  it('settle alone when replies are delayed, reordered, failed and dropped', async () => {
    const { S, server, send, rows } = connect(items(...'abc'));
    const begin = async (action: object) => ({ ended: send(action), ...(await server.next()) });
    const fetch = await begin(new FetchAll(S));
    const a = await begin(new Save(S, 'a', { n: 1 }));
    const b = await begin(new Save(S, 'b', { n: 1 }));
    const c = await begin(new Destroy(S, 'c'));
    const d = await begin(new Create(S, { n: 4 }));
    d.reply(201, { id: 'd', n: 4 });
    await d.ended;
    c.drop();
    expect(await c.ended).toMatchObject({ code: 'REQUEST_FAILED', status: 0, id: 'c' });
    b.reply(422, { reason: 'no' });
    const refused = await b.ended;
    expect(refused).toBeInstanceOf(EntitySyncError);
    expect([refused.status, refused.cause.error]).toEqual([422, { reason: 'no' }]);
    a.reply(200, { id: 'a', n: 1 });
    await a.ended;
    fetch.reply(200, items(...'abc'));
    await fetch.ended;
    expect(rows()).toEqual([{ id: 'a', n: 1 }, { id: 'b' }, { id: 'c' }, { id: 'd', n: 4 }]);
  });
});

describe('retries', () => {
  it('follow a network error, 429 and 5xx, each after a longer wait', async () => {
    const { S, server, send, model } = connect([], { retry: { delay: 40 } });
    const ended = send(new FetchAll(S));
    (await server.next()).drop();
    (await server.next()).reply(429);
    (await server.next()).reply(503);
    const last = await server.next();
    expect(model()).toMatchObject({ loading: true, error: undefined });
    last.reply(200, items('a'));
    expect([await ended, model().ids]).toEqual([undefined, ['a']]);
    expect(last.at - server.seen[2].at).toBeGreaterThanOrEqual(78);
  });

  it.each(['seconds', 'a date'])('wait for a Retry-After in %s', async (form) => {
    const { S, server, send } = connect();
    const ended = send(new FetchAll(S));
    const first = await server.next();
    const until =
      form === 'seconds' ? Date.now() + 1000 : Math.ceil((Date.now() + 300) / 1000) * 1000;
    first.reply(503, '', {
      'Retry-After': form === 'seconds' ? '1' : new Date(until).toUTCString(),
    });
    const second = await server.next();
    second.reply(200, []);
    expect(await ended).toBeUndefined();
    expect(second.at).toBeGreaterThanOrEqual(until - 5);
  });

  it('end after retry.count', async () => {
    const { S, server, send } = connect([], { retry: { count: 1, delay: 1 } });
    const ended = send(new FetchOne(S, 'a'));
    (await server.next()).reply(500);
    (await server.next()).reply(502);
    expect((await ended).status).toBe(502);
  });

  it('are not made for a 4xx, a Retry-After past maxDelay, or any write', async () => {
    const { S, server, exchange } = connect(items('a'));
    const answers = [
      await exchange(new FetchAll(S), 404),
      await exchange(new FetchAll(S), 429, '', { 'Retry-After': '3600' }),
      await exchange(new Create(S, {}), 503),
      await exchange(new Save(S, 'a', {}), 503),
      await exchange(new Destroy(S, 'a'), 503),
    ];
    expect(answers.map(({ error }) => error.status)).toEqual([404, 429, 503, 503, 503]);
    expect(server.seen).toHaveLength(5);
  });
});

describe('replies', () => {
  it.each([
    [204, undefined],
    [200, 'OK'],
    [410, undefined],
  ])('to a DELETE with %i and body %s remove the row', async (status, body) => {
    const { S, exchange, rows, confirmed } = connect(items('a'), {
      read: (reply: any) => reply.data,
    });
    expect((await exchange(new Destroy(S, 'a'), status, body)).error).toBeUndefined();
    expect([rows(), confirmed()]).toEqual([[], []]);
  });

  it('are unwrapped by read', async () => {
    const read = ({ data, count }: any, { operation }: any) =>
      operation === 'fetchPage' ? { entities: data, total: count } : data;
    const { S, exchange, store, sync } = connect([], { read });
    await exchange(new FetchPage(S, { index: 0, size: 1 }), 200, { data: items('a'), count: 3 });
    await exchange(new Save(S, 'a', { n: 1 }), 200, { data: { id: 'a', n: 2 } });
    expect(store.selectSnapshot(sync.page)).toEqual([{ id: 'a', n: 2 }]);
    expect(store.selectSnapshot(sync.total)).toBe(3);
  });

  it('are stored as the schema parses them, or refused whole', async () => {
    const schema = z.object({ id: z.string(), at: z.coerce.date() });
    const { S, exchange, rows } = connect([], {}, { schema });
    await exchange(new FetchAll(S), 200, [{ id: 'a', at: '2001-01-01', extra: 1 }]);
    const bad = { id: 'a', at: 'never' };
    for (const [action, body] of [
      [new FetchAll(S), [{ id: 'b', at: 0 }, bad]],
      [new Save(S, 'a', { at: new Date(0) }), bad],
    ]) {
      const { error } = await exchange(action, 200, body);
      expect(error).toMatchObject({
        code: 'VALIDATION_FAILED',
        id: 'a',
        issues: [{ field: 'at' }],
      });
    }
    expect(rows()).toEqual([{ id: 'a', at: new Date('2001-01-01') }]);
  });

  const all = (S: any) => new FetchAll(S);
  const save = (S: any) => new Save<any>(S, 'a', { n: 1 });
  it.each<[string, (S: any) => object, unknown, object?]>([
    ['is not JSON', all, '<html>'],
    ['has an object in place of a list', all, { data: [] }],
    ['has nothing in place of an entity', all, [{ id: 'b' }, null]],
    ['has an entity without an id', all, [{ id: 'b' }, { title: 'x' }]],
    ['has an entity without an id', (S) => new Create<any>(S, {}), { id: null }],
    ['has a list in place of an entity', (S) => new FetchOne(S, 'a'), []],
    ['has another entity, "b"', save, { id: 'b' }],
    [
      'has a total that is no count',
      (S) => new FetchPage(S, { index: 0, size: 1 }),
      { entities: [], total: 'many' },
    ],
    ['made "read" throw', all, {}, { read: (body: any) => body.data.items }],
  ])('fail with "The reply %s", and the data stays', async (problem, make, body, ...[options]) => {
    const { S, exchange, rows, model } = connect(items('a'), options);
    const { error } = await exchange(make(S), 200, body);
    expect([error.code, error.message]).toEqual([
      'INVALID_REPLY',
      expect.stringContaining(`The reply ${problem}`),
    ]);
    expect([rows(), model().loading, model().error]).toEqual([items('a'), false, error]);
  });
});
