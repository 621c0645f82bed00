import { inject, InjectionToken, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Add, WipeEntities } from 'ngxs-entities';
import { BehaviorSubject, EMPTY, Subject, switchMap } from 'rxjs';
import { bridgeApp, coded, ItemState } from '../testing/bridge-app';
import { withTopicActions } from './with-topic-actions';
import { withTopicSource } from './with-topic-source';

beforeEach(() => jest.useFakeTimers({ now: 0, doNotFake: ['queueMicrotask'] }));
afterEach(() => jest.useRealTimers());

function setup(options = {}) {
  let issued = 0;
  const NEXT_TOKEN = new InjectionToken('token', { factory: () => () => ++issued });
  const connections: { at: number; token: number; source: Subject<any> }[] = [];
  const app = bridgeApp(
    withTopicSource(() => {
      const source = new Subject<any>();
      connections.push({ at: Date.now(), token: inject(NEXT_TOKEN)(), source });
      return source;
    }, options),
  );
  const seen: unknown[] = [];
  app.topics.on('#', (event) => seen.push(event));
  const source = () => connections.at(-1)!.source;
  const failAndWait = () => (source().error('cut'), jest.runAllTimers());
  return { ...app, connections, seen, source, failAndWait };
}

describe('withTopicSource', () => {
  it('handles a message once after three reconnects, each with a fresh token', () => {
    const { connections, seen, errors, failAndWait } = setup();
    [1, 2, 3].forEach(failAndWait);
    connections.forEach(({ source }) => source.next({ topic: 't', event: 'hello' }));
    expect(seen).toEqual(['hello']);
    expect(connections.map(({ token }) => token)).toEqual([1, 2, 3, 4]);
    expect(errors).toEqual(['cut', 'cut', 'cut']);
  });

  it('outlives a wipe, and is silent only while its observable follows no user', () => {
    const user = new BehaviorSubject<string | undefined>('ann');
    const socket = new Subject<any>();
    const { store, items } = bridgeApp(
      withTopicSource(() => user.pipe(switchMap((name) => (name ? socket : EMPTY)))),
      withTopicActions({ add: (id: string) => new Add(ItemState, { id }) }),
    );
    const idsAfter = (id: string) => {
      socket.next({ topic: 'add', event: id });
      return items().map((item) => item.id);
    };
    expect(idsAfter('a')).toEqual(['a']);
    store.dispatch(new WipeEntities());
    expect(idsAfter('b')).toEqual(['b']);
    user.next(undefined);
    store.dispatch(new WipeEntities());
    expect(idsAfter('c')).toEqual([]);
    user.next('bob');
    expect(idsAfter('d')).toEqual(['d']);
  });

  it('doubles its wait up to the limit, and starts over after a message', () => {
    const { connections, source, failAndWait } = setup({ maxReconnectDelay: 5000 });
    [1, 2, 3, 4].forEach(failAndWait);
    source().next({ topic: 't' });
    failAndWait();
    const waits = connections.slice(1).map(({ at }, index) => at - connections[index].at);
    expect(waits).toEqual([1000, 2000, 4000, 5000, 1000]);
  });

  it('reports a malformed message and keeps the source', () => {
    const { connections, source, seen, errors } = setup();
    [null, 'text', { topic: 'x'.repeat(1025) }, { topic: 't', event: 1 }].forEach((message) =>
      source().next(message),
    );
    expect([seen, connections.length]).toEqual([[1], 1]);
    expect(errors).toEqual([
      coded('MALFORMED_MESSAGE', 'null'),
      coded('MALFORMED_MESSAGE', 'string'),
      coded('INVALID_TOPIC'),
    ]);
  });

  it('tries again when connecting throws, but not after the source completes', () => {
    const connect = jest
      .fn()
      .mockImplementationOnce(() => JSON.parse('{'))
      .mockReturnValue(EMPTY);
    const { errors } = bridgeApp(withTopicSource(connect));
    jest.runAllTimers();
    expect([connect.mock.calls.length, errors.length]).toEqual([2, 1]);
  });

  it.each([false, true])('ends with its injector (waiting to retry: %s)', (waiting) => {
    const { source } = setup();
    if (waiting) source().error('cut');
    TestBed.resetTestingModule();
    expect([source().observed, jest.getTimerCount()]).toEqual([false, 0]);
  });

  it('does not connect on a server', () => {
    const connect = jest.fn();
    bridgeApp(withTopicSource(connect), { provide: PLATFORM_ID, useValue: 'server' });
    expect(connect).not.toHaveBeenCalled();
  });

  it('refuses bad arguments when it is called', () => {
    expect(() => withTopicSource(EMPTY as any)).toThrow(/^Cannot attach object/);
    expect(() => withTopicSource(() => EMPTY, { reconnectDelay: 0 })).toThrow(/'reconnectDelay'/);
  });
});
