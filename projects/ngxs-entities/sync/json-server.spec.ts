import { HttpClient } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { firstValueFrom } from 'rxjs';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from '.';
import { httpStore, jsonServer } from './testing/servers';

const todo = (id: number) => ({ id, title: `Todo ${id}`, done: false, projectId: 1 + (id % 2) });

describe('sync against json-server', () => {
  let server: Awaited<ReturnType<typeof jsonServer>>;
  const onServer = (path: string) =>
    firstValueFrom(TestBed.inject(HttpClient).get<any[]>(server.origin + path));
  const connect = (path: string, held: any[] = []) =>
    httpStore(held, { url: server.origin + path });

  beforeAll(async () => {
    server = await jsonServer({
      projects: [{ id: 1 }, { id: 2 }],
      todos: [1, 2, 3, 4, 5].map(todo),
      drafts: [1, 2, 3, 4, 5].map(todo),
      files: ['a/b', 'a?b#c', '../todos/1', '%2e%2e', 'é ü'].map((id) => ({ id })),
    });
  });
  afterAll(() => server.close());

  it('fetches, creates, saves and destroys, and ends with what the server has', async () => {
    const { S, send, rows } = connect('/drafts');
    await send(new FetchAll(S));
    expect(rows()).toEqual([1, 2, 3, 4, 5].map(todo));

    const created = send(new Create(S, { title: 'New', done: false }));
    const temporary = rows()[5].id;
    const errors = await Promise.all([
      created,
      send(new Save(S, temporary, { done: true })),
      send(new Save(S, 1, { title: 'One' })),
      send(new Destroy(S, 2)),
    ]);
    expect(errors.filter(Boolean)).toEqual([]);
    expect(rows().map((row) => row.id)).toEqual([1, 3, 4, 5, 6]);
    expect(rows()[4]).toEqual({ id: 6, title: 'New', done: true });
    expect(rows()).toEqual(await onServer('/drafts'));
  });

  it("keeps a page's order and total, and refreshes the rows already held", async () => {
    const { S, send, rows, store, sync } = connect('/todos', [{ id: 2, title: 'Stale' }, todo(5)]);
    await send(new FetchPage(S, { index: 1, size: 2, query: { _sort: 'id', _order: 'desc' } }));
    expect(store.selectSnapshot(sync.page)).toEqual([todo(3), todo(2)]);
    expect(store.selectSnapshot(sync.total)).toBe(5);
    expect(rows()).toEqual([todo(2), todo(5), todo(3)]);
  });

  it('fills the URL from params', async () => {
    const { S, send, rows } = connect('/projects/{projectId}/todos');
    await send(new FetchAll(S, { params: { projectId: 1 } }));
    expect(rows()).toEqual([todo(2), todo(4)]);
  });

  it('reaches the entity whatever its id holds', async () => {
    const { S, send, rows } = connect('/files');
    for (const { id } of await onServer('/files')) await send(new FetchOne(S, id));
    expect(rows()).toEqual(await onServer('/files'));
    await send(new Destroy(S, '../todos/1'));
    expect([(await onServer('/files')).length, (await onServer('/todos')).length]).toEqual([4, 5]);
  });

  it('rolls back a save of a row that the server lacks, and lets a destroy of it pass', async () => {
    const { S, send, rows } = connect('/todos', [todo(9)]);
    expect(await send(new Save(S, 9, { done: true }))).toMatchObject({ status: 404, id: 9 });
    expect(rows()).toEqual([todo(9)]);
    expect(await send(new Destroy(S, 9))).toBeUndefined();
    expect(rows()).toEqual([]);
  });
});
