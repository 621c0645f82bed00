import { TestBed } from '@angular/core/testing';
import {
  Add,
  Batch,
  entityOperator,
  entitySelectors,
  SetError,
  Update,
  UpdateAll,
} from 'ngxs-entities';
import { Handle, storeWithHandler } from '../../testing/own-handler';
import { errorOf, items, manyItems, run } from '../../testing/store';
import { Table } from '../table/table';

function unfrozenIn(value: any, path = 'model'): string[] {
  if (typeof value !== 'object' || !value) return [];
  const inner = Object.keys(value).flatMap((key) => unfrozenIn(value[key], `${path}.${key}`));
  return Object.isFrozen(value) ? inner : [path, ...inner];
}

afterEach(() => jest.restoreAllMocks());

describe('under developmentMode', () => {
  it('everything that can be reached is frozen after each kind of write', () => {
    const { S, store, model } = storeWithHandler();
    const nested = () => ({ tags: [{ name: 'x' }] }) as object;
    for (const action of [
      new Add(S, [{ id: 'a', ...nested() }, ...items('b', 'c')]),
      new Update(S, 'b', nested),
      new Batch(S, [new Add(S, items('d')), new UpdateAll(S, nested)]),
      new Handle((ctx) => ctx.patchState({ filter: nested() })),
      new SetError(S, Object.assign(new Error(), nested())),
      new Handle((ctx) => ctx.patchState({ ids: ['x', 'a'] })),
      new Update(S, 'c', nested),
      new Add(S, items('e')),
    ]) {
      run(store, action);
      expect(unfrozenIn(store.selectSnapshot(S.entitiesMap))).toEqual([]);
      expect(unfrozenIn(model())).toEqual([]);
    }
  });

  it('a dictionary that was read before its model was stored is frozen too', () => {
    const { S, store } = storeWithHandler();
    let early: object[] = [];
    const instance = TestBed.inject(S);
    const read = (model: any) => ((early = [model.entities, model.ids]), model);
    run(
      store,
      new Handle((ctx) =>
        ctx.setState((model: any) => read(entityOperator(instance, new Add(S, items('a')))(model))),
      ),
    );
    expect(early.map(Object.isFrozen)).toEqual([true, true]);
  });

  it('one update lists no row, and freezes only what changed', () => {
    const { S, store } = storeWithHandler();
    run(store, new Add(S, manyItems(2000)));
    const map = jest.spyOn(Table.prototype, 'map');
    const isFrozen = jest.spyOn(Object, 'isFrozen');
    run(store, new Update(S, 'row-5', { n: -1 }));
    expect(map).not.toHaveBeenCalled();
    expect(isFrozen.mock.calls.length).toBeLessThan(50);
    expect(Object.isFrozen(store.selectSnapshot(entitySelectors(S).byId('row-5')))).toBe(true);
  });

  it('a write that fails freezes nothing, and nor does a store without the option', () => {
    const rows = items('a', 'b');
    const strict = storeWithHandler();
    errorOf(strict.store, new Batch(strict.S, [new Add(strict.S, rows), new Add(strict.S, rows)]));
    const { S, store, model } = storeWithHandler({ developmentMode: false });
    run(store, new Add(S, rows));
    expect([...rows, model(), model().entities, model().ids].some(Object.isFrozen)).toBe(false);
  });
});

describe('the hint about rebuilding the dictionary', () => {
  function warningsOf(size: number, afterWrite: (app: any, turn: number) => unknown) {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const app = storeWithHandler();
    run(app.store, new Add(app.S, manyItems(size)));
    for (let n = 1; n <= 12; n++) {
      run(app.store, new Update(app.S, 'row-0', { n }));
      afterWrite(app, n);
    }
    return warn.mock.calls.map(([message]) => message);
  }
  const spread = new Handle((ctx) => ctx.setState({ ...ctx.getState(), filter: '' }));

  it.each([
    ['reading it', ({ model }: any) => model().entities],
    ['spreading the model', ({ store }: any) => run(store, spread)],
  ])('comes once, and names the cheap way, for %s after write upon write', (_, use) => {
    expect(warningsOf(5000, use)).toEqual([expect.stringMatching(/"items".*byId.*patchState/)]);
  });

  it('does not come for a small state, a rare read, or patchState', () => {
    expect(warningsOf(100, ({ model }) => model().entities)).toEqual([]);
    expect(warningsOf(5000, ({ model }, n) => n % 2 && model().entities)).toEqual([]);
    expect(warningsOf(5000, ({ patch }, n) => patch({ n }))).toEqual([]);
  });
});
