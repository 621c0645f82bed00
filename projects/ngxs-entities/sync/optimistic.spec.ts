import { Injectable } from '@angular/core';
import { State } from '@ngxs/store';
import { of } from 'rxjs';
import { z } from 'zod';
import {
  Batch,
  deepMerge,
  defaultEntityState,
  EntityState,
  GoToPage,
  IdStrategy,
  Remove,
  SetActive,
  SetSelected,
  Update,
  Upsert,
} from 'ngxs-entities';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from '.';
import { items, manyItems, record, run } from '../testing/store';
import { manualStore, syncedStore } from './testing/manual-backend';

const row = { id: 'a', x: 0, y: 0, z: 0 };

describe('optimistic writes', () => {
  it('takes back only y when the edits of x, y and z are pending and y fails', () => {
    const { S, start, calls, rows, confirmed, status, store, sync } = manualStore([row]);
    const ends = [{ x: 1 }, { y: 1 }, { z: 1 }].map((changes) => start(new Save(S, 'a', changes)));
    expect(rows()).toStrictEqual([{ id: 'a', x: 1, y: 1, z: 1 }]);
    expect(confirmed()).toEqual([row]);

    calls[0].reply({ ...row, x: 1 });
    calls[1].fail();
    expect(rows()).toEqual([{ id: 'a', x: 1, y: 0, z: 1 }]);
    expect(status('a')).toBe('pending');
    calls[2].reply({ ...row, x: 1, z: 1 });
    expect(confirmed()).toEqual([{ id: 'a', x: 1, y: 0, z: 1 }]);
    expect(ends.map((end) => end.state)).toEqual(['done', 'failed', 'done']);
    expect(status('a')).toBe('failed');
    expect(store.selectSnapshot(sync.errorOf('a'))).toBe(ends[1].error);
  });

  it('sends the writes of one entity in turn, and those of others at once', () => {
    const { S, start, calls } = manualStore(items('a', 'b'));
    [new Save(S, 'a', { n: 1 }), new Destroy(S, 'a'), new Save(S, 'b', { n: 2 })].forEach(start);
    const sent = () => calls.map((call) => `${call.operation} ${call.args[0]}`);
    expect(sent()).toEqual(['save a', 'save b']);
    calls[0].reply();
    expect(sent()).toEqual(['save a', 'save b', 'destroy a']);
  });

  it('gives back the very same entity on a rollback, and keeps the shown one on success', () => {
    const held = { id: 'a', tags: ['t'], n: 0 };
    const { S, start, calls, rows } = manualStore([held]);
    start(new Save(S, 'a', { n: 1 }));
    calls[0].fail();
    expect(rows()[0]).toBe(held);
    start(new Save(S, 'a', { n: 2 }));
    const shown = rows();
    calls[1].reply({ id: 'a', tags: ['t'], n: 2 });
    expect(rows()).toBe(shown);
  });

  it('reports each status once, and clears a failure with the next write', () => {
    const { S, start, calls, store, sync, model } = manualStore([row]);
    const statuses = record(store, sync.status('a'));
    const pending = record(store, sync.pendingIds);
    const failed = start(new Save(S, 'a', { x: 1 }));
    calls[0].fail();
    expect(model().error).toBe(failed.error);
    start(new Save(S, 'a', { x: 1 }));
    expect(model().error).toBeUndefined();
    calls[1].reply();
    expect(statuses).toEqual(['synced', 'pending', 'failed', 'pending', 'synced']);
    expect(pending).toEqual([[], ['a'], [], ['a'], []]);
  });

  it('tells other features of a confirmation that changes nothing on show', () => {
    const { S, start, calls, link, confirmed } = manualStore([row]);
    const seen: unknown[] = [];
    start(new Save(S, 'a', { x: 1 }));
    link.changes$.subscribe(({ origin }) => seen.push([origin?.kind, confirmed()[0].x]));
    calls[0].reply();
    expect(seen).toEqual([['server', 1]]);
  });

  it.each([
    [0, 1, 2],
    [2, 1, 0],
    [1, 0, 2],
    [0, 2, 1],
  ])('puts destroyed neighbours back in order when they fail as %i, %i, %i', (...order) => {
    const { S, start, calls, model } = manualStore(items(...'abcde'));
    for (const id of 'bcd') start(new Destroy(S, id));
    expect(model().ids).toEqual(['a', 'e']);
    for (const at of order) calls[at].fail();
    expect(model().ids).toEqual([...'abcde']);
  });

  it('gives a row that comes back its active mark, its selection and its page', () => {
    const { S, start, calls, model, store } = manualStore(manyItems(11));
    const selection = ['row-2', 'row-10', 'row-1'];
    run(
      store,
      new SetActive(S, 'row-10'),
      new SetSelected(S, selection),
      new GoToPage(S, { page: 1 }),
    );
    start(new Destroy(S, 'row-10'));
    expect(model()).toMatchObject({
      active: undefined,
      entitySelection: ['row-2', 'row-1'],
      pageIndex: 0,
    });
    calls[0].fail();
    expect(model()).toMatchObject({ active: 'row-10', entitySelection: selection, pageIndex: 1 });

    start(new Destroy(S, 'row-10'));
    run(store, new SetActive(S, 'row-3'));
    calls[1].fail();
    expect(model().active).toBe('row-3');
  });

  it("replays through the state's onUpdate, so nested fields roll back alone", () => {
    @State({ name: 'items', defaults: defaultEntityState() })
    @Injectable()
    class Deep extends EntityState<any> {
      constructor() {
        super(Deep, 'id', IdStrategy.EntityIdGenerator);
      }
      override onUpdate = deepMerge;
    }
    const { S, start, calls, rows, store } = manualStore([], {}, { state: Deep });
    run(store, new Upsert(S, { id: 'a', at: { x: 0, y: 0, z: 0 } }));
    start(new Save(S, 'a', { at: { x: 1 } }));
    start(new Save(S, 'a', { at: { y: 1 } }));
    run(store, new Update(S, 'a', { at: { z: 1 } }));
    calls[0].fail();
    expect(rows()).toEqual([{ id: 'a', at: { x: 0, y: 1, z: 1 } }]);
  });

  it('refuses a bad write before anything is shown or sent', () => {
    const schema = z.object({ id: z.string(), n: z.number() });
    const { S, start, calls, model } = manualStore([{ id: 'a', n: 0 }], {}, { schema });
    const before = model();
    const codes = [
      new Save(S, 'a', { n: 'one' }),
      new Save(S, 'a', { id: 'b' }),
      new Save(S, 'a', null as any),
      new Destroy(S, undefined as any),
      new Create(S, { n: 'one' }),
      new Create(S, { id: 'a', n: 1 }),
      new Create(S, []),
      new FetchPage(S, { index: -1, size: 5 }),
      new Batch(S, [new Save(S, 'a', { n: 1 })]),
    ].map((action) => start(action).error.code);
    expect(codes).toEqual([
      'VALIDATION_FAILED',
      'INVALID_ARGUMENT',
      'INVALID_ENTITY',
      'INVALID_ID',
      'VALIDATION_FAILED',
      'DUPLICATE_ID',
      'INVALID_ENTITY',
      'INVALID_ARGUMENT',
      'FOREIGN_ACTION',
    ]);
    expect(model()).toBe(before);
    expect(calls).toEqual([]);
  });

  it('sends the changes as they were when dispatched', () => {
    const { S, start, calls } = manualStore([row]);
    const form = { x: 1 };
    start(new Save(S, 'a', form));
    form.x = 2;
    start(new Save(S, 'a', form));
    form.x = 3;
    calls[0].reply();
    expect(calls.map((call) => call.args[1])).toEqual([{ x: 1 }, { x: 2 }]);
  });

  it('shows nothing before the reply with optimistic: false', () => {
    const { S, start, calls, rows, status } = manualStore(items('a', 'b'), { optimistic: false });
    [new Save(S, 'a', { n: 1 }), new Destroy(S, 'b'), new Create(S, { n: 2 })].forEach(start);
    expect([rows(), status('a')]).toEqual([items('a', 'b'), 'pending']);
    calls[0].reply();
    calls[1].reply();
    calls[2].reply({ id: 'c', n: 2 });
    expect(rows()).toEqual([
      { id: 'a', n: 1 },
      { id: 'c', n: 2 },
    ]);
  });

  it('keeps the order when a subscriber writes in answer to a reply', () => {
    const { S, start, calls, store, sync, rows } = manualStore([row]);
    store.select(sync.status('a')).subscribe((status) => {
      if (status === 'failed') start(new Save(S, 'a', { x: 2 }));
    });
    start(new Save(S, 'a', { x: 1 }));
    calls[0].fail();
    expect(calls.map((call) => call.args[1])).toEqual([{ x: 1 }, { x: 2 }]);
    expect(rows()[0].x).toBe(2);
  });

  it('works with a backend that answers at once', () => {
    const backend = {
      fetchAll: () => of([row]),
      create: () => of({ id: 'b' }),
      save: () => of(null),
    };
    const { S, store, confirmed, model } = syncedStore([], { backend });
    run(store, new FetchAll(S), new Create(S, { x: 5 }), new Save(S, 'b', { y: 6 }));
    expect(confirmed()).toEqual([row, { id: 'b', x: 5, y: 6 }]);
    expect(model().loading).toBe(false);
  });
});

describe('pushes', () => {
  it('land at once underneath pending edits, and show when those fail', () => {
    const { S, start, push, calls, rows } = manualStore([row, { id: 'b' }]);
    start(new Save(S, 'a', { x: 1 }));
    start(new Destroy(S, 'b'));
    push(new Batch(S, [new Update(S, 'a', { x: 7, y: 7 }), new Update(S, 'b', { x: 8 })]));
    expect(rows()).toEqual([{ ...row, x: 1, y: 7 }]);
    calls.forEach((call) => call.fail());
    expect(rows()).toEqual([
      { ...row, x: 7, y: 7 },
      { id: 'b', x: 8 },
    ]);
  });

  it('are not undone by the late reply to an earlier save', () => {
    const { S, start, push, calls, rows } = manualStore([row]);
    start(new Save(S, 'a', { x: 1 }));
    push(new Update(S, 'a', { x: 1 }));
    push(new Update(S, 'a', { x: 2, y: 2 }));
    calls[0].reply({ ...row, x: 1, z: 9 });
    expect(rows()).toEqual([{ id: 'a', x: 2, y: 2, z: 9 }]);
  });

  it('yield to the reply for the field that was saved after them', () => {
    const { S, start, push, calls, rows } = manualStore([row]);
    start(new Save(S, 'a', { x: 0 }));
    push(new Update(S, 'a', { x: 7 }));
    calls[0].reply(row);
    expect(rows()).toEqual([row]);
  });

  it('hide an edit that no longer passes the schema, until the server answers', () => {
    const schema = z
      .object({ id: z.string(), x: z.number(), y: z.number() })
      .refine(({ x, y }) => x + y < 2);
    const { S, start, push, calls, rows } = manualStore([{ id: 'a', x: 0, y: 0 }], {}, { schema });
    start(new Save(S, 'a', { x: 1 }));
    push(new Update(S, 'a', { y: 1 }));
    expect(rows()).toEqual([{ id: 'a', x: 0, y: 1 }]);
    calls[0].reply({ id: 'a', x: 1, y: -1 });
    expect(rows()).toEqual([{ id: 'a', x: 1, y: -1 }]);
  });

  it('remove a row for good, whatever becomes of its pending edits', () => {
    const { S, start, push, calls, rows } = manualStore([row, { id: 'b' }]);
    start(new Save(S, 'a', { x: 1 }));
    start(new Destroy(S, 'b'));
    push(new Remove(S, ['a', 'b']));
    calls[0].reply({ ...row, x: 1 });
    calls[1].fail();
    expect(rows()).toEqual([]);
  });
});

describe('a slow fetch that began before a write', () => {
  it.each(['pending', 'confirmed'])('leaves edits, creates and destroys that are %s', (stage) => {
    const { S, start, calls, rows } = manualStore([row, { id: 'b' }]);
    start(new FetchAll(S));
    [new Save(S, 'a', { x: 1 }), new Destroy(S, 'b'), new Create(S, { x: 3 })].forEach(start);
    const confirm = () =>
      [undefined, undefined, { id: 'c', x: 3 }].forEach((reply, at) => calls[at + 1].reply(reply));
    if (stage === 'confirmed') confirm();
    calls[0].reply([{ ...row, y: 5 }, { id: 'b' }]);
    expect(rows()).toMatchObject([{ ...row, x: 1, y: 5 }, { x: 3 }]);
    if (stage === 'pending') confirm();
    expect(rows()).toEqual([
      { ...row, x: 1, y: 5 },
      { id: 'c', x: 3 },
    ]);
  });

  it('leaves an edit that set a field to the value already held', () => {
    const { S, start, calls, rows } = manualStore([row]);
    start(new FetchOne(S, 'a'));
    start(new Save(S, 'a', { x: 0 }));
    calls[1].reply();
    calls[0].reply({ ...row, x: 9 });
    expect(rows()).toEqual([row]);
  });

  it('completes a row that a push has added in part', () => {
    const { S, start, push, calls, rows } = manualStore();
    start(new FetchAll(S));
    push(new Upsert(S, { id: 'a', x: 1 }));
    calls[0].reply([row]);
    expect(rows()).toEqual([{ ...row, x: 1 }]);
  });

  it('yields to pushes that changed nothing when they came', () => {
    const { S, start, push, calls, rows } = manualStore([row]);
    start(new FetchAll(S));
    push(new Batch(S, [new Update(S, 'a', { x: 0 }), new Remove(S, 'b')]));
    calls[0].reply([{ ...row, x: 9, y: 9 }, { id: 'b' }]);
    expect(rows()).toEqual([{ ...row, y: 9 }]);
  });

  it('yields to a later fetch, and outranks what storage has restored meanwhile', () => {
    const { S, start, link, calls, rows } = manualStore();
    start(new FetchAll(S));
    const stamp = { time: 1, tab: 0 };
    const stamps = { seen: stamp, values: { at: stamp } };
    link.commit({ kind: 'storage' }, (edit) => {
      edit.receive({ id: 'b', entity: { id: 'b', x: 0 }, position: [0], stamps });
      edit.receive({ id: 'c', entity: { id: 'c' }, position: [1], stamps });
    });
    start(new FetchOne(S, 'a'));
    calls[1].reply({ ...row, x: 2 });
    calls[0].reply([row, { id: 'b', x: 1 }]);
    expect(rows()).toEqual([
      { ...row, x: 2 },
      { id: 'b', x: 1 },
    ]);
  });
});
