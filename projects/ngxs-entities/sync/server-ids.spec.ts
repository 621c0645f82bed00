import { z } from 'zod';
import {
  CreateOrReplace,
  IdStrategy,
  Move,
  Remove,
  SetActive,
  SetSelected,
  Update,
  Upsert,
} from 'ngxs-entities';
import { Create, Destroy, FetchAll, FetchOne, Save } from '.';
import { items, record, run } from '../testing/store';
import { manualStore } from './testing/manual-backend';

/** A store that holds `a`, and in which the create of `{ title: 'New' }` is under way. */
function creating(definition = {}, held = items('a')) {
  const synced = manualStore(held, {}, definition);
  const action = new Create(synced.S, { title: 'New' });
  const created = synced.start(action);
  return { ...synced, action, created, temporary: synced.model().ids.at(-1)! };
}

describe('server ids', () => {
  it.each(['EntityIdGenerator', 'UUIDGenerator', 'IncrementingIdGenerator'] as const)(
    'take the place of a temporary id that is never sent, with %s',
    (name) => {
      const { rows, calls, temporary, confirmed } = creating({ strategy: IdStrategy[name] });
      expect(rows()).toEqual([{ id: 'a' }, { id: temporary, title: 'New' }]);
      expect(confirmed()).toEqual(items('a'));
      expect(calls[0].args[0]).toStrictEqual({ title: 'New' });
      calls[0].reply({ id: 'b', title: 'New' });
      expect(rows()).toEqual([{ id: 'a' }, { id: 'b', title: 'New' }]);
    },
  );

  it('are followed by the position, the active id, the selection and queued edits', () => {
    const { S, store, start, calls, model, temporary, rows, link, push, sync, action } = creating();
    const ids = record(store, sync.createdId(action));
    run(
      store,
      new Move(S, temporary, 0),
      new SetActive(S, temporary),
      new SetSelected(S, [temporary, 'a']),
    );
    start(new Save(S, temporary, { ...rows()[0], n: 1 }));
    push(new Upsert(S, { id: 'z' }));
    expect(JSON.stringify(link.state.baseModel(link.model()))).not.toContain(temporary);
    expect(calls).toHaveLength(1);

    calls[0].reply({ id: 7, title: 'New' });
    expect(model()).toMatchObject({ ids: [7, 'a', 'z'], active: 7, entitySelection: [7, 'a'] });
    expect(link.state.baseModel(link.model()).ids).toEqual([7, 'a', 'z']);
    expect(rows()[0]).toEqual({ id: 7, title: 'New', n: 1 });
    expect(calls[1].args.slice(0, 2)).toStrictEqual([7, { title: 'New', n: 1 }]);
    expect(ids).toEqual([temporary, 7]);
  });

  it('keep the order of creates that are answered out of order', () => {
    const { S, start, calls, model, link } = creating();
    start(new Create(S, { title: 'Second' }));
    calls[1].reply({ id: 'second' });
    calls[0].reply({ id: 'first' });
    expect([model().ids, link.state.baseModel(link.model()).ids]).toEqual(
      Array(2).fill(['a', 'first', 'second']),
    );
  });

  it('are reached through the temporary id after they have arrived', () => {
    const { S, start, calls, temporary, status, rows } = creating();
    expect(start(new FetchOne(S, temporary)).error.code).toBe('NO_SUCH_ENTITY');
    calls[0].reply({ id: 'b' });
    start(new Save(S, temporary, { id: temporary, n: 1 }));
    expect([rows()[1], status(temporary)]).toEqual([{ id: 'b', title: 'New', n: 1 }, 'pending']);
    calls[1].reply();
    start(new Destroy(S, temporary));
    expect(calls.slice(1).map((call) => call.args.slice(0, -1))).toEqual([['b', { n: 1 }], ['b']]);
  });

  it('fail the edits queued behind a create that fails, and any that come later', () => {
    const { S, start, calls, temporary, rows, created, store, model } = creating();
    run(store, new SetActive(S, temporary));
    const queued = [new Save(S, temporary, { n: 1 }), new Destroy(S, temporary)].map(start);
    calls[0].fail();
    expect([rows(), model().active]).toEqual([items('a'), undefined]);
    expect(queued.map(({ error }) => [error.code, error.cause])).toEqual(
      Array(2).fill(['CREATE_FAILED', created.error]),
    );
    expect(start(new Save(S, temporary, { n: 2 })).error.code).toBe('NO_SUCH_ENTITY');
    expect(calls).toHaveLength(1);
  });

  it('do not bring back a row that was destroyed before its create was answered', () => {
    const { S, start, calls, temporary, rows } = creating();
    start(new Destroy(S, temporary));
    calls[0].reply({ id: 'b' });
    expect([rows(), calls[1].args[0]]).toEqual([items('a'), 'b']);
    calls[1].fail();
    expect(rows()[1]).toEqual({ id: 'b', title: 'New' });
  });

  it.each(['push', 'fetch'])(
    'leave one row at all times when a %s comes before the reply',
    (way) => {
      const { S, start, push, calls, store, rows } = creating();
      const sizes = record(store, S.size);
      const entity = { id: 'b', title: 'New', n: 2 };
      if (way === 'push') push(new Upsert(S, entity));
      else {
        start(new FetchAll(S));
        calls[1].reply([{ id: 'a' }, entity]);
      }
      calls[0].reply({ ...entity, n: 1 });
      expect(sizes).toEqual([2]);
      expect(rows()).toEqual([{ id: 'a' }, entity]);
    },
  );

  it("join a pushed row that did not look like the create, and both rows' edits", () => {
    const { S, start, push, calls, rows, temporary, store, model } = creating();
    push(new Upsert(S, { id: 'b', title: 'NEW' }));
    run(store, new SetSelected(S, ['b', temporary]));
    start(new Save(S, 'b', { x: 1 }));
    start(new Save(S, temporary, { y: 1 }));
    calls[0].reply({ id: 'b', title: 'NEW' });
    expect(rows()).toEqual([{ id: 'a' }, { id: 'b', title: 'NEW', x: 1, y: 1 }]);
    expect(model().entitySelection).toEqual(['b']);
    expect(calls).toHaveLength(2);
    calls[1].reply();
    expect(calls[2].args.slice(0, 2)).toEqual(['b', { y: 1 }]);
  });

  it("show someone else's row of the same content once the create is answered", () => {
    const { S, push, calls, model } = creating();
    push(new Upsert(S, { id: 'theirs', title: 'New' }));
    calls[0].reply({ id: 'ours' });
    expect(model().ids).toEqual(['a', 'theirs', 'ours']);
  });

  it('do not revive a row that was pushed and removed before the reply', () => {
    const { S, push, calls, rows } = creating();
    push(new Upsert(S, { id: 'b', title: 'New' }));
    push(new Remove(S, 'b'));
    calls[0].reply({ id: 'b' });
    expect(rows()).toEqual(items('a'));
  });

  it("replace an entity's own id, which is sent, if the server gives another", () => {
    const { S, start, calls, rows } = manualStore();
    start(new Create(S, { id: 'mine', n: 0 }));
    start(new Save(S, 'mine', { id: 'mine', n: 1 }));
    expect(calls[0].args[0]).toEqual({ id: 'mine', n: 0 });
    calls[0].reply({ id: 'theirs', n: 0 });
    expect(rows()).toEqual([{ id: 'theirs', n: 1 }]);
    expect(calls[1].args.slice(0, 2)).toEqual(['theirs', { id: 'theirs', n: 1 }]);
  });

  it('leave the proposed id to the entity that has meanwhile taken it', () => {
    const { S, start, push, calls, rows } = manualStore();
    start(new Create(S, { id: 'x', by: 'us' }));
    start(new Save(S, 'x', { n: 1 }));
    push(new Upsert(S, { id: 'x', by: 'them' }));
    calls[0].reply({ id: 'y' });
    expect(rows()).toEqual([
      { id: 'x', by: 'them' },
      { id: 'y', by: 'us', n: 1 },
    ]);
  });

  it('need no reply body for an entity that has its own id, but do for one that has not', () => {
    const { S, start, calls, confirmed, created, rows } = creating();
    start(new Create(S, { id: 'mine' }));
    calls.forEach((call) => call.reply());
    expect(created.error.code).toBe('INVALID_REPLY');
    expect([rows(), confirmed()]).toEqual(Array(2).fill(items('a', 'mine')));
  });

  it.each([
    ['the ids held', undefined, items(1), 'number', 2],
    ['a schema of positive numbers', z.number().positive(), [], 'number', 2],
    ['a schema that coerces', z.coerce.number(), [], 'string', 2],
    ['a schema of UUIDs', z.uuid(), [], 'string', '3f2c1f0e-8a53-4c1e-9d0b-6f1f6a7c2b11'],
  ])('stand in for a temporary id whose type follows %s', (_, id, held, type, serverId) => {
    const schema = id && z.object({ id, title: z.string() });
    const { S, start, calls, temporary, rows } = creating({ schema }, held);
    expect(typeof temporary).toBe(type);
    start(new Save(S, temporary, { title: 'Newer' }));
    expect(rows().at(-1)).toEqual({ id: temporary, title: 'Newer' });
    calls[0].reply({ id: serverId, title: 'New' });
    expect(rows().at(-1)).toEqual({ id: serverId, title: 'Newer' });
  });

  it.each([
    ['a dotted path', 'meta.key', { meta: { key: 'k' } }],
    ['a function', (entity: any) => entity.meta.key, { meta: { key: 'k' } }],
  ])('work where the id is %s', (_, idKey, reply) => {
    const { S, start, calls, temporary, model } = creating({ idKey }, []);
    start(new Save(S, temporary, { n: 1 }));
    calls[0].reply(reply);
    expect(calls.map((call) => call.args.slice(0, -1))).toEqual([
      [{ title: 'New' }],
      ['k', { n: 1 }],
    ]);
    expect(model().entities).toEqual({ k: { title: 'New', n: 1, ...reply } });
  });

  it('evict past maxSize only when the create is confirmed', () => {
    const { S, start, calls, model } = creating({ maxSize: 2 }, items('a', 'b'));
    calls[0].fail();
    expect(model().ids).toEqual(['a', 'b']);
    start(new Create(S, {}));
    calls[1].reply({ id: 'c' });
    expect(model().ids).toEqual(['b', 'c']);
  });

  it('replace a temporary id that an old snapshot or a stale form brings back', () => {
    const { S, store, calls, temporary, rows, confirmed } = creating();
    const earlier = store.snapshot();
    calls[0].reply({ id: 'b', n: 1 });
    store.reset(earlier);
    expect(rows()).toEqual([{ id: 'a' }, { id: 'b', title: 'New' }]);
    run(store, new CreateOrReplace(S, { id: temporary, title: 'Form' }));
    expect(confirmed()).toEqual([{ id: 'a' }, { id: 'b', title: 'Form' }]);
  });

  it('keep a local change to the unconfirmed row', () => {
    const { S, store, calls, temporary, rows } = creating();
    run(store, new Update(S, temporary, { open: true }));
    calls[0].reply({ id: 'b', title: 'New' });
    expect(rows()[1]).toEqual({ id: 'b', title: 'New', open: true });
  });
});
