import { withNgxsStoragePlugin } from '@ngxs/storage-plugin';
import { Update } from 'ngxs-entities';
import { Create, Destroy, FetchAll, Save } from 'ngxs-entities/sync';
import { z } from 'zod';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { expectEverywhere, pause, readyTab } from './full-tab';

useBrowserStorage();

it.each([
  ['in one coalesced frame', 5],
  ['in a frame that is still open', 60_000],
  ['one by one', undefined],
])("keeps the last of two pushes that come %s before a Save's reply", async (_how, coalesce) => {
  const tab = await readyTab([{ id: 1, status: 'draft' }], { coalesce });
  const save = tab.send(new Save(tab.S, 1, { status: 'queued' }));
  tab.push('saved', { id: 1, status: 'queued' });
  tab.push('saved', { id: 1, status: 'sent' });
  await pause(30);
  save.reply({ id: 1, status: 'queued' });
  await expectEverywhere([tab], [{ id: 1, status: 'sent' }]);
});

describe('with deepMerge', () => {
  async function renaming() {
    const tab = await readyTab([{ id: 1, p: { name: 'old', email: 'old' } }], { deep: true });
    return { tab, save: tab.send(new Save(tab.S, 1, { p: { name: 'new' } })) };
  }

  it('a partial reply keeps the nested fields that it leaves out', async () => {
    const { tab, save } = await renaming();
    save.reply({ id: 1, p: { name: 'new' } });
    await expectEverywhere([tab], [{ id: 1, p: { name: 'new', email: 'old' } }]);
  });

  it.each([
    ['the row as it was', { id: 1, p: { name: 'new', email: 'old' } }],
    ['part of the row', { id: 1, p: { name: 'new' } }],
    ['nothing', undefined],
  ])('a push to a nested field outlasts a Save that is answered with %s', async (_what, reply) => {
    const { tab, save } = await renaming();
    tab.push('saved', { id: 1, p: { email: 'pushed' } });
    save.reply(reply);
    await expectEverywhere([tab], [{ id: 1, p: { name: 'new', email: 'pushed' } }]);
  });
});

it('rolls back a Set that the schema builds, after a local edit of another field', async () => {
  const tags = z.union([z.array(z.string()), z.set(z.string())]).transform((all) => new Set(all));
  const schema = z.object({ id: z.number(), title: z.string(), tags });
  const tab = await readyTab([{ id: 1, title: 'old', tags: ['old'] }], { schema, stored: false });
  const save = tab.send(new Save(tab.S, 1, { tags: ['new'] }));
  tab.run(new Update(tab.S, 1, { title: 'edited' }));
  save.fail();
  expect(tab.rows()).toEqual([{ id: 1, title: 'edited', tags: new Set(['old']) }]);
});

describe('a row that is created in one project', () => {
  const [ofA, ofB] = [
    { id: 1, title: 'A' },
    { id: 2, title: 'B' },
  ];

  async function switching(from: string, to: string) {
    const tab = await readyTab([]);
    const create = tab.send(new Create(tab.S, { title: 'A' }, { params: { project: from } }));
    return { tab, create, read: tab.send(new FetchAll(tab.S, { params: { project: to } })) };
  }

  it("stays out of another project's list that arrives after its reply", async () => {
    const { tab, create, read } = await switching('a', 'b');
    create.reply(ofA);
    read.reply([ofB]);
    await expectEverywhere([tab], [ofB]);
  });

  it("stays out of another project's list that arrives before its reply", async () => {
    const { tab, create, read } = await switching('a', 'b');
    read.reply([ofB]);
    create.reply(ofA);
    await expectEverywhere([tab], [ofB]);
  });

  it('stays in an older list of its own project', async () => {
    const { tab, create, read } = await switching('a', 'a');
    create.reply(ofA);
    read.reply([]);
    await expectEverywhere([tab], [ofA]);
  });
});

describe('the NGXS storage plugin', () => {
  const row = { id: 1, title: 'old' };
  afterEach(() => localStorage.clear());

  it.each([
    ['Save', (S: any) => new Save<any, number>(S, 1, { title: 'refused' })],
    ['Destroy', (S: any) => new Destroy<number>(S, 1)],
    ['Create', (S: any) => new Create<any>(S, { title: 'refused' })],
  ])('does not keep a refused %s', async (_name, write) => {
    const providers = [withNgxsStoragePlugin({ keys: '*' })];
    const tab = await readyTab([row], { stored: false, providers });
    const pending = tab.send(write(tab.S));
    tab.run({ type: 'Any action, after which the plugin saves' });
    pending.fail();
    expect(JSON.parse(localStorage.getItem('@@STATE')!).items.entities).toEqual({ 1: row });
  });
});
