import { TestBed } from '@angular/core/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { FetchAll, FetchPage } from '.';
import { shapedServer, shapes } from './testing/api-shapes';
import { httpStore, jsonServer, quiet, withFacade } from './testing/servers';

/** The options under a heading of docs/sync.md, as they are written there. */
function optionsUnder(heading: string) {
  const page = readFileSync(join(__dirname, '../../../docs/sync.md'), 'utf8');
  const code = page.split(`\n### ${heading}\n`)[1].split(/```(?:ts)?/)[1];
  const example: any = {};
  const script = ts.transpile(code, {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
  });
  new Function('exports', 'require', script)(example, () => ({
    withEntitySync: (_: unknown, options: unknown) => options,
  }));
  return example.todoSync;
}

const todo = (n: number) => ({ id: `${n}`, title: `Todo ${n}`, done: n % 4 === 0 });
const todos = [1, 2, 3, 4, 5, 6, 7].map(todo);

interface Api {
  name: string;
  heading: string;
  start(): Promise<{ origin: string; close(): Promise<unknown> }>;
  /** What the server's pages are addressed by, and so what it can tell. */
  pages: 'counted' | 'numbered' | 'cursor';
  refusal?: [number, unknown];
}

const real = (heading: string, launcher: string): Api => ({
  name: heading,
  heading,
  pages: 'counted',
  start: () => jsonServer({ todos }, launcher),
});
const shaped = (heading: string, shape: keyof typeof shapes, pages: Api['pages'] = 'counted') => ({
  name: `${heading} (${pages})`,
  heading,
  pages,
  refusal: shapes[shape].refusal,
  start: () => shapedServer(shapes[shape], todos),
});

describe.each<Api>([
  real('json-server 0.17', 'json-server.cjs'),
  real('json-server 1.x', 'json-server-1.mjs'),
  shaped('Spring Data', 'spring'),
  shaped('Spring Data REST', 'springRest'),
  shaped('Django REST framework', 'django'),
  shaped('Django REST framework', 'djangoCursor', 'cursor'),
  shaped('Laravel', 'laravel'),
  shaped('Laravel', 'laravelSimple', 'numbered'),
  shaped('Laravel', 'laravelCursor', 'cursor'),
  shaped('JSON:API', 'jsonApi'),
])("the docs' options for $name", ({ heading, start, pages, refusal }) => {
  let server: Awaited<ReturnType<Api['start']>>;
  beforeAll(async () => (server = await start()));
  afterAll(() => (TestBed.resetTestingModule(), server.close()));

  function connect(more = {}, held: any[] = []) {
    const { url, ...options } = optionsUnder(heading);
    // json-server has no prefix of its own.
    const path = refusal ? url : url.replace('/api', '');
    return httpStore(held, { ...options, url: server.origin + path, retry: false, ...more });
  }

  it('list a page with its total, and read one row', async () => {
    const index = pages === 'cursor' ? 0 : 1;
    const [page, one, missing] = withFacade(connect().S, (sync) => [
      sync.list(() => ({ page: { index, size: 2 } })),
      sync.one('7'),
      sync.one('99'),
    ]) as any[];
    await quiet();
    expect(page.value()).toEqual(todos.slice(index * 2, index * 2 + 2));
    expect(page.total()).toBe(pages === 'counted' ? 7 : undefined);
    expect([one.value(), missing.value(), missing.error().status]).toEqual([
      todo(7),
      undefined,
      404,
    ]);
  });

  it('scroll through a filtered list to its end', async () => {
    const feed = withFacade(connect().S, (sync) =>
      sync.infinite(() => ({ query: { done: false }, size: 2 })),
    );
    const lengths = [];
    do {
      await quiet();
      lengths.push(feed.ids().length);
    } while (lengths.length < 5 && feed.loadMore());
    expect([lengths, feed.error(), feed.total()]).toEqual([[2, 4, 6], undefined, 6]);
    expect(feed.value()).toEqual(todos.filter(({ done }) => !done));
  });

  it('fetch every page, and an empty list', async () => {
    const { S, send, rows } = connect({ allPages: true });
    expect([await send(new FetchAll(S)), rows()]).toEqual([undefined, todos]);
    const query = refusal ? { done: 'never' } : { title: 'None' };
    expect([await send(new FetchAll(S, { query })), rows()]).toEqual([undefined, []]);
  });

  it("roll back a refused save, and give the server's reason", async () => {
    const id = refusal ? '1' : '99';
    const held = { ...todo(1), id };
    const { S, rows } = connect({}, [held]);
    const sync = withFacade(S, (facade) => facade);
    await expect(sync.save(id, { title: '' })).rejects.toMatchObject({ code: 'REQUEST_FAILED' });
    const { status, body } = sync.errorOf(id)()!;
    expect([status, body]).toEqual(refusal ?? [404, expect.anything()]);
    expect(rows()).toEqual([held]);
  });

  if (heading === 'json-server 1.x')
    it('are asked for by name when they are left out', async () => {
      const { S, send } = connect({ pageQuery: undefined });
      await send(new FetchPage(S, { index: 0, size: 2 }));
      expect((await send(new FetchPage(S, { index: 1, size: 2 }))).message).toContain('pageQuery');
    });

  it('create, save and destroy, and the list follows', async () => {
    const sync = withFacade(connect().S, (facade) => facade);
    const list = sync.list(() => ({ page: { index: 0, size: 20 } }));
    await quiet();
    const created = sync.create({ title: 'New', done: false });
    const [id] = await Promise.all([
      created.done,
      sync.save(created.id, { done: true }),
      sync.save('1', { title: 'One' }),
      sync.destroy('2'),
    ]);
    await quiet();
    const expected = [
      { ...todo(1), title: 'One' },
      ...todos.slice(2),
      { id, title: 'New', done: true },
    ];
    expect(list.value()).toEqual(expected);

    const afresh = connect({ allPages: true });
    await afresh.send(new FetchAll(afresh.S));
    expect(afresh.rows()).toEqual(expected);
  });
});
