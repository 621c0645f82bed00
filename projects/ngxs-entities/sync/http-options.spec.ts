import { HttpContextToken, provideHttpClient, withInterceptors } from '@angular/common/http';
import { z } from 'zod';
import { Create, Destroy, FetchAll, FetchOne, Save, withEntitySync } from '.';
import { defineState, items } from '../testing/store';
import { quiet, useHeldServer } from './testing/servers';

const connect = useHeldServer();

describe('the request option', () => {
  it('can PUT the whole row in an envelope, with If-Match, as the write before left it', async () => {
    const request = (plain: any, { entity }: any) =>
      plain.clone({
        method: 'PUT',
        body: { item: { ...entity, ...plain.body } },
        setHeaders: { 'If-Match': entity.etag },
      });
    const { S, send, answer } = connect([{ id: 1, a: 0, b: 0, etag: 'x' }], { request });
    const ended = [send(new Save(S, 1, { a: 1 })), send(new Save(S, 1, { b: 1 }))];
    const sent = [await answer(200, { id: 1, etag: 'y' }), await answer(204)];
    expect(await Promise.all(ended)).toEqual([undefined, undefined]);
    expect(sent.map(({ line, body, headers }) => [line, body.item, headers['if-match']])).toEqual([
      ['PUT /items/1', { id: 1, a: 1, b: 0, etag: 'x' }, 'x'],
      ['PUT /items/1', { id: 1, a: 1, b: 1, etag: 'y' }, 'y'],
    ]);
  });

  it('tells interceptors of each operation through HttpContext', async () => {
    const ABOUT = new HttpContextToken(() => '');
    const request = (plain: any, { operation, id }: any) =>
      plain.clone({ context: plain.context.set(ABOUT, `${operation} ${id}`) });
    const told: string[] = [];
    const listen = withInterceptors([
      (sent, next) => (told.push(sent.context.get(ABOUT)), next(sent)),
    ]);
    const { S, exchange } = connect([], { request }, { providers: [provideHttpClient(listen)] });
    await exchange(new FetchAll(S), 200, []);
    await exchange(new Save(S, 2, {}), 204);
    await exchange(new Destroy(S, 3), 204);
    expect(told).toEqual(['fetchAll undefined', 'save 2', 'destroy 3']);
  });

  it.each([
    ['must return an HttpRequest', () => undefined],
    ['Unexpected', () => JSON.parse('')],
  ])('rolls a write back unsent with "%s"', async (problem, request) => {
    const { S, send, rows, server } = connect(items(1), { request });
    expect((await send(new Save(S, 1, { n: 1 }))).message).toContain(problem);
    expect([rows(), server.seen]).toEqual([items(1), []]);
  });

  it('must be a function', () => {
    expect(() => withEntitySync(defineState(), { url: '/a', request: 'PUT' as any })).toThrow(
      'request must be a function',
    );
  });
});

describe('timeout', () => {
  it('hangs up on a write, rolls it back, and sends the next one of its row', async () => {
    const { S, send, server, answer, rows } = connect(items(1), { timeout: 1000 });
    const [hung, queued] = [send(new Save(S, 1, { a: 1 })), send(new Save(S, 1, { b: 1 }))];
    const { closed } = await server.next();
    expect((await answer(204)).body).toEqual({ b: 1 });
    await closed;
    expect(await hung).toMatchObject({ code: 'TIMEOUT', status: 0, id: 1 });
    expect([await queued, rows()]).toEqual([undefined, [{ id: 1, b: 1 }]]);
  });

  it('has a read tried again', async () => {
    const { S, send, server, answer, rows } = connect([], { timeout: 1000 });
    const ended = send(new FetchOne(S, 1));
    await server.next();
    await answer(200, { id: 1 });
    expect([await ended, rows()]).toEqual([undefined, items(1)]);
  });
});

describe('version', () => {
  const iso = (n: number) => `2001-01-01T00:00:0${n}.000Z`;
  const dated = { schema: z.looseObject({ id: z.number(), rev: z.coerce.date() }) };
  const versioned = () => connect([{ id: 1, rev: 1 }], { version: 'rev' });

  it.each<[string, (n: number) => unknown, unknown, object?]>([
    ['a number', (n) => n, 1],
    ['an ISO time', iso, iso(1)],
    [
      'a time in microseconds',
      (n) => `2001-01-01T00:00:00.00000${n}Z`,
      '2001-01-01T00:00:00.000001Z',
    ],
    ['a Date', iso, new Date(iso(1)), dated],
  ])(
    'as %s is the latest confirmed one in each of two quick saves',
    async (_, at, rev, ...[definition]) => {
      const { S, send, answer, server, exchange, rows } = connect(
        [{ id: 1, rev }],
        { version: 'rev' },
        definition,
      );
      const ended = [send(new Save(S, 1, { a: 1 })), send(new Save(S, 1, { b: 1, rev }))];
      await answer(200, { id: 1, rev: at(2) });
      await answer(200, { rev: at(3) });
      await Promise.all(ended);
      expect(server.seen.map(({ body }) => body)).toEqual([
        { a: 1, rev: at(1) },
        { b: 1, rev: at(2) },
      ]);

      // A replica that lags behind.
      await exchange(new FetchOne(S, 1), 200, { id: 1, a: 1, b: 0, rev: at(2) });
      expect(JSON.parse(JSON.stringify(rows()))).toEqual([{ id: 1, a: 1, b: 1, rev: at(3) }]);
    },
  );

  it.each([200, 500])('is read before the next save when a reply lacks it (%i)', async (status) => {
    const { S, send, answer } = connect([{ id: 1, rev: 1 }], { version: 'rev', retry: false });
    const ended = [send(new Save(S, 1, { a: 1 })), send(new Save(S, 1, { b: 1 }))];
    await answer(204);
    expect((await answer(status, { id: 1, a: 1, rev: 2 })).line).toBe('GET /items/1');
    expect((await answer(200, { rev: 3 })).body).toEqual({ b: 1, rev: status === 200 ? 2 : 1 });
    expect(await Promise.all(ended)).toEqual([undefined, undefined]);
  });

  it('is read before the first save of a row that was created without it', async () => {
    const { S, send, answer, rows } = versioned();
    void send(new Create(S, { a: 1 }));
    const saved = send(new Save(S, rows()[1].id, { b: 1 }));
    await answer(201, undefined, { Location: '/items/2' });
    expect((await answer(200, { id: 2, a: 1, rev: 0 })).line).toBe('GET /items/2');
    expect((await answer(200, { rev: 1 })).body).toEqual({ b: 1, rev: 0 });
    expect([await saved, rows()[1]]).toEqual([undefined, { id: 2, a: 1, b: 1, rev: 1 }]);
  });

  it('is sent as it is given when somebody else has outdated it', async () => {
    const { S, exchange } = versioned();
    await exchange(new FetchOne(S, 1), 200, { id: 1, rev: 2 });
    const { body } = await exchange(new Save(S, 1, { a: 1, rev: 1 }), 200, { rev: 3 });
    expect(body).toEqual({ a: 1, rev: 1 });
  });

  it.each<[number, (S: any) => object]>([
    [409, (S) => new Save<any>(S, 1, { a: 1 })],
    [412, (S) => new Save<any>(S, 1, { a: 1 })],
    [412, (S) => new Destroy<any>(S, 1)],
  ])('makes a %i a CONFLICT, which rolls back and reads the row again', async (status, make) => {
    const { S, exchange, answer, rows } = versioned();
    const { error } = await exchange(make(S), status, { why: 'stale' });
    expect(error).toMatchObject({ code: 'CONFLICT', status, body: { why: 'stale' } });
    expect(rows()).toEqual([{ id: 1, rev: 1 }]);
    await answer(200, { id: 1, a: 9, rev: 2 });
    await quiet();
    expect(rows()).toEqual([{ id: 1, a: 9, rev: 2 }]);
  });

  it('leaves the 409 of a create, and any 409 without the option, a REQUEST_FAILED', async () => {
    const first = versioned();
    const created = await first.exchange(new Create(first.S, {}), 409);
    const { S, exchange } = connect(items(1));
    const saved = await exchange(new Save(S, 1, {}), 409);
    expect([created.error.code, saved.error.code]).toEqual(['REQUEST_FAILED', 'REQUEST_FAILED']);
  });
});
