import { signal } from '@angular/core';
import { Add, deepMerge, Remove, WipeEntities } from 'ngxs-entities';
import { items, run } from '../testing/store';
import { listStore } from './testing/list-store';

describe("the facade's writes", () => {
  it('give the visible id at once, and the real one when the server has answered', async () => {
    const { facade, last, rows } = listStore(items(1));
    const { id, done } = facade.create({ n: 1 });
    const status = facade.status(id);
    expect([rows()[1].id, status(), facade.pendingIds()]).toEqual([id, 'pending', [id]]);
    const saved = facade.save(id, { n: 2 });
    last().reply({ id: 7, n: 1 });
    expect([await done, status(), facade.pendingIds()]).toEqual([7, 'pending', [7]]);
    last().reply();
    await saved;
    expect([status(), facade.pendingIds()]).toEqual(['synced', []]);
    const destroyed = facade.destroy(id);
    last().reply();
    await destroyed;
    expect(rows()).toEqual(items(1));
  });

  it("tell a refusal by the promise, the row's status and error, and the failures", async () => {
    const { facade, last } = listStore(items(1, 2));
    const id = signal(1);
    const [status, error] = [facade.status(id), facade.errorOf(id)];
    const saved = facade.save(1, { n: -1 }, { params: { shop: 'a' } });
    last().fail({ status: 422, error: { n: 'Too low' } });
    await expect(saved).rejects.toBe(error());
    expect([status(), error()?.status, error()?.body]).toEqual(['failed', 422, { n: 'Too low' }]);
    expect(facade.failures()).toEqual([
      {
        state: 'items',
        operation: 'save',
        id: 1,
        changes: { n: -1 },
        params: { shop: 'a' },
        error: error(),
      },
    ]);
    id.set(2);
    expect([status(), error()]).toEqual(['synced', undefined]);
  });

  it('need no handler for a refusal that is recorded, and do for one that is not', async () => {
    const { facade, calls, store } = listStore(items(1, 2, 3));
    // Jest hides unhandled rejections from a spec, so this looks at which promises get a handler.
    const caught = jest.spyOn(Promise.prototype, 'catch');
    const recorded = [facade.create({ n: 1 }).done, facade.save(1, { n: 1 }), facade.destroy(2)];
    calls.forEach((call) => call.fail());
    const bad = facade.save(1, { id: 9 });
    const wiped = facade.destroy(3);
    store.dispatch(new WipeEntities());
    await Promise.resolve();
    const handled = [...recorded, wiped, bad].map((done) => caught.mock.contexts.includes(done));
    caught.mockRestore();
    await expect(bad).rejects.toMatchObject({ code: 'INVALID_ARGUMENT' });
    await expect(wiped).rejects.toMatchObject({ code: 'WIPED' });
    expect(handled).toEqual([true, true, true, true, false]);
    expect(facade.failures()).toEqual([]);
  });

  it.each([
    [undefined, 'string'],
    ['number', 'number'],
  ])('give the first row of a state with idType %s a temporary id that is a %s', (idType, type) => {
    const { facade } = listStore([], { idType });
    expect(typeof facade.create({}).id).toBe(type);
  });
});

describe('a failure', () => {
  it('is sent again by retry, once, with the saves that waited behind a create', async () => {
    const { facade, calls } = listStore(items(1, 2));
    void facade.save(facade.create({ n: 1 }).id, { title: 'a' });
    void facade.save(1, { n: 1 }, { params: { shop: 'a' } });
    void facade.destroy(2);
    calls.splice(0).forEach((call) => call.fail());
    const failures = facade.failures();
    failures.forEach((failure) => void facade.retry(failure));
    await expect(facade.retry(failures[0])).rejects.toThrow(/no longer among the failures/);
    expect(facade.failures()).toEqual([]);
    expect(calls).toMatchObject([
      { operation: 'create', args: [{ n: 1, title: 'a' }, {}] },
      { operation: 'save', args: [1, { n: 1 }, { params: { shop: 'a' } }] },
      { operation: 'destroy', args: [2, {}] },
    ]);
    calls[0].fail();
    expect(facade.failures()).toMatchObject([{ operation: 'create' }]);
  });

  it('merges the nested fields of those saves as the state does', () => {
    const { S, facade, last } = listStore();
    S.prototype.onUpdate = deepMerge;
    void facade.save(facade.create({ size: { width: 1, height: 1 } }).id, { size: { height: 2 } });
    last().fail();
    expect(facade.failures()[0].changes).toEqual({ size: { width: 1, height: 2 } });
  });

  it('stays if its retry cannot be queued', async () => {
    const { S, store, facade, last } = listStore();
    facade.create({ id: 1, n: 1 });
    last().fail();
    run(store, new Add(S, { id: 1 }));
    await expect(facade.retry(facade.failures()[0])).rejects.toThrow();
    run(store, new Remove(S, 1));
    void facade.retry(facade.failures()[0]);
    expect(last()).toMatchObject({ open: true, args: [{ id: 1, n: 1 }, {}] });
  });

  it('goes, with its error, when it is dismissed', () => {
    const { facade, calls, model } = listStore(items(1, 2));
    for (const id of [1, 2]) void facade.save(id, { n: 1 });
    calls.forEach((call) => call.fail());
    facade.dismiss(facade.failures()[0]);
    expect([facade.failures().length, facade.status(1)(), facade.status(2)()]).toEqual([
      1,
      'synced',
      'failed',
    ]);
    facade.dismiss(facade.failures()[0]);
    expect([facade.failures(), model().error]).toEqual([[], undefined]);
  });

  it('stays until all its fields are entered anew', () => {
    const { facade, last } = listStore(items(1));
    void facade.save(1, { address: { city: 'a' } });
    last().fail();
    void facade.save(1, { address: { street: 'b' } });
    expect(facade.failures()).toHaveLength(1);
    void facade.save(1, { address: { city: 'c' } });
    expect(facade.failures()).toEqual([]);
  });
});
