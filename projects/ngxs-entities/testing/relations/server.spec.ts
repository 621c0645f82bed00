import {
  Add,
  Remove,
  RemoveAll,
  Reset,
  SetActive,
  SetSelected,
  Update,
  Upsert,
} from 'ngxs-entities';
import { Create, Destroy, FetchAll, Save } from 'ngxs-entities/sync';
import { z } from 'zod';
import { modelOf, record } from '../store';
import { linesFor, OnRemove, shop } from './shop';

const held = { a: 1, b: 2, c: [1, 2], d: 1 };

describe.each<[OnRemove, object]>([
  ['cascade', {}],
  ['clear', { a: null, d: null }],
])('a pending Destroy under %s', (onRemove, orphans) => {
  const shown = { ...orphans, b: 2, c: [2] };
  const late = onRemove === 'clear' ? { late: null } : {};
  function destroying() {
    const app = shop(onRemove, linesFor(held));
    app.run(new SetActive(app.Lines, 'a'), new SetSelected(app.Lines, ['d', 'b', 'a']));
    const roots = record(
      app.store,
      ({ orders, lines }: any) => `${orders.ids} ${JSON.stringify(lines.entities)}`,
    );
    app.send(new Destroy(app.Orders, 1));
    const marks = () => {
      const { active, entitySelection } = modelOf(app.store, 'lines');
      return [active, entitySelection];
    };
    return { ...app, roots, marks, destroy: app.requests[0] };
  }

  it('shows at once, sends one request, and stays when confirmed', () => {
    const { references, requests, roots, destroy } = destroying();
    expect([references(), roots.length]).toEqual([shown, 2]);
    destroy.reply();
    expect([references(), requests.length]).toEqual([shown, 1]);
  });

  it('rolls back with order, active id and selection', () => {
    const { references, destroy, marks } = destroying();
    destroy.refuse();
    expect(Object.entries(references())).toEqual(Object.entries(held));
    expect(marks()).toEqual(['a', ['d', 'b', 'a']]);
  });

  it.each(['reply', 'refuse'] as const)('takes in a child that arrives before its %s', (end) => {
    const { Lines, push, references, destroy } = destroying();
    push(new Upsert(Lines, linesFor({ late: 1 })));
    expect(references()).toEqual({ ...shown, ...late });
    destroy[end]();
    expect(references()).toEqual(end === 'reply' ? { ...shown, ...late } : { ...held, late: 1 });
  });

  it('lets go of a child that gets another parent, and keeps the marks of the rest', () => {
    const { Lines, push, references, destroy, marks } = destroying();
    push(new Update(Lines, 'd', { orderId: 2 }));
    expect(references()).toEqual({ ...shown, d: 2 });
    destroy.refuse();
    expect([marks()[0], [...marks()[1]!].sort()]).toEqual(['a', ['a', 'b', 'd']]);
  });

  it('holds for children that are loaded anew', () => {
    const { Lines, run, send, requests, references } = destroying();
    run(new Reset(Lines));
    send(new FetchAll(Lines));
    requests[1].reply(linesFor(held));
    expect(references()).toEqual(shown);
  });

  it('holds for the children in a reply that was under way when it was confirmed', () => {
    const { Lines, send, requests, references, destroy } = destroying();
    send(new FetchAll(Lines));
    destroy.reply();
    requests[1].reply(linesFor({ ...held, late: 1 }));
    expect(references()).toEqual({ ...shown, ...late });
  });

  it('ends when store.reset takes the parents back to their start', () => {
    const { store, references } = destroying();
    const { orders } = store.snapshot();
    store.reset({ ...store.snapshot(), orders: { ...orders, entities: {}, ids: [] } });
    expect(references()).toEqual(held);
  });

  it('takes a child whose move to another parent is refused afterwards', () => {
    const { Orders, Lines, send, requests, references } = shop(onRemove, linesFor({ late: 1 }));
    send(new Save(Lines, 'late', { orderId: 2 }));
    send(new Destroy(Orders, 1));
    requests[1].reply();
    expect(references()).toEqual({ late: 2 });
    requests[0].refuse();
    expect(references()).toEqual(late);
  });
});

describe('a removal that is remembered for a read under way', () => {
  it('does not take a child that is pointed at the removed row afterwards', () => {
    const { Orders, Lines, run, send, references } = shop('cascade', linesFor({ a: 2, b: 2 }));
    send(new FetchAll(Lines));
    run(new Remove(Orders, 1), new Update(Lines, 'a', { orderId: 1 }));
    send(new Save(Lines, 'b', { orderId: 1 }));
    expect(references()).toEqual({ a: 1, b: 1 });
  });

  it('does not take a child whose reference dangled before, when that child is edited', () => {
    const { Orders, Lines, run, send, references } = shop('cascade', linesFor({ a: 7, b: 7 }));
    send(new FetchAll(Lines));
    run(new RemoveAll(Orders), new Update(Lines, 'a', { n: 1 }));
    send(new Save(Lines, 'b', { n: 1 }));
    expect(references()).toEqual({ a: 7, b: 7 });
  });
});

it('cascades nothing from a row that a fetch drops', () => {
  const { Orders, send, requests, orderIds, references } = shop('cascade', linesFor(held));
  send(new FetchAll(Orders));
  requests[0].reply([{ id: 2 }]);
  expect([orderIds(), references()]).toEqual([[2], held]);
});

describe('a reference to a temporary id', () => {
  function creating(lineDefinition?: object, lines = linesFor({ a: 1, b: 1 })) {
    const app = shop('cascade', lines, lineDefinition);
    app.send(new Create(app.Orders, { title: 'new' }));
    return { ...app, temporary: app.orderIds()[2], create: app.requests[0] };
  }

  it("becomes the server's in a row, a pending patch, a draft, their requests and params", () => {
    const { Lines, run, send, requests, references, temporary, create } = creating();
    run(new Update(Lines, 'a', { orderId: temporary }));
    send(new Save(Lines, 'b', { orderId: [2, temporary] }));
    send(new Create(Lines, { id: 'c', orderId: temporary }, { params: { order: temporary } }));
    send(new FetchAll(Lines, { params: { order: temporary } }));
    expect(requests).toHaveLength(1);

    create.reply({ id: 3 });
    expect(references()).toEqual({ a: 3, b: [2, 3], c: 3 });
    expect(requests.slice(1).map(({ sent, params }) => [...sent, params])).toEqual([
      ['save', 'b', { orderId: [2, 3] }, {}],
      ['create', { id: 'c', orderId: 3 }, { order: 3 }],
      ['fetchAll', { order: 3 }],
    ]);
    requests[1].reply();
    requests[2].reply();
    expect(references()).toEqual({ a: 3, b: [2, 3], c: 3 });
  });

  it('is put right when a form that kept it is sent late', () => {
    const { Lines, run, send, requests, references, temporary, create } = creating();
    create.reply({ id: 3 });
    run(new Add(Lines, linesFor({ c: temporary })));
    send(new Save(Lines, 'a', { orderId: temporary }));
    expect(references()).toEqual({ a: 3, b: 1, c: 3 });
    expect(requests[1].sent).toEqual(['save', 'a', { orderId: 3 }]);
  });

  it.each([
    ['positive()', z.number().positive(), 3, Number],
    ['uuid()', z.string().uuid(), '7c9e6679-7425-40de-944b-e07fc1f90ae7', String],
  ])('passes a rule of %s, which still holds for other values', (_rule, orderId, id, spell) => {
    const schema = z.object({ id: z.string(), orderId });
    const { Lines, send, requests, references, temporary, create } = creating({ schema }, []);
    expect(send(new Create(Lines, { id: 'x', orderId: -1 })).error.code).toBe('VALIDATION_FAILED');
    expect(send(new Create(Lines, { id: 'c', orderId: spell(temporary) }))).toEqual({});
    create.reply({ id });
    requests[1].reply();
    expect(references()).toEqual({ c: id });
  });

  it('fails the writes that hold it, unsent, if the create fails', () => {
    const { Lines, send, requests, references, temporary, create } = creating();
    const writes = [
      send(new Save(Lines, 'a', { orderId: temporary })),
      send(new Create(Lines, { orderId: temporary })),
    ];
    create.refuse();
    writes.push(send(new Save(Lines, 'b', { orderId: temporary })));
    expect(writes.map(({ error }) => error?.code)).toEqual(Array(3).fill('CREATE_FAILED'));
    expect([references(), requests.length]).toEqual([{ a: 1, b: 1 }, 1]);
  });

  it('stays hidden, with its marks, while a Destroy waits behind the create', () => {
    const { Orders, Lines, store, run, send, requests, references, temporary, create } = creating();
    run(new Update(Lines, 'a', { orderId: temporary }), new SetActive(Lines, 'a'));
    send(new Destroy(Orders, temporary));
    create.reply({ id: 3 });
    expect(references()).toEqual({ b: 1 });
    requests[1].refuse();
    expect([references(), modelOf(store, 'lines').active]).toEqual([{ a: 3, b: 1 }, 'a']);
  });
});

it('has the reference underneath a pending patch follow a changed id', () => {
  const { Orders, Lines, run, send, requests, references } = shop(
    'cascade',
    linesFor({ a: 1, b: 1 }),
  );
  send(new Save(Lines, 'a', { orderId: 2 }));
  run(new Update(Orders, 1, { id: 5 }));
  requests[0].refuse();
  expect(references()).toEqual({ a: 5, b: 5 });
});
