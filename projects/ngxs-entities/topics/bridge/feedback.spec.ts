import { TestBed } from '@angular/core/testing';
import { ActionDirector, Actions, ofActionSuccessful, StateToken } from '@ngxs/store';
import { Add, Remove, Update, UpdateAll, Upsert } from 'ngxs-entities';
import { NEVER } from 'rxjs';
import { bridgeApp, coded, ItemState, OtherState } from '../testing/bridge-app';
import { withEntityEvents } from './with-entity-events';
import { withTopicActions } from './with-topic-actions';

class Ping {
  static type = 'ping';
}
class Burst {
  static type = 'burst';
}

const handle = (action: any, handler: () => any) =>
  TestBed.inject(ActionDirector).attachAction(new StateToken('others'), action, handler);
const increment = ({ count = 0 }) => ({ count: count + 1 });
const rows = (length: number) => Array.from({ length }, (_, id) => ({ id: `${id}` }));
const events = [withEntityEvents(ItemState, 'item'), withEntityEvents(OtherState, 'other')];

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe.each([undefined, 'frame' as const])('feedback (coalesce: %s)', (coalesce) => {
  const start = (routes: any) => bridgeApp(events, withTopicActions(routes, { coalesce }));

  it('stops a route that answers its own events, and serves it again later', async () => {
    const { store, items, errors } = start({
      'item.*': ({ id }: any) => new Update(ItemState, id, increment),
    });
    for (const count of [100, 201]) {
      store.dispatch(new Upsert(ItemState, { id: 'a', count: count - 100 }));
      await jest.runAllTimersAsync();
      expect(items()).toEqual([{ id: 'a', count }]);
      expect(errors.splice(0)).toEqual([coded('FEEDBACK_LOOP', "'item.updated'")]);
    }
  });

  it('stops a loop through two states', async () => {
    const { store, errors } = start({
      'item.*': ({ entity }: any) => new Upsert(OtherState, { id: 'a', ...increment(entity) }),
      'other.*': ({ entity }: any) => new Upsert(ItemState, { id: 'a', ...increment(entity) }),
    });
    store.dispatch(new Add(ItemState, { id: 'a' }));
    await jest.runAllTimersAsync();
    expect(errors).toEqual([coded('FEEDBACK_LOOP')]);
  });

  it('stops a loop that branches', async () => {
    let next = 0;
    const { store, errors, items } = start({
      'item.added': () => new Add(ItemState, [{ id: `${++next}` }, { id: `${++next}` }]),
    });
    store.dispatch(new Add(ItemState, { id: '0' }));
    await jest.runAllTimersAsync();
    expect(errors).toEqual([coded('FEEDBACK_LOOP')]);
    expect(items().length).toBeLessThan(50_000);
  });

  it('stops a loop in which each event changes every row', async () => {
    const { store, errors } = start({ 'item.*': () => new UpdateAll(ItemState, increment) });
    store.dispatch(new Add(ItemState, rows(5)));
    await jest.runAllTimersAsync();
    expect(errors).toEqual([coded('FEEDBACK_LOOP')]);
  });

  it.each([
    ['once', 1, undefined],
    ['twice', 2, undefined],
    ['and then waits', 1, NEVER],
  ])('stops a loop through an action handler that publishes %s', async (_, times, result) => {
    const { store, topics, errors } = start({ ping: () => new Ping() });
    handle(Ping, () => (rows(times).forEach(() => topics.publish('ping')), result));
    store.dispatch(new Ping());
    await jest.runAllTimersAsync();
    expect(errors).toEqual([coded('FEEDBACK_LOOP', "'ping'")]);
  });

  it('stops a loop through the action stream', async () => {
    const { topics, errors } = start({ ping: () => new Ping() });
    TestBed.inject(Actions)
      .pipe(ofActionSuccessful(Ping))
      .subscribe(() => topics.publish('ping'));
    topics.publish('ping');
    await jest.runAllTimersAsync();
    expect(errors).toEqual([coded('FEEDBACK_LOOP', "'ping'")]);
  });

  it('lets feedback run that comes to an end', async () => {
    const { store, items, errors } = start({
      'item.removed': ({ id }: any) => new Remove(ItemState, `${+id + 1}`),
    });
    store.dispatch([new Add(ItemState, rows(50)), new Remove(ItemState, '0')]);
    await jest.runAllTimersAsync();
    expect([items(), errors]).toEqual([[], []]);
  });

  it('takes no long stream with a harmless echo for a loop', async () => {
    const { topics, items, errors } = start({
      set: (count: number) => new Upsert(ItemState, { id: 'a', count }),
      'item.*': ({ entity }: any) => new Upsert(ItemState, entity),
    });
    for (let count = 1; count <= 300; count++) {
      topics.publish('set', count);
      await jest.advanceTimersByTimeAsync(16);
    }
    expect([items(), errors]).toEqual([[{ id: 'a', count: 300 }], []]);
  });

  it.each([
    [1, 11_000],
    [300, 1],
  ])('takes no %i handlers that publish %i events for a loop', async (handlers, each) => {
    const { store, topics, errors } = start({ ping: () => new Ping() });
    let pings = 0;
    handle(Ping, () => void pings++);
    handle(Burst, () => rows(each).forEach(() => topics.publish('ping')));
    rows(handlers).forEach(() => store.dispatch(new Burst()));
    await jest.runAllTimersAsync();
    expect([pings, errors]).toEqual([handlers * each, []]);
  });
});
