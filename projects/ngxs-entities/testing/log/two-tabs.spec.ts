import { runInInjectionContext } from '@angular/core';
import { Update } from 'ngxs-entities';
import { Destroy, FetchAll, FetchOne, injectEntitySync, Save } from 'ngxs-entities/sync';
import { eventually, useBrowserStorage } from '../../persistence/testing/browser';
import { expectEverywhere, pause, readyTab, Tab, TabOptions } from './full-tab';

useBrowserStorage();

const titled = (title: string) => ({ id: 1, title });
const shows = (tab: Tab, rows: object[]) => eventually(() => expect(tab.rows()).toEqual(rows));

async function twoTabs(row: object = titled('first'), options?: TabOptions) {
  return [await readyTab([row], options), await readyTab(undefined, options)];
}

it("lets a fresh read win over another tab's older one that landed meanwhile", async () => {
  const [a, b] = await twoTabs();
  const old = b.send(new FetchAll(b.S));
  const fresh = a.send(new FetchAll(a.S));
  old.reply([titled('old')]);
  await shows(a, [titled('old')]);
  fresh.reply([titled('fresh')]);
  await expectEverywhere([a, b], [titled('fresh')]);
});

it("fetches a list again after another tab's Save of a row that it had yet to hold", async () => {
  const [a, b] = [await readyTab(), await readyTab()];
  const list = runInInjectionContext(a.app.injector, () => injectEntitySync(a.S).list());
  list.reload();
  await pause(2);
  b.send(new Save(b.S, 1, { title: 'saved' })).reply(titled('saved'));
  a.calls[0].reply([titled('first')]);
  await eventually(() => expect(a.calls).toHaveLength(2));
  expect(a.rows()).toEqual([titled('saved')]);
});

it('keeps a fresh read when an older one lands later, in a tab that has not heard of it', async () => {
  const [a, b] = await twoTabs();
  const old = b.send(new FetchOne(b.S, 1));
  a.send(new FetchOne(a.S, 1)).reply(titled('fresh'));
  old.reply(titled('old'));
  await expectEverywhere([a, b], [titled('fresh')]);
});

it.each(['before', 'after'])(
  "reads a row again if a read that overlapped another tab's Save brings a third value %s it",
  async (when) => {
    const [a, b] = await twoTabs();
    const save = a.send(new Save(a.S, 1, { title: 'saved' }));
    const read = b.send(new FetchAll(b.S));
    if (when === 'before') read.reply([titled('third')]);
    save.reply(titled('saved'));
    await shows(b, [titled('saved')]);
    if (when === 'after') read.reply([titled('third')]);
    await eventually(() => expect(b.calls.at(-1)!.operation).toBe('fetchOne'));
    b.calls.at(-1)!.reply(titled('third'));
    await expectEverywhere([a, b], [titled('third')]);
  },
);

it("does not let a late Save reply undo another tab's later Save", async () => {
  const [a, b] = await twoTabs();
  const late = a.send(new Save(a.S, 1, { title: 'earlier' }));
  b.send(new Save(b.S, 1, { title: 'later' })).reply(titled('later'));
  await b.saved();
  await pause(50);
  late.reply(titled('earlier'));

  // The writes overlapped, so either tab may ask the server.
  for (let round = 0; round < 10; round++) {
    await pause(20);
    for (const call of [...a.calls, ...b.calls])
      if (call.open && call.operation === 'fetchOne') call.reply(titled('later'));
  }
  await expectEverywhere([a, b], [titled('later')]);
});

it('orders overlapping Saves by their version', async () => {
  const [a, b] = await twoTabs({ ...titled('first'), rev: 1 }, { sync: { version: 'rev' } });
  const handledLast = a.send(new Save(a.S, 1, { title: 'a' }));
  const handledFirst = b.send(new Save(b.S, 1, { title: 'b' }));
  handledLast.reply({ ...titled('a'), rev: 3 });
  handledFirst.reply({ ...titled('b'), rev: 2 });
  await expectEverywhere([a, b], [{ ...titled('a'), rev: 3 }]);
});

it('does not revive a row that another tab destroyed during a read', async () => {
  const [a, b] = await twoTabs();
  const old = b.send(new FetchOne(b.S, 1));
  a.send(new Destroy(a.S, 1)).reply();
  old.reply(titled('old'));
  await expectEverywhere([a, b], []);
});

it('keeps edits that two tabs make to different fields at once', async () => {
  const [a, b] = await twoTabs({ id: 1, title: 'old', note: 'old' });
  a.run(new Update(a.S, 1, { title: 'a' }));
  b.run(new Update(b.S, 1, { note: 'b' }));
  await expectEverywhere([a, b], [{ id: 1, title: 'a', note: 'b' }]);
});
