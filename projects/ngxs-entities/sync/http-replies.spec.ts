import { HttpErrorResponse, provideHttpClient, withInterceptors } from '@angular/common/http';
import { map } from 'rxjs';
import { z } from 'zod';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from '.';
import { items } from '../testing/store';
import { quiet, useHeldServer, withFacade } from './testing/servers';

const connect = useHeldServer();

describe('the changes of a Save', () => {
  it('leave an undefined field as it is, and clear a null one', async () => {
    const { S, send, answer, rows } = connect([{ id: 1, due: 5, note: 'x' }]);
    const ended = send(new Save(S, 1, { due: undefined, note: null }));
    const shown = rows();
    expect((await answer(204)).body).toEqual({ note: null });
    await ended;
    expect([shown, rows()]).toEqual(Array(2).fill([{ id: 1, due: 5, note: null }]));
  });
});

describe('a Create', () => {
  it.each([
    [1, '/items/7', undefined, 7],
    [1, 'http://127.0.0.1/v1/items/7/?a=b#c', 'Created', 7],
    [1, '/items/7', { status: 'ok' }, 7],
    [1, '/items/9007199254740993', undefined, '9007199254740993'],
    [1, '/items/7', { id: 8 }, 8],
    ['a', '/items/7', undefined, '7'],
    ['a', '/items/b%2Fc', {}, 'b/c'],
  ])('beside the id %p, answered by %s and %p, has the id %p', async (held, Location, body, id) => {
    const { S, exchange, rows } = connect(items(held));
    const { error } = await exchange(new Create(S, { n: 1 }), 201, body, { Location });
    expect([error, rows()[1]]).toEqual([undefined, { id, n: 1 }]);
  });

  it.each([
    [201, {}],
    [201, { Location: '/items' }],
    [202, { Location: '/jobs/7' }],
  ])('answered by %i and %p fails, and says that it lacks an id', async (status, headers) => {
    const { S, exchange, rows } = connect();
    const { error } = await exchange(new Create(S, {}), status, undefined, headers);
    expect([error.message, rows()]).toEqual([expect.stringContaining('has no id'), []]);
  });

  it('calls read for an empty body, which may take the id from a header', async () => {
    const read = (body: unknown, { headers }: any) => body ?? { id: headers.get('ETag') };
    const { S, exchange, rows } = connect([], { read });
    await exchange(new Create(S, { n: 1 }), 201, undefined, { ETag: 'x' });
    expect(rows()).toEqual([{ id: 'x', n: 1 }]);
  });

  it('goes by Location when read does not expect an empty body', async () => {
    const { S, exchange, rows } = connect([], { read: ({ data }: any) => data });
    await exchange(new Create(S, { n: 1 }), 201, undefined, { Location: '/items/7' });
    expect(rows()).toEqual([{ id: 7, n: 1 }]);
  });
});

describe('a Save', () => {
  const row = { id: 1, n: 0, status: 'open' };

  it.each<[unknown, object?]>([
    ['OK'],
    ['"OK"'],
    [{}],
    [true],
    [1],
    [[1]],
    [{ status: 'ok', affected: 1 }],
    [{ data: { id: 1, n: 1 } }],
    [{ n: 1, success: true }],
    [
      { n: 2, at: 5 },
      { n: 2, at: 5 },
    ],
  ])('is confirmed by a 200 with %j', async (body, ...[told]) => {
    const { S, exchange, confirmed } = connect([row]);
    const { error } = await exchange(new Save(S, 1, { n: 1 }), 200, body);
    expect([error, confirmed()]).toEqual([undefined, [{ ...row, n: 1, ...told }]]);
  });

  it('is confirmed by a receipt that read does not expect', async () => {
    const { S, exchange, confirmed } = connect([row], { read: (body: any) => body.data.item });
    await exchange(new Save(S, 1, { n: 1 }), 200, { ok: true });
    expect(confirmed()).toEqual([{ ...row, n: 1 }]);
  });

  it('is rolled back when an interceptor finds a refusal in a 200', async () => {
    const refuse = map((event: any) => {
      if (event.body?.failed) throw new HttpErrorResponse({ status: 200, error: event.body });
      return event;
    });
    const providers = [
      provideHttpClient(withInterceptors([(sent, next) => next(sent).pipe(refuse)])),
    ];
    const { S, exchange, rows } = connect([row], {}, { providers });
    const { error } = await exchange(new Save(S, 1, { n: 1 }), 200, { failed: true });
    expect([error?.body, rows()]).toEqual([{ failed: true }, [row]]);
  });

  it('gives the facade the status and body of a 422', async () => {
    const { S, answer } = connect([row]);
    const sync = withFacade(S, (facade) => facade);
    const saved = sync.save(1, { n: -1 });
    await answer(422, { n: ['Too low'] });
    await expect(saved).rejects.toMatchObject({ status: 422, body: { n: ['Too low'] } });
    expect(sync.errorOf<{ n: string[] }>(1)()?.body?.n).toEqual(['Too low']);
  });
});

describe('a list', () => {
  it.each<[number, unknown, ((body: any) => unknown)?]>([
    [204, undefined],
    [200, null],
    [200, ''],
    [204, undefined, ({ data }) => data],
    [204, undefined, (body) => ({ entities: body?.data })],
    [200, { data: null }, ({ data }) => data],
    [200, { data: null }, ({ data }) => ({ entities: data, total: 0 })],
  ])('answered by %i with %j is empty', async (status, body, ...[read]) => {
    const { S, exchange, rows } = connect(items('a'), { read });
    expect([(await exchange(new FetchAll(S), status, body)).error, rows()]).toEqual([
      undefined,
      [],
    ]);
  });

  it('keeps its rows when read looks in the wrong place', async () => {
    const { S, exchange, rows } = connect(items('a'), { read: ({ data }: any) => data });
    const { error } = await exchange(new FetchAll(S), 200, { results: items('b') });
    expect([error?.code, rows()]).toEqual(['INVALID_REPLY', items('a')]);
  });

  it('may have a nested URL while its writes go to the flat one', async () => {
    const { S, server, answer, exchange } = connect();
    const url = `${server.origin}/projects/{p}/items`;
    const list = withFacade(S, (sync) => sync.list(() => ({ url, params: { p: 3 } })));
    await Promise.all([quiet(), answer(200, items('a'))]);
    expect(list.ids()).toEqual(['a']);
    await exchange(new Destroy(S, 'a'), 204);
    await answer(204);
    expect(server.seen.map(({ line }) => line)).toEqual([
      'GET /projects/3/items',
      'DELETE /items/a',
      'GET /projects/3/items',
    ]);
  });
});

describe('an id past 2^53', () => {
  const big = '{"id":9007199254740993}';
  it.each<[string, (S: any) => object, string, object?]>([
    ['a list', (S) => new FetchAll(S), `[{"id":2},${big}]`],
    ['a page', (S) => new FetchPage(S, { index: 0, size: 2 }), '[{"id":-9007199254740993}]'],
    ['one row', (S) => new FetchOne(S, '9007199254740993'), big],
    ['a create', (S) => new Create<any>(S, {}), big],
    [
      'a string that the schema makes a number',
      (S) => new FetchAll(S),
      '[{"id":"9007199254740993"}]',
      { schema: z.object({ id: z.coerce.number() }) },
    ],
  ])('is refused in %s', async (_, make, body, ...[definition]) => {
    const { S, exchange, rows } = connect(items(1), {}, definition);
    const { error } = await exchange(make(S), 200, body);
    expect([error?.message, rows()]).toEqual([expect.stringContaining('past 2^53'), items(1)]);
  });
});
