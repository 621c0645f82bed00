import {
  Add,
  Batch,
  GoToPage,
  Move,
  Remove,
  SetActive,
  SetLoading,
  SetSelected,
  ToggleSelected,
  Update,
} from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';
import { items } from '../../testing/store';
import { loggedStore } from '../testing/logged-store';

const create = { type: 'create', entity: { id: 'new' } };

describe('the active id and the selection', () => {
  it.each([
    [{ active: 2 }, { active: undefined }],
    [{ entitySelection: [1, 2] }, { entitySelection: [1] }],
  ])('lose a row that the server deletes: %j', (defaults, after) => {
    const { apply, model } = loggedStore(items(1, 2), { defaults });
    apply({ type: 'delete', id: 2 });
    expect(model()).toMatchObject(after);
  });

  it('get a row back, with its own type of id, when its delete is refused', () => {
    const defaults = { active: 2, entitySelection: [2, 1] };
    const { pend, model } = loggedStore(items(1, 2), { defaults });
    const refuse = pend(2, { type: 'delete' });
    expect(model()).toMatchObject({ active: undefined, entitySelection: [1] });
    refuse();
    expect(model()).toMatchObject(defaults);
  });

  it('get a row back when nothing else is active or selected, and only when it shows', () => {
    const { pend, model } = loggedStore(items(1, 2), { defaults: { active: 2 } });
    const [refuseFirst, refuseSecond] = [pend(2, { type: 'delete' }), pend(2, { type: 'delete' })];
    pend(2, { type: 'patch', changes: { n: 1 } });
    refuseFirst();
    expect(model().active).toBeUndefined();
    refuseSecond();
    expect(model().active).toBe(2);
  });

  it('stay as they are when a pending patch is refused', () => {
    const { pend, model } = loggedStore(items(1, 2), { defaults: { active: 1 } });
    pend(2, { type: 'patch', changes: { n: 1 } })();
    expect(model()).toMatchObject({ active: 1, ids: [1, 2] });
  });

  it("follow a draft to the server's id, and hold that id once", () => {
    const { S, pend, run, commit, model } = loggedStore(items(7));
    pend('new', create);
    run(new SetActive(S, 'new'));
    run(new SetSelected(S, ['new', 7]));
    commit((edit) => {
      edit.removePending('new', create as any);
      edit.rename('new', 7);
    });
    expect(model()).toMatchObject({ ids: [7], active: 7, entitySelection: [7] });
  });

  it('follow an id that only changes its type', () => {
    const { apply, model } = loggedStore(items('1'), { defaults: { active: '1' } });
    apply({ type: 'put', id: 1, entity: { id: 1 }, formerId: '1' });
    expect(model().active).toBe(1);
  });

  it('stay with a former id whose row is still there', () => {
    const { apply, model } = loggedStore(items(1), { defaults: { active: 1 } });
    apply({ type: 'put', id: 2, entity: { id: 2 }, formerId: 1 });
    expect(model()).toMatchObject({ ids: [1, 2], active: 1 });
  });
});

describe('an event while a create is pending', () => {
  function withDraft(defaults = {}) {
    const logged = loggedStore(items(1, 2), { defaults });
    logged.pend('new', create);
    return logged;
  }

  it('adds its row after the others, and before the draft', () => {
    const { S, push, apply, ids } = withDraft();
    push(new Add(S, items(3)));
    apply({ type: 'put', id: 0, entity: { id: 0 } });
    expect(ids()).toEqual([1, 2, 3, 0, 'new']);
  });

  it('adds its row last if the draft was moved to the front', () => {
    const { S, run, push, ids } = withDraft();
    run(new Move(S, 'new', 0));
    push(new Add(S, items(3)));
    expect(ids()).toEqual(['new', 1, 2, 3]);
  });

  it('leaves the draft active, unless it makes another row active', () => {
    const { S, run, push, model } = withDraft();
    run(new SetActive(S, 'new'));
    push(new Update(S, 1, { n: 1 }));
    expect(model().active).toBe('new');
    push(new SetActive(S, 2));
    expect(model().active).toBe(2);
  });

  it('leaves the draft selected, whatever else it selects', () => {
    const { S, run, push, model } = withDraft();
    run(new SetSelected(S, ['new', 1]));
    push(new Update(S, 1, { n: 1 }));
    expect(model().entitySelection).toEqual(['new', 1]);
    push(new ToggleSelected(S, 2));
    expect(model().entitySelection).toEqual([1, 2, 'new']);
    push(new ToggleSelected(S, 1));
    expect(model().entitySelection).toEqual([2, 'new']);
  });

  it('stays on the page of the draft, unless it goes to another', () => {
    const { S, run, push, model } = withDraft({ pageSize: 1 });
    run(new GoToPage(S, { page: 2 }));
    push(new Update(S, 1, { n: 1 }));
    expect(model().pageIndex).toBe(2);
    push(new GoToPage(S, { page: 0 }));
    expect(model().pageIndex).toBe(0);
  });

  it('sees neither the draft nor its id', () => {
    const { S, run, log, model } = withDraft();
    run(new SetSelected(S, ['new', 1]));
    const seen = (active: any) => (run(new SetActive(S, active)), log.baseModel(model()));
    expect(seen('new')).toMatchObject({ ids: [1, 2], active: undefined, entitySelection: [1] });
    expect(seen(2).active).toBe(2);
  });
});

describe('the model of a state with a log', () => {
  it('is the same object after a write that changes nothing', () => {
    const { S, run, pend, push, model } = loggedStore([{ id: 1, n: 1 }]);
    const before = model();
    run(new Remove(S, 9));
    expect(model()).toBe(before);
    pend('new', create);
    const pending = model();
    push(new Remove(S, 9));
    expect(model()).toBe(pending);
  });

  it.each([
    ['changes a field', (S: any) => new SetLoading(S, true), { loading: true }],
    ['adds a field', (S: any) => new SetSelected(S, 1), { entitySelection: [1] }],
  ])('shows a batch that %s and no row', (_what, action, expected) => {
    const { S, run, model } = loggedStore(items(1));
    run(new Batch(S, [new Remove(S, 9), action(S)]));
    expect(model()).toMatchObject(expected);
  });

  it('keeps its ids as they are while rows are only edited', () => {
    const { pend, apply, commit, ids } = loggedStore(items(1, 2));
    const before = ids();
    apply({ type: 'patch', id: 1, entity: { id: 1, n: 1 }, paths: [['n']] });
    const refuse = pend(2, { type: 'patch', changes: { n: 1 } });
    commit((edit) => edit.refresh('2'));
    refuse();
    expect(ids()).toBe(before);
  });

  it('shows the outcome of several operations on one row, and tells it once', () => {
    const { commit, log, ids } = loggedStore(items(1, 2));
    const { changes } = commit((edit) => {
      edit.apply({ type: 'move', id: 1, position: [1e18] }, log.clock.next());
      edit.apply(
        { type: 'patch', id: 1, entity: { id: 1, n: 1 }, paths: [['n']] },
        log.clock.next(),
      );
    });
    expect(ids()).toEqual([2, 1]);
    const { before, after } = changes.get('1')!;
    expect([before?.entity, after?.entity]).toEqual([{ id: 1 }, { id: 1, n: 1 }]);
  });

  it('has the events of a batch in their order, though they came at once', () => {
    const { S, store, log, rows } = loggedStore(items(1));
    const origin = { kind: 'topic', stamp: log.clock.hold() } as const;
    const updates = [1, 2].map((n) => withOrigin(new Update(S, 1, { n }), origin));
    store.dispatch(withOrigin(new Batch(S, updates), origin));
    expect(rows()).toEqual([{ id: 1, n: 2 }]);
  });
});
