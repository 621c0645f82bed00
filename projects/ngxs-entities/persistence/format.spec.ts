import { z } from 'zod';
import { Add, Remove, RemoveAll, Reset, SetActive, SetAll, Update } from 'ngxs-entities';
import { withEntityPersistence } from '.';
import { defineState, items } from '../testing/store';
import {
  Dump,
  dump,
  eventually,
  fixture,
  loadedTab,
  openTab,
  plant,
  storedEntities,
  storedKeys,
  useBrowserStorage,
} from './testing/browser';

useBrowserStorage();

const formatOne = () => fixture(1);

describe('the stored format', () => {
  it.each([1, 2])(
    'opens the fixture of format %i, and again once it has been opened',
    async (format) => {
      await plant(fixture(format));
      (await loadedTab({ version: 2 })).close();
      const tab = await loadedTab({ version: 2 });
      expect(tab.rows()).toEqual([
        { id: '', title: 'First' },
        { id: '__proto__', title: 'Second' },
        { id: 'b', title: 'Third' },
        { id: 7, title: 'Fourth' },
        { id: 'a', title: 'Fifth', due: new Date('2026-03-01T12:00:00Z') },
      ]);
      expect(tab.model()).toMatchObject({
        active: 7,
        entitySelection: ['b', 'a'],
        filter: { text: 'fi' },
        lastUpdated: 1772366400000,
        pageIndex: 1,
        pageSize: 2,
      });
      expect([(await dump())['meta'][0][1].format, tab.errors]).toEqual([2, []]);
    },
  );

  it('is written as the manual describes it', async () => {
    const { S, save, model } = await loadedTab({ name: 'mine', version: 4 });
    await save(new Add<any, any>(S, { id: 1 }), new SetActive<any>(S, 1));
    const stamp = { time: expect.any(Number), tab: expect.any(Number) };
    const position = [expect.any(Number), expect.any(Number)];
    const states = [{ name: 'mine', version: 4, generation: expect.any(String) }];
    expect(await dump('ngxs-entities:mine')).toEqual({
      meta: [['header', { format: 2, states }]],
      'blocks:mine': [],
      'sync:mine': [],
      'recent:mine': [
        [
          1,
          {
            rows: [
              {
                id: 1,
                entity: { id: 1 },
                position,
                stamps: { seen: stamp, values: { at: stamp } },
              },
            ],
          },
        ],
      ],
      'fields:mine': [
        ['active', 1],
        ['lastUpdated', model().lastUpdated],
      ],
    });
  });

  it.each([
    [{ format: 3 }, /has format 3, and this release reads format 2/],
    [{ format: 1, version: 3 }, /has version 3, and this app has version 2/],
  ])('is left untouched and reported when it is newer: %j', async (header, message) => {
    const newer: Dump = { ...formatOne(), meta: [['header', header]] };
    await plant(newer);
    const tab = await openTab({ version: 2 });
    await tab.until('failed');
    tab.store.dispatch(new Add(tab.S, items('new')));
    expect([await dump(), tab.rows()]).toEqual([newer, items('new')]);
    expect(tab.errors).toMatchObject([{ code: 'STORAGE_NEWER', state: 'items' }]);
    expect(tab.errors[0].message).toMatch(message);
  });

  it('keeps a row that fails the schema, and a record that is no row, and reports them', async () => {
    const stored = formatOne();
    stored['rows'].push(['junk', 'no row']);
    await plant(stored);
    const schema = z.object({ id: z.string(), title: z.string().toUpperCase() });
    const tab = await loadedTab({ version: 2 }, { schema });
    expect(tab.rows().map((row) => row.title)).toEqual(['FIRST', 'SECOND', 'THIRD', 'FIFTH']);
    expect(tab.errors).toMatchObject([{ code: 'STORED_ROW_INVALID', id: '7', ids: ['7', 'junk'] }]);
    await tab.save(new Remove(tab.S, tab.model().ids));
    expect(await storedKeys()).toEqual(['7', 'junk']);
  });

  it.each([SetAll, RemoveAll, Reset])(
    'drops rows that fail the schema with %p',
    async (Action: any) => {
      await plant(formatOne());
      const definition = { schema: z.object({ id: z.string() }) };
      const tab = await loadedTab({ version: 2 }, definition);
      await tab.save(new Action(tab.S, []));
      expect([await storedKeys(), (await loadedTab({ version: 2 }, definition)).errors]).toEqual([
        [],
        [],
      ]);
    },
  );

  it('outranks what was stored while the clock was a day ahead', async () => {
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 86_400_000);
    const ahead = await loadedTab();
    await ahead.save(new SetAll(ahead.S, [{ id: 'a', n: 1 }, { id: 'b', n: 1 }, { id: 'c' }]));
    ahead.close();
    now.mockRestore();
    const tab = await openTab();
    await tab.save(
      new Update(tab.S, 'a', { n: 2 }),
      new Remove(tab.S, 'c'),
      new Add(tab.S, { id: 'd' }),
    );
    await tab.save(new Update(tab.S, 'b', { n: 3 }));
    expect((await loadedTab()).model().entities).toEqual({
      a: { id: 'a', n: 2 },
      b: { id: 'b', n: 3 },
      d: { id: 'd' },
    });
  });
});

describe('migrations', () => {
  const mark = (text: string) => (row: any) => ({ ...row, title: row.title + text });

  it('run once, in order, from the stored version, though two tabs start together', async () => {
    await plant(formatOne());
    const migrations = { 4: jest.fn(mark('4')), 3: mark('3'), 2: mark('2') };
    const tabs = await Promise.all([1, 2].map(() => loadedTab({ version: 4, migrations })));
    tabs.push(await loadedTab({ version: 4, migrations }));
    for (const tab of tabs) expect([tab.rows()[0].title, tab.errors]).toEqual(['First34', []]);
    expect(migrations[4]).toHaveBeenCalledTimes(5);
  });

  it('may change ids, even to one that another row gives up', async () => {
    await plant(formatOne());
    const next: any = { a: 'b', b: 'c' };
    const migrations = {
      3: (row: any) => ({ id: row.title.match(/Fif|Th/) ? next[row.id] : row.id }),
    };
    const tab = await loadedTab({ version: 3, migrations });
    expect(tab.model().ids).toEqual(['', '__proto__', 'c', 7, 'b']);
  });

  it.each([1, 2])('may drop a row of format %i by returning null', async (format) => {
    await plant(fixture(format));
    const migrations = { 3: (row: any) => (row.id === 'b' ? null : row), 4: mark('4') };
    const tab = await loadedTab({ version: 4, migrations });
    expect([tab.model().ids, tab.errors]).toEqual([['', '__proto__', 7, 'a'], []]);
  });

  it.each<[string, any, RegExp]>([
    ['throws', (row: any) => (row.id === 'b' ? row.no.field : row), /migrations\[4\].*id "b"/],
    ['is missing', undefined, /migrations\[4\] failed: It is missing/],
    ['returns nothing', () => undefined, /must return the entity/],
    ['is asynchronous', async (row: any) => row, /must be synchronous/],
    ['drops the id', () => ({}), /Invalid ID/],
    ['gives two rows one id', () => ({ id: 'x' }), /two entities one id/],
    ['makes a function', (row: any) => ({ ...row, f: row.due && mark }), /cannot be stored/],
  ])('change nothing if one %s', async (_, last, message) => {
    await plant(formatOne());
    const tab = await openTab({
      version: 4,
      migrations: { 3: mark('3'), ...(last && { 4: last }) },
    });
    await tab.until('failed');
    expect([await dump(), tab.rows()]).toEqual([formatOne(), []]);
    expect(tab.errors).toMatchObject([{ code: 'MIGRATION_FAILED' }]);
    expect(tab.errors[0].message).toMatch(message);
  });

  it('stop a tab of the older version from writing', async () => {
    const old = await loadedTab();
    await old.save(new Add(old.S, { id: 'a', title: '' }));
    const next = await loadedTab({ version: 2, migrations: { 2: mark('2') } });
    old.store.dispatch(new Update(old.S, 'a', { title: 'old shape' }));
    await eventually(() => expect(old.errors).toMatchObject([{ code: 'STORAGE_NEWER' }]));
    expect(next.rows()).toEqual([{ id: 'a', title: '2' }]);
    expect((await storedEntities()).get('a')).toEqual({ id: 'a', title: '2' });
  });

  it('let a tab of the older version go on if they fail', async () => {
    const old = await loadedTab();
    await old.save(new Add(old.S, items('a')));
    await (await openTab({ version: 2 })).until('failed');
    await old.save(new Add(old.S, items('b')));
    expect([(await storedKeys()).length, old.errors]).toEqual([2, []]);
  });
});

it.each<[any, RegExp]>([
  [{ name: '' }, /name must be a string/],
  [{ database: 1 }, /database name must be a string/],
  [{ version: 0 }, /version must be an integer from 1/],
  [{ migrations: { 2: (row: any) => row } }, /migrations\[2\] would never run/],
  [{ version: 2, migrations: { 2: 'no' } }, /must be a function/],
  [{ omit: 'active' }, /omit must be an array/],
  [{ omit: ['ids'] }, /always stored/],
])('refuses the options %j', (options, message) => {
  expect(() => withEntityPersistence(defineState(), options)).toThrow(message);
});
