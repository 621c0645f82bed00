import { z } from 'zod';
import { Add, Remove, Reset, SetAll, Update, UpdateAll } from 'ngxs-entities';
import { items, manyItems, run } from '../testing/store';
import {
  dump,
  holdTimers,
  eventually,
  loadedTab,
  storedEntities,
  useBrowserStorage,
} from './testing/browser';
import { compactNow } from './testing/compact-now';

useBrowserStorage();

async function versionsIn(store: 'blocks' | 'recent') {
  return (await dump())[`${store}:items`].flatMap(([, block]) => block.rows ?? []);
}
const storedText = async () => JSON.stringify(await dump());

/** Has the wait after a removal end at once. */
function skipMinutes() {
  const { setTimeout } = globalThis;
  const hurried: any = (run: () => void, delay: number) =>
    setTimeout(run, delay === 60_000 ? 0 : delay);
  jest.spyOn(globalThis, 'setTimeout').mockImplementation(hurried);
}

describe('compaction', () => {
  it('starts by itself after many edits, and leaves one version of each row', async () => {
    const { S, save, rows } = await loadedTab();
    await save(new Add(S, manyItems(300)));
    for (let n = 0; n < 3; n++) await save(new UpdateAll(S, { n }));
    await eventually(async () => expect(await versionsIn('recent')).toEqual([]));
    expect(await versionsIn('blocks')).toHaveLength(300);
    expect((await loadedTab()).rows()).toEqual(rows());
  });

  it('waits for a stream of writes to pause, but not for ever', async () => {
    const { S, save } = await loadedTab();
    const seconds = holdTimers(1000);
    const started = jest.spyOn(IDBDatabase.prototype, 'transaction');
    const hasStarted = () => started.mock.calls.some(([names]) => `${names}`.includes('blocks'));
    await save(new Add(S, manyItems(300)));
    for (const n of [-1, -2, -3]) await save(new UpdateAll(S, { n }));
    for (let n = 0; n <= 10; n++) {
      expect(hasStarted()).toBe(false);
      await save(new Update(S, manyItems(1)[0].id, { n }));
      seconds.release();
    }
    expect(hasStarted()).toBe(true);
  });

  it('does not wait once the waste is large', async () => {
    const { S, save } = await loadedTab();
    holdTimers(1000);
    await save(new Add(S, manyItems(4000)));
    for (let n = 0; n < 4; n++) await save(new UpdateAll(S, { n }));
    await eventually(async () => expect(await versionsIn('blocks')).toHaveLength(4000));
  });

  it('deletes no block that lies between two which it rewrites', async () => {
    const { S, save, rows } = await loadedTab();
    const all = manyItems(2000);
    await save(new Add(S, all));
    await compactNow();
    await save(new Update(S, [all[0].id, all[1999].id], { title: 'edited' }));
    await compactNow();
    expect(await versionsIn('blocks')).toHaveLength(2000);
    expect((await loadedTab()).rows()).toEqual(rows());
  });

  it('keeps the time of each edit, so that an older edit which is saved later loses', async () => {
    const slow = await loadedTab();
    await slow.save(new Add(slow.S, items('a')));
    const quick = await loadedTab();
    jest.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation();
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 500);
    await quick.save(new Update(quick.S, 'a', { title: 'newer' }));
    now.mockReturnValue(Date.now() - 100);
    for (let n = 0; n < 2; n++) await compactNow();
    expect((await dump())['blocks:items'][0][1].edits).toHaveLength(4);
    await slow.save(new Update(slow.S, 'a', { title: 'older', n: 1 }));
    expect((await loadedTab()).rows()).toEqual([{ id: 'a', title: 'newer', n: 1 }]);
  });

  it('keeps rows that fail the schema', async () => {
    const lax = await loadedTab();
    await lax.save(new Add(lax.S, items('valid', 7)));
    lax.close();
    skipMinutes();
    const strict = await loadedTab({}, { schema: z.object({ id: z.string() }) });
    await strict.save(new Remove(strict.S, 'valid'));
    await eventually(async () => expect(await versionsIn('recent')).toEqual([]));
    expect((await loadedTab()).rows()).toEqual(items(7));
  });

  it('keeps a tombstone while a request may need it, and never the removed entity', async () => {
    const { S, save } = await loadedTab();
    await save(new Add(S, [{ id: 'a', title: 'secret' }, { id: 'b' }]));
    await save(new Remove(S, 'a'));
    await compactNow();
    expect(await versionsIn('blocks')).toMatchObject([
      { id: 'a', stamps: { deleted: {} } },
      { id: 'b' },
    ]);
    expect(await storedText()).not.toContain('secret');

    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
    await compactNow();
    expect(await versionsIn('blocks')).toMatchObject([{ id: 'b' }]);
  });

  it('joins small blocks, and rewrites no full block whose rows are unchanged', async () => {
    const { S, save } = await loadedTab();
    await save(new Add(S, manyItems(2000)));
    await compactNow();
    const keys = async () => (await dump())['blocks:items'].map(([key]) => key);
    const before = await keys();
    for (let n = 0; n < 10; n++) {
      await save(new Add(S, { id: `new-${n}` }));
      await compactNow();
    }
    const after = await keys();
    expect(after.length).toBeLessThanOrEqual(before.length + 1);
    // The last two are the block that was not full, and the summary.
    expect(after).toEqual(expect.arrayContaining(before.slice(0, -2)));
  });

  it('keeps the label of a large row for as long as its block', async () => {
    const { S, save } = await loadedTab();
    await save(
      new Add(
        S,
        ['a', 'b', 'c'].map((id) => ({ id, title: id.repeat(70_000) })),
      ),
    );
    await compactNow();
    await save(new Update(S, 'a', { title: 'short' }), new Update(S, 'b', { n: 1 }));
    await compactNow();
    const blocks = (await dump())['blocks:items'].slice(0, -1);
    expect(blocks.map(([, { only, labels }]) => [only, labels])).toEqual([
      ['c', undefined],
      [undefined, 'c'],
      ['b', undefined],
      [undefined, 'b'],
      [undefined, undefined],
    ]);
  });

  it('may run in two tabs at once, while both write', async () => {
    const [one, two] = [await loadedTab(), await loadedTab()];
    await one.save(new Add(one.S, manyItems(20)));
    await eventually(() => expect(two.rows()).toHaveLength(20));
    for (const [n, { id }] of manyItems(10).entries()) {
      const first = compactNow();
      await one.save(new Update(one.S, id, { n }));
      run(two.store, n % 2 ? new Remove(two.S, id) : new Update(two.S, id, { title: 'two' }));
      await Promise.all([first, compactNow(), compactNow(), two.until('saved')]);
    }
    const expected = manyItems(20).flatMap((row, n) =>
      n >= 10 ? row : n % 2 ? [] : { ...row, n, title: 'two' },
    );
    for (const tab of [one, two, await loadedTab()])
      await eventually(() => expect(tab.rows()).toEqual(expected));
    await compactNow();
    expect([(await versionsIn('blocks')).length, (await storedEntities()).size]).toEqual([20, 15]);
  });

  it('leaves nothing of the old rows by the time that a Reset is saved', async () => {
    const { S, save } = await loadedTab();
    await save(new Add(S, { id: 'secret-compacted' }));
    await compactNow();
    await save(
      new Add(S, [{ id: 'secret-recent' }, { id: 'secret-large', title: 'x'.repeat(70_000) }]),
    );
    await save(new Reset(S));
    expect(await storedText()).not.toContain('secret');
  });

  it.each([
    ['removed', (S: any) => new Remove(S, 'a')],
    ['replaced', (S: any) => new SetAll(S, [])],
  ])('frees at the next visit what a tab %s just before it closed', async (_, action) => {
    const { S, save, close } = await loadedTab();
    await save(new Add(S, { id: 'a', title: 'secret' }));
    await save(action(S));
    close();
    expect(await storedText()).toContain('secret');
    skipMinutes();
    await loadedTab();
    await eventually(async () => expect(await storedText()).not.toContain('secret'));
  });
});
