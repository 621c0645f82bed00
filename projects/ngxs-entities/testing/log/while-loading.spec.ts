import { Update, Upsert } from 'ngxs-entities';
import { Destroy, Save } from 'ngxs-entities/sync';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { expectEverywhere, reloadedTab } from './full-tab';

useBrowserStorage();

const row = { id: 1, title: 'old', note: 'kept' };

describe('while storage is still loading', () => {
  it.each([
    ['the row', { ...row, title: 'new' }],
    ['part of the row', { id: 1, title: 'new' }],
    ['nothing', undefined],
  ])('a Save that is confirmed with %s changes the stored row', async (_what, reply) => {
    const tab = await reloadedTab([row]);
    tab.send(new Save(tab.S, 1, { title: 'new' })).reply(reply);
    await expectEverywhere([tab], [{ ...row, title: 'new' }]);
  });

  it('a Save that is refused leaves the stored row', async () => {
    const tab = await reloadedTab([row]);
    tab.send(new Save(tab.S, 1, { title: 'new' })).fail();
    await expectEverywhere([tab], [row]);
  });

  it('a Destroy that is confirmed removes the stored row', async () => {
    const tab = await reloadedTab([row]);
    tab.send(new Destroy(tab.S, 1)).reply();
    await expectEverywhere([tab], []);
  });

  it('a partial Upsert keeps the other stored fields', async () => {
    const tab = await reloadedTab([row]);
    tab.run(new Upsert(tab.S, { id: 1, title: 'new' }));
    await expectEverywhere([tab], [{ ...row, title: 'new' }]);
  });

  it('a partial push keeps the other stored fields', async () => {
    const tab = await reloadedTab([row]);
    tab.push('saved', { id: 1, title: 'new' });
    await expectEverywhere([tab], [{ ...row, title: 'new' }]);
  });

  it('a pushed deletion removes the stored row', async () => {
    const tab = await reloadedTab([row]);
    tab.push('deleted', 1);
    await expectEverywhere([tab], []);
  });

  it('a nested Update is merged into the stored row', async () => {
    const tab = await reloadedTab([{ id: 1, p: { name: 'old', email: 'kept' } }], { deep: true });
    tab.run(new Update(tab.S, 1, { p: { name: 'new' } }));
    await expectEverywhere([tab], [{ id: 1, p: { name: 'new', email: 'kept' } }]);
  });
});
