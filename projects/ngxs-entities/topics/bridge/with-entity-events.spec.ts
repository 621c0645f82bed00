import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Add, Batch, Move, Remove, SetLoading, Update } from 'ngxs-entities';
import { bridgeApp, ItemState } from '../testing/bridge-app';
import { withEntityEvents } from './with-entity-events';

const [a, b] = [{ id: 'a', count: 1 }, { id: 'b' }];

function setup() {
  const app = bridgeApp(withEntityEvents(ItemState, 'item'));
  const seen: unknown[] = [];
  app.store.dispatch(new Add(ItemState, [a, b]));
  app.topics.on('#', (event, topic) => seen.push([topic, event]));
  return { ...app, seen };
}

describe('withEntityEvents', () => {
  it('publishes additions, updates and removals', () => {
    const { store, seen } = setup();
    store.dispatch(new Add(ItemState, { id: 'c' }));
    store.dispatch(new Update(ItemState, 'a', { count: 2 }));
    store.dispatch(new Remove(ItemState, 'b'));
    expect(seen).toStrictEqual([
      ['item.added', { id: 'c', entity: { id: 'c' } }],
      ['item.updated', { id: 'a', entity: { id: 'a', count: 2 }, previous: a }],
      ['item.removed', { id: 'b', entity: b }],
    ]);
  });

  it('publishes nothing when no entity changed', () => {
    const { store, seen } = setup();
    const add = new Add(ItemState, { id: 'c' });
    store.dispatch([
      new SetLoading(ItemState, true),
      new Update(ItemState, 'a', { count: 1 }),
      new Remove(ItemState, 'unknown'),
      new Move(ItemState, 'a', 1),
      new Batch(ItemState, [add, new Remove(ItemState, 'c')]),
    ]);
    store
      .dispatch(new Batch(ItemState, [add, add]))
      .subscribe({ error: () => seen.push('failed') });
    expect(seen).toEqual(['failed']);
  });

  it('publishes a new id as a removal and then an addition', () => {
    const { store, seen } = setup();
    store.dispatch(new Update(ItemState, 'b', { id: 'c' }));
    expect(seen).toEqual([
      ['item.removed', { id: 'b', entity: b }],
      ['item.added', { id: 'c', entity: { id: 'c' } }],
    ]);
  });

  it('publishes what a reset of the store changed', () => {
    const { store, seen } = setup();
    const root = store.snapshot();
    store.reset({
      ...root,
      items: { ...root.items, ids: ['a'], entities: { a: root.items.entities.a } },
    });
    expect(seen).toEqual([['item.removed', { id: 'b', entity: b }]]);
  });

  it('publishes after the state is committed', () => {
    const { store, topics, items } = setup();
    const sizes: number[] = [];
    topics.on('item.added', () => sizes.push(items().length));
    store.dispatch(new Add(ItemState, [{ id: 'c' }, { id: 'd' }]));
    expect(sizes).toEqual([4, 4]);
  });

  it('starts from the state as it finds it, and ends with its injector', () => {
    const { store, topics } = bridgeApp();
    const ids: string[] = [];
    topics.on('#', ({ id }) => ids.push(id));
    store.dispatch(new Add(ItemState, { id: 'before' }));
    const route = createEnvironmentInjector(
      [withEntityEvents(ItemState, 'item')],
      TestBed.inject(EnvironmentInjector),
    );
    store.dispatch(new Add(ItemState, { id: 'during' }));
    route.destroy();
    store.dispatch(new Add(ItemState, { id: 'after' }));
    expect(ids).toEqual(['during']);
  });
});
