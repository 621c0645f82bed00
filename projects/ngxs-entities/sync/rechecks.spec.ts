import { FetchAll, Save } from '.';
import { manualStore } from './testing/manual-backend';
import { quiet, useHeldServer } from './testing/servers';

const titled = (title: string) => ({ id: 1, title });

describe('a read that begins during a Save, and is answered after it', () => {
  function overlap(held: object[], read: string) {
    const synced = manualStore(held);
    const { S, start, calls } = synced;
    start(new Save(S, 1, { title: 'saved' }));
    start(new FetchAll(S));
    calls[0].reply(titled('saved'));
    calls[1].reply([titled(read)]);
    return synced;
  }

  it.each(['former', 'saved'])('needs no other if it has the %s value', (read) => {
    const { calls, rows } = overlap([titled('former')], read);
    expect([calls.length, rows()]).toEqual([2, [titled('saved')]]);
  });

  it.each([
    ['holds', [titled('former')]],
    ['has yet to load', []],
  ])("has a row that the state %s read again if it has somebody else's value", (_how, held) => {
    const { calls, rows } = overlap(held, 'other');
    expect([calls.length, calls[2].operation]).toEqual([3, 'fetchOne']);
    calls[2].reply(titled('other'));
    expect(rows()).toEqual([titled('other')]);
  });
});

it('does not read a row again for a read that began before its Save', () => {
  const { S, start, calls, rows } = manualStore([titled('former')]);
  start(new FetchAll(S));
  start(new Save(S, 1, { title: 'saved' }));
  calls[1].reply(titled('saved'));
  calls[0].reply([titled('other')]);
  expect([calls.length, rows()]).toEqual([2, [titled('saved')]]);
});

describe('a 404 for a row that is read again', () => {
  const connect = useHeldServer();

  async function afterConflict(held: object[]) {
    const synced = connect(held, { version: 'v' });
    await synced.exchange(new Save(synced.S, 1, { title: 'refused' }), 409);
    expect((await synced.answer(404)).line).toBe('GET /items/1');
    return synced;
  }

  it.each([
    ['removes it if another row is found', 200, [2]],
    ['leaves it if the API has no route for one row', 404, [1, 2]],
  ])('%s', async (_what, status, ids) => {
    const { answer, model } = await afterConflict([{ id: 1 }, { id: 2 }]);
    expect((await answer(status, { id: 2 })).line).toBe('GET /items/2');
    await quiet();
    expect(model()).toMatchObject({ ids, loading: false, error: { code: 'CONFLICT' } });
  });

  it('leaves it if there is no other row to ask for', async () => {
    const { server, model } = await afterConflict([{ id: 1 }]);
    await quiet();
    expect([server.seen.length, model().ids]).toEqual([2, [1]]);
  });
});
