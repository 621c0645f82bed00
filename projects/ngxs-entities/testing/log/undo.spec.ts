import { Remove, Update } from 'ngxs-entities';
import { Redo, Undo } from 'ngxs-entities/history';
import { Create, Destroy, FetchAll, Save } from 'ngxs-entities/sync';
import { z } from 'zod';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { expectEverywhere, readyTab, Tab } from './full-tab';

useBrowserStorage();

const titled = (title: string) => ({ id: 1, title });

describe('Undo of an Update', () => {
  it.each([
    ['a confirmed Save', (tab: Tab) => tab.send(new Save(tab.S, 1, { title: 'new' })).reply()],
    ['a push', (tab: Tab) => tab.push('saved', titled('new'))],
    ['a fetch', (tab: Tab) => tab.send(new FetchAll(tab.S)).reply([titled('new')])],
  ])('keeps the value that %s has since written too', async (_what, confirm) => {
    const tab = await readyTab([titled('old')]);
    tab.run(new Update(tab.S, 1, { title: 'new' }));
    confirm(tab);
    tab.run(new Undo(tab.S));
    await expectEverywhere([tab], [titled('new')]);
  });

  it('restores the old value after a Save that was refused', async () => {
    const tab = await readyTab([titled('old')]);
    tab.run(new Update(tab.S, 1, { title: 'new' }));
    tab.send(new Save(tab.S, 1, { title: 'new' })).fail();
    tab.run(new Undo(tab.S));
    await expectEverywhere([tab], [titled('old')]);
  });
});

it('does not undo the Remove of a row whose Destroy is confirmed', async () => {
  const tab = await readyTab([titled('old')]);
  tab.run(new Remove(tab.S, 1));
  tab.send(new Destroy(tab.S, 1)).reply();
  tab.run(new Undo(tab.S));
  await expectEverywhere([tab], []);
});

it('does not redo over a value that a Save has since confirmed', async () => {
  const tab = await readyTab([titled('old')]);
  tab.run(new Update(tab.S, 1, { title: 'new' }));
  tab.run(new Undo(tab.S));
  tab.send(new Save(tab.S, 1, { title: 'old' })).reply();
  tab.run(new Redo(tab.S));
  await expectEverywhere([tab], [titled('old')]);
});

/** As in decimal.js, its tag sets it apart from plain objects. */
class Decimal {
  constructor(readonly digits: string) {}

  get [Symbol.toStringTag]() {
    return 'Decimal';
  }
}

it.each([
  ['Decimal', (value: any) => new Decimal(value.digits ?? value)],
  ['Set', (value: any) => new Set(value)],
])('undoes the edit of a %s after a push to another field', async (_type, build) => {
  const schema = z.object({
    id: z.number(),
    title: z.string(),
    note: z.string(),
    value: z.any().transform<unknown>(build),
  });
  const tab = await readyTab([{ ...titled('old'), note: 'old', value: '1' }], {
    schema,
    stored: false,
  });
  tab.run(new Update(tab.S, 1, { title: 'older step' }));
  tab.run(new Update(tab.S, 1, { value: '2' }));
  tab.push('saved', { id: 1, note: 'pushed' });
  tab.run(new Undo(tab.S));
  expect(tab.rows()).toEqual([{ ...titled('older step'), note: 'pushed', value: build('1') }]);
});

describe('Undo of an edit to a row that is being created', () => {
  async function editing() {
    const tab = await readyTab([titled('old')]);
    tab.run(new Update(tab.S, 1, { title: 'older step' }));
    const action = new Create(tab.S, { title: 'created' });
    const create = tab.send(action);
    const id = tab.createdId(action);
    tab.run(new Update(tab.S, id, { note: 'edited' }));
    return { tab, create, id };
  }

  it('takes back that edit while the create is pending', async () => {
    const { tab, id } = await editing();
    tab.run(new Undo(tab.S));
    expect(tab.rows()).toEqual([titled('older step'), { id, title: 'created' }]);
  });

  it("takes back that edit once the row has the server's id", async () => {
    const { tab, create } = await editing();
    create.reply({ id: 2, title: 'created' });
    tab.run(new Undo(tab.S));
    await expectEverywhere([tab], [titled('older step'), { id: 2, title: 'created' }]);
  });
});
