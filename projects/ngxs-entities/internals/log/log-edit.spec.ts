import { Add, Batch, Remove, RemoveAll, Reset, SetActive, SetAll, Update } from 'ngxs-entities';
import { items } from '../../testing/store';
import { at, loggedStore } from '../testing/logged-store';
import { VersionField } from './version-field';

const put = (entity: any, more = {}) => ({ type: 'put', id: entity.id, entity, ...more });
const stored = (entity: any, time: number) => ({
  id: entity.id,
  entity,
  position: [entity.id],
  stamps: { seen: at(time), values: { at: at(time) } },
});

describe('what an edit tells the features', () => {
  it('is which rows were removed on purpose, and whether all were', () => {
    const { S, run } = loggedStore(items(1, 2, 3));
    const outcome = (action: object) => {
      const { removed, removedAll, cleared, ended, issued, missed, clockJumped } = run(action);
      expect([issued, missed, clockJumped]).toEqual([[], [], false]);
      return [removed, removedAll, cleared, ended];
    };
    expect(outcome(new Remove(S, 1))).toEqual([[1], false, false, undefined]);
    expect(outcome(new SetAll(S, items(3, 4)))).toEqual([[], false, true, undefined]);
    expect(outcome(new Batch(S, [new RemoveAll(S), new Add(S, { id: 5 })]))).toEqual([
      [3, 4],
      true,
      true,
      undefined,
    ]);
    expect(outcome(new Reset(S))).toEqual([[], false, true, 'reset']);
  });

  it('is which updates found no row', () => {
    const { S, run } = loggedStore();
    expect(run(new Update(S, 1, { n: 1 })).missed).toEqual([{ id: 1, data: { n: 1 } }]);
  });

  it('is each deletion once, even of a row that is not there', () => {
    const { apply } = loggedStore();
    const isDeleted = (operation: object, time: number) =>
      !!apply(operation, at(time)).changes.get('1')?.deleted;
    const remove = { type: 'delete', id: 1 };
    expect(isDeleted(put({ id: 1 }), 1)).toBe(false);
    expect(isDeleted(remove, 2)).toBe(true);
    expect(isDeleted(remove, 3)).toBe(true);
  });

  it('is no deletion if that is known already, or older than the row', () => {
    const { apply, log, rows } = loggedStore();
    log.clock.hold();
    const now = log.clock.next();
    apply({ type: 'delete', id: 1 }, now);
    expect(apply({ type: 'delete', id: 1 }, now).changes.get('1')?.deleted).toBeFalsy();
    apply(put({ id: 2 }));
    expect(apply({ type: 'delete', id: 2 }, now).changes.get('2')?.deleted).toBeFalsy();
    expect(rows()).toEqual(items(2));
  });

  it('is that the collection was replaced, unless it has been since', () => {
    const { apply } = loggedStore();
    const clear = (time: number) => apply({ type: 'clear' }, at(time)).cleared;
    expect([clear(5), clear(5), clear(4), clear(6)]).toEqual([true, false, false, true]);
  });
});

describe('a stored version', () => {
  it('is written back only if it was mixed with what the log knew', () => {
    const { commit, apply, rows } = loggedStore();
    const receive = (version: any) => commit((edit) => edit.receive(version)).changes.get('1');
    expect(receive(stored({ id: 1, a: 1, b: 1 }, 1))?.unstored).toBeUndefined();
    expect(receive(stored({ id: 1, a: 2, b: 2 }, 2))?.unstored).toBeUndefined();
    apply({ type: 'patch', id: 1, entity: { id: 1, a: 9 }, paths: [['a']] }, at(9));
    const mixed = { id: 1, a: 9, b: 3 };
    expect(receive(stored({ id: 1, a: 3, b: 3 }, 3))?.unstored?.entity).toEqual(mixed);
    expect(rows()).toEqual([mixed]);
  });

  it('is no change if the log knows it all', () => {
    const { commit } = loggedStore();
    commit((edit) => edit.receive(stored({ id: 1, n: 2 }, 2)));
    expect(commit((edit) => edit.receive(stored({ id: 1, n: 1 }, 1))).changes.size).toBe(0);
  });

  it('leaves the entity as the same object if it repeats its values', () => {
    const { commit, rows } = loggedStore();
    commit((edit) => edit.receive(stored({ id: 1, n: 1 }, 1)));
    const [before] = rows();
    commit((edit) => edit.receive(stored({ id: 1, n: 1 }, 2)));
    expect(rows()[0]).toBe(before);
  });

  it('is not made unstored by an operation that is older', () => {
    const { commit, apply } = loggedStore();
    commit((edit) => edit.receive(stored({ id: 1, n: 2 }, 2)));
    const late = { type: 'patch', id: 1, entity: { id: 1, n: 1 }, paths: [['n']] };
    expect(apply(late, at(1)).changes.get('1')?.unstored).toBeUndefined();
  });
});

describe('an operation', () => {
  it('that patches or moves a row which is not there does nothing', () => {
    const { apply, log } = loggedStore();
    log.clock.hold();
    apply({ type: 'patch', id: 1, entity: { id: 1, n: 1 }, paths: [['n']] });
    apply({ type: 'move', id: 1, position: [1] });
    expect(log.base.versions.size).toBe(0);
  });

  it('that patches a row does not say that it exists, as an upsert does', () => {
    const { apply, ids } = loggedStore();
    for (const [id, type] of ['patch', 'upsert'].entries()) {
      apply(put({ id }), at(1));
      apply({ type, id, entity: { id, n: 1 }, paths: [['n']] }, at(3));
    }
    apply({ type: 'clear' }, at(2));
    expect(ids()).toEqual([1]);
  });

  it('that upserts a new row yields to older values on the paths that it does not name', () => {
    const { apply, rows } = loggedStore();
    apply({ type: 'upsert', id: 1, entity: { id: 1, a: 2, b: 'default' }, paths: [['a']] }, at(2));
    apply(put({ id: 1, a: 1, b: 1 }), at(1));
    expect(rows()).toEqual([{ id: 1, a: 2, b: 1 }]);
  });

  it('that was made from the row still yields to newer values', () => {
    const { apply, rows } = loggedStore();
    apply(put({ id: 1, n: 2 }), at(2));
    apply(
      { type: 'patch', id: 1, entity: { id: 1, n: 1 }, from: rows()[0], paths: [['n']] },
      at(1),
    );
    expect(rows()).toEqual([{ id: 1, n: 2 }]);
  });

  it('that was made from the row gives its own entity, and no copy', () => {
    const { apply, rows } = loggedStore([{ id: 1, n: 1 }]);
    const entity = { id: 1, n: 2 };
    apply({ type: 'patch', id: 1, entity, from: rows()[0], paths: [['n']] });
    expect(rows()[0]).toBe(entity);
  });

  it('moves a row that is there only if it says so', () => {
    const { apply, ids } = loggedStore();
    for (const id of [1, 2]) apply(put({ id }, { position: [id] }), at(id));
    apply(put({ id: 2 }, { position: [0.5] }), at(3));
    expect(ids()).toEqual([1, 2]);
    apply(put({ id: 1 }, { position: [3], moves: true }), at(4));
    expect(ids()).toEqual([2, 1]);
  });

  it('that brings a deleted row back keeps older knowledge of it out', () => {
    const { S, run, apply, log, rows } = loggedStore([{ id: 1 }]);
    const read = log.clock.hold();
    run(new SetAll(S, []));
    apply({ type: 'upsert', id: 1, entity: { id: 1, a: 'new' }, paths: [['a']] });
    apply(put({ id: 1, a: 'old', b: 'old' }), read);
    expect(rows()).toEqual([{ id: 1, a: 'new' }]);
  });

  it('yields to a higher version, though it is later by the clock', () => {
    const { apply, log, rows } = loggedStore();
    log.version = new VersionField('v');
    apply(put({ id: 1, v: 2 }));
    apply(put({ id: 1, v: 1 }));
    expect(rows()).toEqual([{ id: 1, v: 2 }]);
    apply(put({ id: 1, v: 3 }), at(1));
    expect(rows()).toEqual([{ id: 1, v: 3 }]);
  });

  it('shares its stamps with the others of a read, unless they differ', () => {
    const { commit, apply, log } = loggedStore();
    log.clock.hold();
    apply({ type: 'delete', id: 3 });
    const read = log.clock.next();
    const operations: any[] = [
      put({ id: 1 }),
      put({ id: 2 }),
      put({ id: 3 }),
      put({ id: 4 }),
      put({ id: 5 }, { moves: true }),
      put({ id: 6 }, { moves: true, write: read }),
      { type: 'upsert', id: 7, entity: { id: 7 }, paths: [], moves: true },
    ];
    commit((edit) => operations.forEach((operation) => edit.apply(operation, read)));
    const stamps = operations.map(({ id }) => log.base.row(`${id}`)!.stamps);
    expect(stamps[1]).toBe(stamps[0]);
    expect(new Set(stamps).size).toBe(6);
  });
});

describe('a write that does not take effect as it was given', () => {
  it('shows the newer value', () => {
    const { S, log, run, push, rows } = loggedStore([{ id: 1, n: 0 }]);
    const arrival = log.clock.hold();
    run(new Update(S, 1, { n: 2 }));
    push(new Update(S, 1, { n: 1 }), arrival);
    expect(rows()).toEqual([{ id: 1, n: 2 }]);
  });

  it('keeps a row that was seen later', () => {
    const { S, log, run, push, ids } = loggedStore();
    const arrival = log.clock.hold();
    run(new Add(S, { id: 1 }));
    push(new SetAll(S, items(2)), arrival);
    expect([...ids()].sort()).toEqual([1, 2]);
  });

  it('adds no row to a collection that was replaced later', () => {
    const { S, log, run, push, ids } = loggedStore();
    const arrival = log.clock.hold();
    run(new SetAll(S, items(1)));
    push(new Add(S, { id: 2 }), arrival);
    expect(ids()).toEqual([1]);
  });
});

describe('what is kept for older knowledge', () => {
  it.each([
    ['a tombstone', (S: any) => new Remove(S, 1), 'versions'],
    ['a waiting update', (S: any) => new Update(S, 9, { n: 1 }), 'waiting'],
  ])('is %s, until nothing older can arrive', (_what, action, where) => {
    const { S, log, run, commit } = loggedStore(items(1));
    const size = () => (where === 'waiting' ? log.waiting : log.base.versions).size;
    const read = log.clock.hold();
    run(action(S));
    expect(size()).toBe(1);
    log.clock.release(read);
    commit(() => undefined);
    expect(size()).toBe(0);
  });

  it('is a later edit of a row that a read has dropped, and no longer', () => {
    const { S, log, run, apply, commit } = loggedStore(items(1));
    const read = log.clock.hold();
    run(new Update(S, 1, { n: 1 }));
    apply({ type: 'clear' }, read);
    expect(log.base.versions.size).toBe(1);
    log.clock.release(read);
    commit(() => undefined);
    expect(log.base.versions.size).toBe(0);
  });

  it.each([
    ['the later of two waiting updates, when the earlier is forgotten', false],
    ['an update that began to wait after a Reset', true],
  ])('is %s', (_what, resets) => {
    const { S, log, run, apply, commit, rows } = loggedStore();
    const first = log.clock.hold();
    run(new Update(S, 1, { a: 1 }));
    if (resets) run(new Reset(S));
    const second = log.clock.hold();
    run(new Update(S, 1, { b: 1 }));
    log.clock.release(first);
    commit(() => undefined);
    apply(put({ id: 1 }), second);
    expect(rows()).toEqual([{ id: 1, b: 1 }]);
  });
});

describe('the draft of a pending create', () => {
  const create = { type: 'create', entity: { id: 'new' } };

  it('outlasts a SetAll from elsewhere, and a local one that names it', () => {
    const { S, pend, push, run, ids, base } = loggedStore();
    pend('new', create);
    push(new SetAll(S, items(1)));
    expect(ids()).toEqual([1, 'new']);
    run(new SetAll(S, items('new', 2)));
    expect([ids(), base()]).toEqual([['new', 2], items(2)]);
    run(new SetAll(S, items(2)));
    expect(ids()).toEqual([2]);
  });

  it('goes with its create, though a later write is pending', () => {
    const { pend, log } = loggedStore();
    const refuse = pend('new', create);
    const refuseFirst = pend('new', { type: 'patch', changes: { a: 1 } });
    pend('new', { type: 'patch', changes: { b: 1 } });
    refuseFirst();
    expect(log.rowOf('new')?.entity).toEqual({ id: 'new' });
    refuse();
    expect([log.rowOf('new'), log.pending.size]).toEqual([undefined, 1]);
  });

  it("is active again under the server's id when its Destroy is refused", () => {
    const { S, pend, run, commit, log, model } = loggedStore();
    const destroy: any = { type: 'delete' };
    pend('new', create);
    run(new SetActive(S, 'new'));
    pend('new', destroy);
    expect(model().active).toBeUndefined();
    commit((edit) => {
      edit.removePending('new', create as any);
      edit.removePending('new', destroy);
      edit.apply(put({ id: 7 }) as any, log.clock.next());
      edit.addPending(7, destroy);
      edit.rename('new', 7);
    });
    commit((edit) => edit.removePending(7, destroy));
    expect([model().active, log.pending.size]).toEqual([7, 0]);
  });
});
