import { Create, Destroy } from 'ngxs-entities/sync';
import { z } from 'zod';
import { useBrowserStorage } from '../../persistence/testing/browser';
import { readyTab, Tab } from './full-tab';

useBrowserStorage();

function create(tab: Tab, entity: object) {
  const action = new Create(tab.S, entity);
  return { ...tab.send(action), id: tab.createdId(action) };
}

it('gives two tabs different temporary ids', async () => {
  const [a, b] = [await readyTab(), await readyTab()];
  expect(create(a, { title: 'a' }).id).not.toBe(create(b, { title: 'b' }).id);
});

it('destroys no other row by a temporary id that was kept from an earlier load', async () => {
  const before = await readyTab();
  const kept = create(before, { title: 'earlier' }).id;
  before.app.destroy();

  const tab = await readyTab();
  create(tab, { title: 'later' }).reply({ id: 7, title: 'later' });
  tab.send(new Destroy(tab.S, kept));
  expect(tab.rows()).toEqual([{ id: 7, title: 'later' }]);
  expect(tab.calls.map((call) => call.operation)).toEqual(['create']);
});

describe.each([
  ['uuid()', z.uuid()],
  ['positive()', z.number().positive()],
])('with an id rule of %s', (_rule, id) => {
  const schema = z.object({ id, title: z.string().trim(), done: z.boolean().default(false) });

  it('shows a pending create as the schema parses it', async () => {
    const tab = await readyTab([], { schema });
    const pending = create(tab, { title: ' Milk ' });
    expect(tab.rows()).toEqual([{ id: pending.id, title: 'Milk', done: false }]);
  });

  it('does not send a create whose other fields are invalid', async () => {
    const tab = await readyTab([], { schema });
    expect(create(tab, { title: 7 }).dispatch.error?.code).toBe('VALIDATION_FAILED');
    expect(tab.calls).toEqual([]);
  });
});
