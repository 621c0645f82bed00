import { Remove, Upsert } from 'ngxs-entities';
import { FetchOne } from '..';
import { Facade, listStore, pass } from '../testing/list-store';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const row = (id: number, open = true) => ({ id, open });
const options = { where: (entity: any) => entity.open, staleTime: Infinity };
const whole = (f: Facade) => f.list(() => ({ query: { open: true } }), options);
const paged = (f: Facade) => f.list(() => ({ page: { index: 0, size: 2 } }), options);

/** Rows 1 and 2 are listed, 3 does not match, and 4 is on another page if there is one. */
function setUp(kind: string) {
  const made = listStore([row(3, false), row(4)]);
  const total = kind === 'paged' ? 5 : 2;
  const list = made.loaded(kind === 'paged' ? paged : whole, { entities: [row(1), row(2)], total });
  return { ...made, seen: () => [list.ids(), list.total()! - total] };
}

describe.each(['whole', 'paged'])('a %s list with where', (kind) => {
  it('takes a created row at once, under each of its ids in turn, until the server decides', () => {
    const { facade, last, seen } = setUp(kind);
    void facade.create({ open: false });
    last().reply(row(8, false));
    const { id } = facade.create({ open: true });
    expect(seen()).toEqual([[1, 2, id], 1]);
    last().reply(row(9));
    expect(seen()).toEqual([[1, 2, 9], 1]);
    pass();
    last().reply({ entities: [row(9), row(1)], total: 2 });
    expect(seen()[0]).toEqual([9, 1]);
  });

  it.each([
    ['confirmed', 'reply', [[2, 3], 0]],
    ['refused', 'fail', [[1, 2], 0]],
  ] as const)('follows edits at once, and when they are %s', (_, end, after) => {
    const { facade, calls, seen } = setUp(kind);
    void facade.save(1, { open: false });
    expect(seen()).toEqual([[2], -1]);
    void facade.save(3, { open: true });
    expect(seen()).toEqual([[2, 3], 0]);
    calls.slice(1).forEach((call) => call[end]());
    expect(seen()).toEqual(after);
  });

  it('does not take a row that was created before it, dropped, and brought back by a read', () => {
    const { S, store, facade, last, loaded } = listStore([]);
    facade.create({ open: true });
    last().reply(row(9));
    // A read under way keeps the tombstone.
    facade.one(8).reload();
    store.dispatch(new Remove(S, 9));
    const list = loaded(kind === 'paged' ? paged : whole, { entities: [row(1)], total: 5 });
    loaded((f) => f.list(), [row(9)]);
    expect(list.ids()).toEqual([1]);
  });

  it('loses a refused create', () => {
    const { facade, last, seen } = setUp(kind);
    facade.create({ open: true });
    last().fail();
    expect(seen()).toEqual([[1, 2], 0]);
  });

  it('does not take a row that matched already, nor one that another read brings', () => {
    const { facade, loaded, seen } = setUp(kind);
    void facade.save(4, { n: 1 });
    loaded((f) => f.list(), [row(7)]);
    expect(seen()).toEqual([[1, 2], 0]);
  });

  it('keeps an edited row when another read brings the edit before its own reply', () => {
    const { facade, loaded, seen } = setUp(kind);
    void facade.save(3, { open: true });
    loaded((f) => f.list(), [row(3)]);
    expect(seen()).toEqual([[1, 2, 3], 1]);
  });

  it('follows pushes, but for an unknown row that may be on any page', () => {
    const { S, push, seen } = setUp(kind);
    for (const pushed of [row(1, false), row(3), row(7)]) push(new Upsert(S, pushed));
    push(new Remove(S, 2));
    expect(seen()).toEqual(kind === 'paged' ? [[3], -1] : [[3, 7], 0]);
  });
});

describe('where', () => {
  it('is needed for a row to join or leave before the server says so', () => {
    const { facade, loaded } = listStore();
    const list = loaded((f) => f.list(() => ({ query: { open: true } })), [row(1)]);
    facade.create({ open: true });
    void facade.save(1, { open: false });
    expect(list.ids()).toEqual([1]);
  });

  it('applies the edits that were made while the list was in the cache', () => {
    const { facade, open, loaded, last } = listStore();
    loaded(whole, [row(1), row(2)]).close();
    void facade.save(1, { open: false });
    last().reply();
    expect(open(whole).ids()).toEqual([2]);
  });

  it('shows a created row once when the list brings it before the reply', () => {
    const { facade, open, calls } = listStore();
    const { id } = facade.create({ open: true });
    const list = open(whole);
    calls[1].reply([row(9)]);
    expect([list.ids(), list.total()]).toEqual([[id], 1]);
    calls[0].reply(row(9));
    expect([list.ids(), list.total()]).toEqual([[9], 1]);
  });

  it('has the list fetched again after more edits than it remembers', () => {
    const { S, push, loaded } = listStore();
    const list = loaded(whole, []);
    push(
      new Upsert(
        S,
        Array.from({ length: 2001 }, (_, id) => row(id)),
      ),
    );
    pass();
    expect(list.status()).toBe('reloading');
  });
});

it("does not take for an edit a row that another list's read brings back after its create", () => {
  const { S, facade, calls, last, loaded, push, start, link } = listStore();
  link.log.clock.hold();
  void facade.create({ open: true });
  push(new Remove(S, 9));
  calls[0].reply(row(9));
  const list = loaded(paged, { entities: [row(1), row(2)], total: 3 });
  start(new FetchOne(S, 9));
  last().reply(row(9));
  expect([list.ids(), list.total()]).toEqual([[1, 2], 3]);
});
