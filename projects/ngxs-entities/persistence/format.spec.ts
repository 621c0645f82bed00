import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { Add, RemoveAll, SetActive, Update } from 'ngxs-entities';
import { withEntityPersistence } from '.';
import { defineState, items } from '../testing/store';
import {
  Dump,
  dump,
  eventually,
  loadedTab,
  openTab,
  plant,
  useBrowserStorage,
} from './testing/browser';

useBrowserStorage();

// Users hold data like this. Never edit the file: a new format gets a file of its own.
const formatOne = (): Dump =>
  JSON.parse(readFileSync(join(__dirname, 'testing/format-1.json'), 'utf8'), (_, value) =>
    value?.$date ? new Date(value.$date) : value,
  );

describe('the stored format', () => {
  it('opens the fixture of format 1, and leaves it as it is', async () => {
    await plant(formatOne());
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
    expect([await dump(), tab.errors]).toEqual([formatOne(), []]);
  });

  it('is written as the manual describes it', async () => {
    const { S, save, model } = await loadedTab({ name: 'mine', version: 4 });
    await save(new Add<any, any>(S, { id: 1 }), new SetActive<any>(S, 1));
    expect(await dump('ngxs-entities:mine')).toEqual({
      meta: [['header', { format: 1, version: 4, generation: expect.any(String) }]],
      rows: [['1', { id: 1, position: [expect.any(Number)], entity: { id: 1 } }]],
      fields: [
        ['active', 1],
        ['lastUpdated', model().lastUpdated],
      ],
      changes: [[1, { keys: ['1'] }]],
    });
  });

  it.each([
    [{ format: 2, version: 2 }, /has format 2, and this release reads format 1/],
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
    await tab.save(new RemoveAll(tab.S));
    expect((await dump())['rows'].map(([key]) => key)).toEqual(['7', 'junk']);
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
    expect((await dump())['rows'][0][1].entity).toEqual({ id: 'a', title: '2' });
  });

  it('let a tab of the older version go on if they fail', async () => {
    const old = await loadedTab();
    await old.save(new Add(old.S, items('a')));
    await (await openTab({ version: 2 })).until('failed');
    await old.save(new Add(old.S, items('b')));
    expect([(await dump())['rows'].length, old.errors]).toEqual([2, []]);
  });
});

it.each<[any, RegExp]>([
  [{ name: '' }, /name must be a string/],
  [{ version: 0 }, /version must be an integer from 1/],
  [{ migrations: { 2: (row: any) => row } }, /migrations\[2\] would never run/],
  [{ version: 2, migrations: { 2: 'no' } }, /must be a function/],
  [{ omit: 'active' }, /omit must be an array/],
  [{ omit: ['ids'] }, /always stored/],
])('refuses the options %j', (options, message) => {
  expect(() => withEntityPersistence(defineState(), options)).toThrow(message);
});
