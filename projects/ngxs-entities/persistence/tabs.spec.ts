import fc from 'fast-check';
import { z } from 'zod';
import {
  Add,
  CreateOrReplace,
  Move,
  Remove,
  SetActive,
  SetAll,
  SetPageSize,
  SetSelected,
  Update,
} from 'ngxs-entities';
import { items, manyItems, run } from '../testing/store';
import { dump, eventually, loadedTab, newProfile, useBrowserStorage } from './testing/browser';

useBrowserStorage();

const turn = () => new Promise((resolve) => setTimeout(resolve));

describe('tabs', () => {
  it('share entities, without an echo, and keep active id, selection and page apart', async () => {
    const [one, two] = [await loadedTab(), await loadedTab()];
    const { S } = one;
    await one.save(
      new Add(S, items(...'ab')),
      new SetActive(S, 'a'),
      new SetSelected(S, 'b'),
      new SetPageSize(S, 1),
    );
    await eventually(() => expect(two.rows()).toEqual(items(...'ab')));
    expect(two.model()).toMatchObject({ active: undefined, pageSize: 10 });
    expect(two.model().entitySelection).toBeUndefined();
    expect([two.status(), (await dump())['recent:items'].length]).toEqual(['saved', 1]);
  });

  it('keep an edit of a row while another tab moves its neighbours about', async () => {
    const one = await loadedTab();
    await one.save(new Add(one.S, items(...'abcd')));
    const two = await loadedTab();
    run(two.store, new Update(two.S, ['a', 'd'], { n: 1 }));
    for (let n = 0; n < 200; n++) run(one.store, new Move(one.S, 'cb'[n % 2], 1));
    const expected = [{ id: 'a', n: 1 }, ...items('b', 'c'), { id: 'd', n: 1 }];
    await eventually(() => expect([one.rows(), two.rows()]).toEqual([expected, expected]));
  });

  it('agree with the database on a row that two overlapping writes carry, with a read between them', async () => {
    const [one, two] = [await loadedTab(), await loadedTab()];
    // Both finish the read that follows a load.
    await dump();
    // A later message would cause another read, and hide a disagreement.
    jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation();
    const started = jest.spyOn(IDBDatabase.prototype, 'transaction');
    run(one.store, new Add(one.S, { id: 'a', n: 1 }));
    run(two.store, new Add(two.S, { id: 'a', n: 2 }));
    window.dispatchEvent(new Event('pagehide'));
    document.dispatchEvent(new Event('visibilitychange'));
    await Promise.resolve();
    run(one.store, new Add(one.S, items('b')));
    window.dispatchEvent(new Event('pagehide'));
    const modes = started.mock.calls.map(([, mode = 'readonly']) => mode.slice(4));
    expect(modes).toEqual(['write', 'write', 'only', 'only', 'write']);
    await one.until('saved');
    const stored = (await loadedTab()).rows();
    expect(one.rows()).toEqual(stored);
  });

  it('catch up on a write of many blocks', async () => {
    const one = await loadedTab();
    await one.save(new Add(one.S, items('old')));
    const two = await loadedTab();
    await one.save(new SetAll(one.S, manyItems(1001)));
    await eventually(() => expect(two.model().ids).toEqual(one.model().ids));
  });

  it('keep edits of different fields of one row, made before either hears of the other', async () => {
    const one = await loadedTab();
    await one.save(new Add(one.S, items('a')));
    const two = await loadedTab();
    run(one.store, new Update(one.S, 'a', { title: 'one' }));
    run(two.store, new Update(two.S, 'a', { n: 2 }));
    const expected = [{ id: 'a', title: 'one', n: 2 }];
    await eventually(() => expect([one.rows(), two.rows()]).toEqual([expected, expected]));
  });

  it('keep the later of two edits that are not valid together, in storage too', async () => {
    const schema = z
      .object({ id: z.string(), low: z.number(), high: z.number() })
      .refine(({ low, high }) => low <= high);
    const one = await loadedTab({}, { schema });
    await one.save(new Add(one.S, { id: 'a', low: 0, high: 9 }));
    const two = await loadedTab({}, { schema });
    run(one.store, new Update(one.S, 'a', { low: 5 }));
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 5);
    run(two.store, new Update(two.S, 'a', { high: 2 }));
    const expected = [{ id: 'a', low: 0, high: 2 }];
    await eventually(() => expect([one.rows(), two.rows()]).toEqual([expected, expected]));
    expect((await loadedTab({}, { schema })).rows()).toEqual(expected);
  });

  it('share through storage where BroadcastChannel cannot be made', async () => {
    Object.assign(globalThis, {
      BroadcastChannel: function () {
        throw new DOMException('Denied', 'SecurityError');
      },
    });
    const [one, two] = [await loadedTab(), await loadedTab()];
    await one.save(new Add(one.S, items('a')));
    document.dispatchEvent(new Event('visibilitychange'));
    await eventually(() => expect(two.rows()).toEqual(items('a')));
    expect([...one.errors, ...two.errors]).toEqual([]);
  });

  it('catch up when shown, on writes that were compacted and whose tombstones are gone', async () => {
    const one = await loadedTab();
    await one.save(new Add(one.S, items('old')));
    const two = await loadedTab();
    jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation();
    await one.save(new Remove(one.S, 'old'));
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
    for (const row of manyItems(200)) await one.save(new Add(one.S, row));
    await eventually(async () => expect(JSON.stringify(await dump())).not.toContain('"old"'));
    expect(two.rows()).toEqual(items('old'));
    document.dispatchEvent(new Event('visibilitychange'));
    await eventually(() => expect(two.rows()).toEqual(manyItems(200)));
  });

  it('settle with the database on the same rows in the same order, after any edits', async () => {
    const id = fc.constantFrom(...'abcdef');
    const edit = fc.oneof(
      fc.tuple(id, fc.nat()).map(
        ([id, n]) =>
          (S: any) =>
            new CreateOrReplace(S, { id, n }),
      ),
      id.map((id) => (S: any) => new Add(S, { id }, { prepend: true })),
      id.map((id) => (S: any) => new Remove(S, id)),
      fc.tuple(id, id).map(
        ([from, id]) =>
          (S: any) =>
            new Update<any>(S, from, { id }),
      ),
      fc.tuple(id, fc.nat(5)).map(
        ([id, to]) =>
          (S: any) =>
            new Move(S, id, to),
      ),
      fc.uniqueArray(id).map((ids) => (S: any) => new SetAll(S, items(...ids))),
    );
    const pause = fc.constantFrom('none', 'none', 'microtask', 'task', 'hide');
    const script = fc.array(fc.tuple(fc.nat(2), edit, pause), { maxLength: 40, size: 'max' });
    await fc.assert(
      fc.asyncProperty(script, async (steps) => {
        newProfile();
        const tabs = await Promise.all([0, 1, 2].map(() => loadedTab()));
        for (const [at, make, wait] of steps) {
          tabs[at].store.dispatch(make(tabs[at].S)).subscribe({ error: () => undefined });
          if (wait === 'hide') window.dispatchEvent(new Event('pagehide'));
          else if (wait !== 'none') await (wait === 'task' ? turn() : undefined);
        }
        await Promise.all(tabs.map((tab) => tab.until('saved')));
        const stored = (await loadedTab()).rows();
        for (const tab of tabs) await eventually(() => expect(tab.rows()).toEqual(stored));
        expect(tabs.flatMap((tab) => tab.errors)).toEqual([]);
      }),
      { seed: 6, numRuns: 100, endOnFailure: true },
    );
  });
});
