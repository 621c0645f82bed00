import { TestBed } from '@angular/core/testing';
import { Actions, getActionTypeFromInstance } from '@ngxs/store';
import {
  Add,
  defaultEntityState,
  SetLoading,
  Transaction,
  Update,
  WipeEntities,
} from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';
import { items, record } from '../../testing/store';
import { loggedStore } from '../testing/logged-store';

/** The types of the actions that are dispatched from now on. */
function recordTypes() {
  const types: unknown[] = [];
  TestBed.inject(Actions).subscribe(({ action, status }) => {
    if (status === 'DISPATCHED') types.push(getActionTypeFromInstance(action));
  });
  return types;
}

describe('a commit', () => {
  it('emits only if it changes a model, or a listener has changed a status', () => {
    const { store, link, commit } = loggedStore();
    const roots = record(store, (root: any) => root);
    commit(() => undefined);
    expect(roots).toHaveLength(1);
    link.onCommit(() => [link.log.refresh(), link.log.refresh()]);
    commit(() => undefined);
    expect(roots).toHaveLength(2);
  });

  it('leaves a later change of a status to emit at once', () => {
    const { store, link, commit } = loggedStore();
    commit(() => undefined);
    const roots = record(store, (root: any) => root);
    link.log.refresh();
    expect(roots).toHaveLength(2);
  });

  it('freezes what the server brings, in development', () => {
    const { apply, rows } = loggedStore();
    apply({ type: 'put', id: 1, entity: { id: 1, p: {} } });
    expect(Object.isFrozen(rows()[0].p)).toBe(true);
  });

  it('does not put back a state that a plugin has taken out, unless it changes it', () => {
    const { store, commit, apply, model } = loggedStore(items(1), { defaults: { pageSize: 3 } });
    store.reset({});
    commit(() => undefined);
    expect(model()).toBeUndefined();
    apply({ type: 'put', id: 2, entity: { id: 2 } });
    expect(model()).toMatchObject({ ids: [2], pageSize: 3 });
  });

  it('is neither written nor dispatched once the store has ended', () => {
    const { store, link } = loggedStore();
    const [reset, dispatch] = [jest.spyOn(store, 'reset'), jest.spyOn(store, 'dispatch')];
    const [commit, work, then] = [jest.fn(), jest.fn(), jest.fn()];
    TestBed.resetTestingModule();
    link.commit({ kind: 'server' }, commit);
    link.log.refresh();
    link.act('confirm', undefined, work, then);
    const calls = [reset, dispatch, commit, work, then].map(({ mock }) => mock.calls.length);
    expect(calls).toEqual([0, 0, 0, 1, 1]);
  });
});

describe('a write from outside', () => {
  const withRows = (model: any, ...rows: any[]) => ({
    ...model,
    ids: rows.map(({ id }) => id),
    entities: Object.fromEntries(rows.map((row) => [row.id, row])),
  });

  it('is followed by a rebase only if pending writes must be shown again', () => {
    const { store, pend, model, rows } = loggedStore([{ id: 1 }]);
    const types = recordTypes();
    store.reset({ items: withRows(model(), { id: 1, a: 1 }) });
    expect(types).toEqual([]);
    pend(1, { type: 'patch', changes: { b: 1 } });
    store.reset({ items: withRows(model(), { id: 1, a: 2 }) });
    expect([types, rows()]).toEqual([['[items] rebase'], [{ id: 1, a: 2, b: 1 }]]);
  });

  it('reaches the draft of a pending create', () => {
    const { store, pend, model, rows, base } = loggedStore();
    pend('new', { type: 'create', entity: { id: 'new' } });
    store.reset({ items: withRows(model(), { id: 'new', n: 1 }) });
    expect([rows(), base()]).toEqual([[{ id: 'new', n: 1 }], []]);
  });

  it.each<[string, object[], (logged: any) => unknown, object, string | undefined]>([
    ['that takes the rows away', items(1), () => undefined, {}, 'reset'],
    ['that leaves a field set', items(1), () => undefined, { pageIndex: 1 }, undefined],
    ['of a state that is at its start', [], () => undefined, {}, undefined],
    ['that ends its loading', [], ({ S, run }) => run(new SetLoading(S, true)), {}, 'reset'],
    [
      'whose last row is being destroyed',
      items(1),
      (l) => l.pend(1, { type: 'delete' }),
      {},
      'reset',
    ],
  ])('with no rows, %s', (_what, held, prepare, fields, ended) => {
    const logged = loggedStore();
    logged.run(new Add(logged.S, held));
    prepare(logged);
    logged.store.reset({ items: { ...defaultEntityState(), ...fields } });
    expect(logged.edits.find((edit) => edit.origin?.kind === 'outside')!.ended).toBe(ended);
  });

  it('is no Reset if it is our own action that takes an empty state back to its defaults', () => {
    const { S, run } = loggedStore();
    run(new SetLoading(S, true));
    expect(run(new SetLoading(S, false)).ended).toBeUndefined();
  });
});

it.each([
  ['an action', (action: any) => action],
  ['a Transaction', (action: any) => new Transaction([action])],
])('drops %s of an event from before a wipe', (_what, wrap) => {
  const { S, store, log, ids } = loggedStore();
  const stamp = log.clock.next();
  store.dispatch(new WipeEntities());
  store.dispatch(withOrigin(wrap(new Add(S, items(1))), { kind: 'topic', stamp }));
  expect(ids()).toEqual([]);
});

describe('an update that waits for its row', () => {
  const row = { type: 'put', id: 1, entity: { id: 1, n: 'read' } };
  const broken = new Error('The updater is broken');
  const fail = () => {
    throw broken;
  };

  it('is not applied to a row that has been deleted and made again since', () => {
    const { S, log, run, commit, rows } = loggedStore();
    const read = log.clock.hold();
    run(new Update(S, 1, { waited: true }));
    commit((edit) => {
      edit.apply(row as any, read);
      edit.apply({ type: 'delete', id: 1 }, log.clock.next());
      edit.apply(row as any, log.clock.next());
    });
    expect([rows(), log.waiting.get('1')?.size]).toEqual([[row.entity], 0]);
  });

  it('goes on waiting when only a deletion arrives', () => {
    const { S, log, run, apply, rows } = loggedStore();
    const [deletion, read] = [log.clock.hold(), log.clock.hold()];
    run(new Update(S, 1, { n: 'waited' }));
    apply({ type: 'delete', id: 1 }, deletion);
    apply(row, read);
    expect(rows()).toEqual([{ id: 1, n: 'waited' }]);
  });

  it('is applied to a row of which any value is older', () => {
    const { S, log, run, commit, rows } = loggedStore();
    const at = log.clock.hold();
    run(new Update(S, 1, { n: 'waited' }));
    const stamps = { seen: log.clock.next(), values: { at } };
    commit((edit) => edit.receive({ id: 1, entity: row.entity, position: [1], stamps }));
    expect(rows()).toEqual([{ id: 1, n: 'waited' }]);
  });

  it('tells other tabs of the write that it stands for', () => {
    const { log, apply } = loggedStore();
    const [read, write] = [log.clock.hold(), log.clock.next()];
    apply({ type: 'wait', id: 1, data: { n: 'saved' }, write });
    apply(row, read);
    expect(log.base.row('1')).toMatchObject({ entity: { n: 'saved' }, stamps: { write } });
  });

  it.each([
    ['storage', 1],
    ['tab', 0],
  ])('leaves the row as it came from %s if it throws, with %i reports', async (kind, count) => {
    const { S, log, run, commit, rows, errors } = loggedStore();
    const read = log.clock.hold();
    run(new Update(S, 1, fail));
    commit((edit) => edit.apply(row as any, read), kind);
    await Promise.resolve();
    expect([rows(), errors.length]).toEqual([[row.entity], count]);
  });
});
