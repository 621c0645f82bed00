// What apps written for @ngxs-labs/entity-state 0.1.0 rely on, beyond what its docs promise.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Add, IdStrategy, SetActive, Update, UpdateActive, UpdateAll } from 'ngxs-entities';
import { items, run, storeWith } from '../store';

describe('code written for 0.1.0', () => {
  it.each([null, undefined])('clears the active id with SetActive and %s', (nothing) => {
    const { S, store, model } = storeWith(items('a'));
    run(store, new SetActive(S, 'a'), new SetActive(S, nothing));
    expect(model().active).toBeUndefined();
  });

  it.each([null, undefined])('changes nothing with an update of %s', (nothing: any) => {
    const { S, store, model } = storeWith(items('a'), { defaults: { active: 'a' } });
    const before = model();
    run(store, new Update(S, 'a', nothing), new UpdateAll(S, nothing));
    run(store, new UpdateActive(S, nothing));
    expect(model()).toBe(before);
  });

  it.each([
    ['a field', 'id', { id: 'a' }, { id: undefined }],
    ['a path', 'key.id', { key: { id: 'a' } }, { key: { id: undefined } }],
    ['a function', (row: any) => row.code, { code: 'a' }, { code: undefined }],
  ])('leaves the id alone when a patch has it undefined, with %s', (_, idKey, row: any, patch) => {
    const { S, store, model } = storeWith([], { idKey });
    run(store, new Add(S, { ...row, title: 'Old' }));
    run(store, new Update(S, 'a', { title: undefined, n: 1, ...patch } as object));
    expect(model().entities).toEqual({ a: { ...row, n: 1 } });
  });

  it('keeps the class of an instance that gets a generated id, and leaves the instance as it is', () => {
    class Note {
      id?: string;
      constructor(readonly title: string) {}
      label() {
        return `${this.id}: ${this.title}`;
      }
    }
    const { S, store } = storeWith([], { strategy: IdStrategy.IncrementingIdGenerator });
    const note = new Note('Milk');
    run(store, new Add(S, note));
    expect(store.selectSnapshot(S.latest)).toBeInstanceOf(Note);
    expect(store.selectSnapshot(S.latest).label()).toBe('0: Milk');
    expect(note.id).toBeUndefined();
  });

  it("finds every type of the old package's lib/ files among the exports", () => {
    const lib = join(__dirname, '../../../../node_modules/@ngxs-labs/entity-state/lib');
    const declarations = readdirSync(lib, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.d.ts'))
      .map((file) => readFileSync(join(lib, file), 'utf8'))
      .join('\n');
    const types = [...declarations.matchAll(/^export (?:interface|declare type) (\w+)/gm)];
    const exported = readFileSync(join(__dirname, '../../src/index.ts'), 'utf8').split(/\W+/);
    expect(types.map(([, name]) => name)).toContain('Dictionary');
    expect(types.map(([, name]) => name).filter((name) => !exported.includes(name))).toEqual([]);
  });
});
