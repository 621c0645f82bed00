import { createEnvironmentInjector, EnvironmentInjector, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ActionDirector, StateToken, withNgxsPlugin } from '@ngxs/store';
import { Add, Remove, Update, Upsert } from 'ngxs-entities';
import { provideEntityFeature } from 'ngxs-entities/internals';
import { EMPTY, Subject } from 'rxjs';
import { bridgeApp, coded, ItemState, OtherState } from '../testing/bridge-app';
import { withTopicActions } from './with-topic-actions';
import { withTopicSource } from './with-topic-source';

class Look {
  static type = 'look';
}

const routes = {
  'add.*': (_: unknown, topic: string) => new Add(ItemState, { id: topic.slice(4) }),
  count: ({ id, count }: any) => new Update(ItemState, id, { count }),
  move: (id: string) => [new Remove(ItemState, id), new Upsert(OtherState, { id })],
  echo: (result: any) => result,
  broken: () => JSON.parse('{'),
};

beforeEach(() => jest.useFakeTimers({ doNotFake: ['queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

describe('withTopicActions', () => {
  it('dispatches at once what a route returns: an action, several or nothing', () => {
    const { topics, items, errors } = bridgeApp(withTopicActions(routes));
    ['add.a', 'add.b'].forEach((topic) => topics.publish(topic));
    topics.publish('move', 'a');
    [undefined, null, false, []].forEach((nothing) => topics.publish('echo', nothing));
    expect([items(), items(OtherState), errors]).toEqual([[{ id: 'b' }], [{ id: 'a' }], []]);
  });

  it.each([undefined, 0])('marks changes as coming from a topic (coalesce: %s)', (coalesce) => {
    const kinds: unknown[] = [];
    const { topics } = bridgeApp(
      withTopicActions(routes, { coalesce }),
      provideEntityFeature(ItemState, (link) =>
        link.changes$.subscribe(({ origin }) => kinds.push(origin?.kind)),
      ),
    );
    topics.publish('add.a');
    jest.runAllTimers();
    expect(kinds).toEqual(['topic']);
  });

  it.each([undefined, 'frame' as const])('reports bad events alone (coalesce: %s)', (coalesce) => {
    const { topics, items, errors } = bridgeApp(withTopicActions(routes, { coalesce }));
    topics.publish('add.a');
    topics.publish('broken');
    topics.publish('echo', { id: 'no action' });
    topics.publish('echo', Promise.resolve(new Look()));
    topics.publish('add.a');
    topics.publish('add.b');
    jest.runAllTimers();
    expect(items()).toEqual([{ id: 'a' }, { id: 'b' }]);
    expect(errors).toEqual([
      expect.objectContaining({ name: 'SyntaxError' }),
      coded('INVALID_ACTION', "'echo'"),
      coded('INVALID_ACTION', 'a promise'),
      expect.objectContaining({ id: 'a', state: 'items' }),
    ]);
  });

  it('keeps the order of a long run of actions, though a plugin drops some', async () => {
    function dropLooks(state: unknown, action: unknown, next: any) {
      return action instanceof Look ? EMPTY : next(state, action);
    }
    const { topics, items } = bridgeApp(withTopicActions(routes), withNgxsPlugin(dropLooks));
    const ids = Array.from({ length: 100 }, (_, id) => `${id}`);
    topics.publish(
      'echo',
      ids.flatMap((id) => [new Look(), new Add(ItemState, { id })]),
    );
    await jest.runAllTimersAsync();
    expect(items().map(({ id }) => id)).toEqual(ids);
  });

  it('routes only what came from outside, with remoteOnly', () => {
    const source = new Subject<any>();
    const { topics, items } = bridgeApp(
      withTopicActions(routes, { remoteOnly: true }),
      withTopicSource(() => source),
    );
    topics.publish('add.local');
    source.next({ topic: 'add.remote' });
    expect(items()).toEqual([{ id: 'remote' }]);
  });

  it('refuses bad routes and options when it is called', () => {
    expect(() => withTopicActions({ t: 1 as any })).toThrow(/^Cannot attach number to 't'/);
    expect(() => withTopicActions(null as any)).toThrow(coded('INVALID_OPTION', 'routes'));
    for (const coalesce of [-1, NaN, 'soon', null] as any[]) {
      expect(() => withTopicActions({}, { coalesce })).toThrow(coded('INVALID_OPTION', 'coalesce'));
    }
  });
});

describe('coalesce', () => {
  it('applies a burst in order, with one emission for each state', () => {
    const app = bridgeApp(withTopicActions(routes, { coalesce: 'frame' }));
    for (let id = 0; id < 500; id++) {
      app.topics.publish(`add.${id}`);
      app.topics.publish('count', { id: '0', count: id });
      if (id > 0) app.topics.publish('move', `${id}`);
    }
    expect(app.items()).toEqual([]);
    jest.advanceTimersToNextFrame();
    expect(app.items()).toEqual([{ id: '0', count: 499 }]);
    expect(app.items(OtherState)).toHaveLength(499);
    expect(app.emissions).toEqual({ items: 1, others: 1 });
    expect(jest.getTimerCount()).toBe(0);
  });

  it('lets any other action see just the entity actions that came before it', () => {
    const { topics, items } = bridgeApp(withTopicActions(routes, { coalesce: 0 }));
    const seen: unknown[] = [];
    TestBed.inject(ActionDirector).attachAction(
      new StateToken('others'),
      Look,
      () => void seen.push(items()),
    );
    topics.publish('add.a');
    topics.publish('echo', new Look());
    topics.publish('add.b');
    jest.runAllTimers();
    expect(seen).toEqual([[{ id: 'a' }]]);
    expect(items()).toHaveLength(2);
  });

  it('counts milliseconds from the first event, so a steady stream is not starved', () => {
    const { topics, items } = bridgeApp(withTopicActions(routes, { coalesce: 50 }));
    topics.publish('add.a');
    jest.advanceTimersByTime(49);
    topics.publish('add.b');
    expect(items()).toHaveLength(0);
    jest.advanceTimersByTime(1);
    expect(items()).toHaveLength(2);
  });

  it('keeps working in a hidden tab, where no frame comes', () => {
    const frames = jest.spyOn(window, 'requestAnimationFrame').mockReturnValue(0);
    const { topics, items } = bridgeApp(withTopicActions(routes, { coalesce: 'frame' }));
    for (const [index, topic] of ['add.a', 'add.b'].entries()) {
      topics.publish(topic);
      jest.advanceTimersByTime(100);
      expect(items()).toHaveLength(index + 1);
    }
    frames.mockRestore();
  });

  it('flushes when its own injector ends, and routes no more', () => {
    const { topics, items } = bridgeApp();
    const route = createEnvironmentInjector(
      [withTopicActions(routes, { coalesce: 1000 })],
      TestBed.inject(EnvironmentInjector),
    );
    topics.publish('add.a');
    route.destroy();
    expect(items()).toEqual([{ id: 'a' }]);
    TestBed.tick();
    expect([topics.isQuiet(), jest.getTimerCount()]).toEqual([true, 0]);
  });

  it('drops the burst when the application ends', () => {
    const { topics, store, errors } = bridgeApp(withTopicActions(routes, { coalesce: 'frame' }));
    const dispatch = jest.spyOn(store, 'dispatch');
    topics.publish('add.a');
    TestBed.resetTestingModule();
    expect([dispatch.mock.calls, errors, jest.getTimerCount()]).toEqual([[], [], 0]);
  });

  it('does not wait on a server', () => {
    const { topics, items } = bridgeApp(withTopicActions(routes, { coalesce: 'frame' }), {
      provide: PLATFORM_ID,
      useValue: 'server',
    });
    topics.publish('add.a');
    TestBed.tick();
    expect([items(), jest.getTimerCount()]).toEqual([[{ id: 'a' }], 0]);
  });
});
