import { createEnvironmentInjector, PLATFORM_ID } from '@angular/core';
import { Add, WipeEntities } from 'ngxs-entities';
import { withOrigin } from 'ngxs-entities/internals';
import { withEntityEvents, withTopicActions } from 'ngxs-entities/topics';
import { coded, ItemState } from '../topics/testing/bridge-app';
import { connectClient, startClient, until } from './testing/client';
import { startScriptedServer } from './testing/scripted-server';
import { withStompTopics } from './with-stomp-topics';

const message = (destination: string, body: string) =>
  `MESSAGE\nsubscription:sub-0\ndestination:${destination}\n\n${body}`;

let server: Awaited<ReturnType<typeof startScriptedServer>>;
beforeEach(async () => (server = await startScriptedServer()));

const sent = () => server.got('SEND').map(({ headers, body }) => [headers['destination'], body]);

describe('withStompTopics', () => {
  it('is connected only once the broker has confirmed the subscriptions', async () => {
    server.script.confirm = false;
    const { status, connected, app } = await startClient(server.url, { subscribe: ['a', 'b'] });
    await until(() => server.got('SUBSCRIBE').length === 2);
    expect(status()).toBe('connecting');
    server.script.confirm = true;
    server.say(`RECEIPT\nreceipt-id:${server.got('SUBSCRIBE')[1].headers['receipt']}\n\n`);
    await connected();
    app.destroy();
    await until(() => !server.sockets());
    expect(status()).toBe('disconnected');
  });

  it.each([['a'], [[]]])('says so if no receipt comes (subscribe: %j)', async (subscribe) => {
    server.script.confirm = false;
    const client = await startClient(server.url, { subscribe, receiptTimeout: 50 });
    await until(() => client.errors.length === 2);
    expect(client.errors).toEqual(Array(2).fill(coded('BROKER_ERROR', 'withTopicSource')));
    expect(client.status()).not.toBe('connected');
    client.app.destroy();
    await until(() => !server.sockets());
  });

  it('renews its bindings after each silence, and leaves a broker that does not confirm them', async () => {
    const client = await connectClient(server.url, { subscribe: 'a', receiptTimeout: 300 });
    await until(() => server.got('UNSUBSCRIBE').length === 2);
    expect([client.status(), client.errors]).toEqual(['connected', []]);
    server.script.confirm = false;
    await until(() => server.got('UNSUBSCRIBE').length === 3);
    server.say('MESSAGE\nsubscription:renewed\ndestination:/topic/a\n\n1');
    await until(() => client.errors.length);
    expect(client.seen).toEqual([['a', 1]]);
    expect(client.errors[0]).toEqual(coded('BROKER_ERROR', 'has not answered'));
    expect(client.status()).not.toBe('connected');
  });

  it('is not connected if the broker can take none of its patterns', async () => {
    const client = await startClient(server.url, { subscribe: 'x'.repeat(256), forward: 't' });
    client.topics.publish('t', 1);
    await until(() => sent().length);
    server.say('NONSENSE\n\n');
    await until(() => client.errors.length === 2);
    expect(client.errors).toEqual([coded('INVALID_TOPIC'), coded('MALFORMED_MESSAGE')]);
    expect(client.status()).toBe('connecting');
  });

  describe('while it checks that it may publish', () => {
    async function interruptCheck(times: number, interrupt: () => void) {
      server.script.confirm = false;
      const onReconnect = jest.fn();
      const client = await startClient(server.url, { subscribe: 'a', forward: 'a', onReconnect });
      for (let attempt = 1; attempt <= times; attempt++) {
        await until(() => server.got('SUBSCRIBE').length === 2 * attempt - 1);
        server.say('RECEIPT\nreceipt-id:subscribed\n\n');
        await until(() => server.got('SUBSCRIBE').length === 2 * attempt);
        expect(client.status()).toBe('connecting');
        server.script.confirm = attempt === times;
        interrupt();
      }
      await until(() => onReconnect.mock.calls.length);
      return client;
    }

    it('takes one cut for no refusal', async () => {
      const { status, errors } = await interruptCheck(1, server.cut);
      expect([status(), errors]).toEqual(['connected', []]);
    });

    it('takes errors for a refusal, and is connected once an event is confirmed', async () => {
      const client = await interruptCheck(2, () => server.say('ERROR\nmessage:refused\n\n'));
      expect(client.status()).toBe('connecting');
      expect(client.errors).toContainEqual(coded('BROKER_ERROR', 'may publish'));
      client.topics.publish('a');
      await client.connected();
    });
  });

  it('leaves a socket that stays open after an error, and reconnects', async () => {
    const onReconnect = jest.fn();
    const { errors } = await connectClient(server.url, { subscribe: '#', onReconnect });
    server.say('ERROR\nmessage:Access refused\n\nNo such user');
    await until(() => onReconnect.mock.calls.length && server.sockets() === 1);
    expect(errors).toEqual([coded('BROKER_ERROR', 'Access refused. No such user')]);
    expect(server.got('SUBSCRIBE')).toHaveLength(2);
  });

  it('is not connected while another link of its injector is not', async () => {
    const other = await startScriptedServer();
    other.script.confirm = false;
    const second = withStompTopics({ config: { brokerURL: other.url }, subscribe: 'b' });
    const client = await startClient(server.url, { subscribe: 'a' }, second);
    await until(() => other.got('SUBSCRIBE').length && server.got('SUBSCRIBE').length);
    other.say('RECEIPT\nreceipt-id:subscribed\n\n');
    await client.connected();
    other.script.refuse = true;
    other.cut();
    await until(() => other.got('CONNECT').length > 1);
    server.cut();
    await until(() => server.got('SUBSCRIBE').length === 2);
    server.say(message('/topic/a', '1'));
    await client.received('a');
    expect(client.status()).not.toBe('connected');
  });

  it('reports malformed frames, and goes on over the same socket', async () => {
    const client = await connectClient(server.url, { subscribe: '#' });
    server.say(message('/topic/a', '{broken'));
    server.say(message('/topic/%E0%A4', '1'));
    server.say(message('/queue/a', '1'));
    server.say('MESSAGE\nsubscription:sub-0\n\n1');
    server.say('MESSAGE\nsubscription:unknown\n\n1');
    server.say('NONSENSE\n\n');
    server.say(message('/exchange/own/caf%C3%A9.a%2Fb', '{"fine":true}'));
    await client.received('café.a/b');
    expect(client.seen).toEqual([['café.a/b', { fine: true }]]);
    expect(client.errors).toEqual([
      coded('MALFORMED_MESSAGE', "'/topic/a'"),
      ...Array(5).fill(coded('MALFORMED_MESSAGE')),
    ]);
    expect(server.got('CONNECT')).toHaveLength(1);
  });

  it('reports what the broker cannot take, handles it locally, and goes on', async () => {
    const subscribe = ['x'.repeat(256), 'a'];
    const { topics, errors, seen } = await connectClient(server.url, { subscribe, forward: '#' });
    const unfit = ['é'.repeat(128), 'a%2Fb', 'a ', 'a\\nb', '\ud800'];
    unfit.forEach((topic) => topics.publish(topic));
    topics.publish('big', BigInt(1));
    topics.publish('fine', { a: 1 });
    await until(() => sent().length);
    expect(sent()).toEqual([['/exchange/amq.topic/fine', '{"a":1}']]);
    expect(seen).toHaveLength(7);
    expect(errors).toEqual([
      ...Array(2).fill(coded('INVALID_TOPIC', '255 bytes')),
      ...Array(4).fill(coded('INVALID_TOPIC', 'would alter')),
      coded('NOT_FORWARDED', "'big'"),
    ]);
  });

  it('forwards an event ahead of those that its handlers publish', async () => {
    const route = withTopicActions({ add: (id: string) => new Add(ItemState, { id }) });
    const events = withEntityEvents(ItemState, 'item');
    const { topics } = await connectClient(server.url, { forward: '#' }, route, events);
    topics.publish('add', 'a');
    await until(() => sent().length === 2);
    expect(sent().map(([to]) => to.split('/').pop())).toEqual(['add', 'item.added']);
  });

  it.each([undefined, 5])('forwards only news (coalesce: %s)', async (coalesce) => {
    const { store, topics, items } = await connectClient(
      server.url,
      { subscribe: '#', forward: ['item.*', 'add', 'end'] },
      withTopicActions({ add: (id: string) => new Add(ItemState, { id }) }, { coalesce }),
      withEntityEvents(ItemState, 'item'),
    );
    topics.use(({ topic, event }, next) => Promise.resolve().then(() => next({ topic, event })));
    topics.once('add', () => topics.publish('add', 'local'));
    server.say(message('/topic/add', '"broker"'));
    await until(() => items().length === 2);
    for (const kind of ['storage', 'tab', 'history'] as const) {
      store.dispatch(withOrigin(new Add(ItemState, { id: kind }), { kind }));
    }
    topics.publish('end', 'end');
    await until(() => sent().at(-1)?.[1] === '"end"');
    const bodies = sent().map(([, body]) => JSON.parse(body));
    expect(bodies.map((body) => body.id ?? body)).toEqual(['local', 'local', 'history', 'end']);
  });

  it('forwards nothing of a wipe', async () => {
    const events = withEntityEvents(ItemState, 'item');
    const { store, topics, seen } = await connectClient(server.url, { forward: '#' }, events);
    store.dispatch([new Add(ItemState, { id: 'a' }), new WipeEntities()]);
    topics.publish('end');
    await until(() => sent().at(-1)?.[0].endsWith('end'));
    expect(seen.map(([topic]) => topic)).toEqual(['item.added', 'item.removed', 'end']);
    expect(sent().map(([to]) => to.split('/').pop())).toEqual(['item.added', 'end']);
  });

  it('can live in an injector that is made at sign-in and destroyed at sign-out', async () => {
    const { app, received } = await connectClient(server.url, {});
    const other = await startScriptedServer();
    const link = withStompTopics({ config: { brokerURL: other.url }, subscribe: 'a' });
    const signedIn = createEnvironmentInjector([link], app.injector);
    await until(() => other.got('SUBSCRIBE').length);
    other.say(message('/topic/a', '1'));
    await received('a');
    expect(other.sockets()).toBe(1);
    signedIn.destroy();
    await until(() => !other.sockets());
  });

  it('keeps events while it is away, and sends them before onReconnect', async () => {
    server.script.refuse = true;
    let sentBefore = 0;
    const { topics, errors, connected } = await startClient(server.url, {
      forward: 't',
      onReconnect: () => void (sentBefore = sent().length),
    });
    await until(() => server.got('CONNECT').length);
    const numbers = Array.from({ length: 500 }, (_, index) => index);
    numbers.forEach((number) => topics.publish('t', number));
    server.script.refuse = false;
    await connected();
    expect(sent().map(([, body]) => Number(body))).toEqual(numbers);
    expect([sentBefore, errors]).toEqual([500, []]);
  });

  it('sends again what a cut left unconfirmed, and skips a repeat from another client', async () => {
    const client = await connectClient(server.url, { subscribe: '#', forward: 't' });
    server.script.confirm = false;
    client.topics.publish('t', 1);
    await until(() => sent().length === 1);
    server.script.confirm = true;
    server.cut();
    await until(() => sent().length === 2);
    expect(server.got('SEND')[1]).toEqual(server.got('SEND')[0]);

    for (const [sender, sequence] of ['a1', 'a2', 'a1', 'a2', 'b1']) {
      server.say(
        message(`/topic/${sender}${sequence}\nx-sender:${sender}\nx-sequence:${sequence}`, ''),
      );
    }
    await client.received('b1');
    expect(client.seen.map(([topic]) => topic)).toEqual(['t', 'a1', 'a2', 'b1']);
  });

  it('reconnects with a fresh token, also after fetching one failed', async () => {
    let tokens = 0;
    const beforeConnect = async (client: any) => {
      if (++tokens === 2) throw 'offline';
      client.configure({ connectHeaders: { passcode: `token-${tokens}` } });
    };
    const onReconnect = jest.fn();
    const { errors } = await connectClient(server.url, { config: { beforeConnect }, onReconnect });
    expect(onReconnect).not.toHaveBeenCalled();
    for (const count of [1, 2, 3]) {
      server.cut();
      await until(() => onReconnect.mock.calls.length === count);
    }
    const used = server.got('CONNECT').map(({ headers }) => headers['passcode']);
    expect(used).toEqual(['token-1', 'token-1', 'token-3', 'token-4']);
    expect(errors).toEqual(['offline']);
  });

  it.each<[string, object, string]>([
    ['a malformed URL', { brokerURL: 'ws://' }, 'ws://'],
    ['no URL', { brokerURL: undefined }, 'brokerURL'],
    [
      'a factory that throws',
      {
        webSocketFactory: () => {
          throw new Error('No SockJS');
        },
      },
      'No SockJS',
    ],
    ['a factory that returns nothing', { webSocketFactory: () => undefined }, 'must return'],
    ['an async factory', { webSocketFactory: async () => ({}) }, 'must return'],
  ])('reports %s, and retries with a growing wait', async (_, fault, text) => {
    const waits: string[] = [];
    const debug = (line: string) => waits.push(...(/(?<=reconnection in )\d+/.exec(line) ?? []));
    const beforeConnect = (client: any) => {
      if (waits.length === 3) client.configure({ brokerURL: server.url, webSocketFactory: null });
    };
    const config = { ...fault, debug, beforeConnect };
    const client = await startClient(server.url, { config, forward: 't' });
    client.topics.publish('t', 1);
    await until(() => client.errors.length && client.status() === 'disconnected');
    await client.connected();
    expect(client.errors).toEqual(Array(3).fill(coded('BROKER_ERROR', text)));
    expect(waits).toEqual(['10', '20', '40']);
    expect(sent()).toEqual([['/exchange/amq.topic/t', '1']]);
  });

  it('retries when the beforeConnect that finds the URL rejects', async () => {
    const offline = new Error('offline');
    const findURL = jest.fn().mockRejectedValueOnce(offline).mockResolvedValue(server.url);
    const beforeConnect = async (client: any) => client.configure({ brokerURL: await findURL() });
    const config = { brokerURL: undefined, beforeConnect };
    const { errors } = await connectClient(server.url, { config });
    expect(errors).toEqual([offline, coded('BROKER_ERROR', 'beforeConnect')]);
  });

  it('stops retrying a socket that cannot be made once it has ended', async () => {
    const webSocketFactory = jest.fn();
    const { app, errors } = await startClient(server.url, { config: { webSocketFactory } });
    await until(() => errors.length);
    app.destroy();
    webSocketFactory.mockClear();
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(webSocketFactory).not.toHaveBeenCalled();
  });

  it('doubles its wait while refused, and starts over once connected', async () => {
    const waits: number[] = [];
    const debug = (line: string) => {
      const wait = /reconnection in (\d+)ms/.exec(line);
      if (wait && waits.push(Number(wait[1])) === 3) server.script.refuse = false;
    };
    server.script.refuse = true;
    await connectClient(server.url, { config: { debug } });
    server.cut();
    await until(() => waits.length === 4);
    expect(waits).toEqual([10, 20, 40, 10]);
  });

  it('does not connect on a server', async () => {
    const beforeConnect = jest.fn();
    const onServer = { provide: PLATFORM_ID, useValue: 'server' };
    const { status } = await startClient(server.url, { config: { beforeConnect } }, onServer);
    expect([status(), beforeConnect.mock.calls]).toEqual(['disconnected', []]);
  });

  it('refuses bad options when it is called', () => {
    const call = (options: object) => () =>
      withStompTopics({ config: { brokerURL: server.url }, subscribe: 'a', ...options });
    expect(call({ config: {} })).toThrow(coded('INVALID_OPTION', 'brokerURL'));
    expect(call({ subscribe: undefined })).toThrow(coded('INVALID_TOPIC'));
    expect(call({ forward: [1] })).toThrow(coded('INVALID_TOPIC'));
    expect(call({ exchange: '' })).toThrow(coded('INVALID_OPTION', 'exchange'));
    expect(call({ receiptTimeout: 0 })).toThrow(coded('INVALID_OPTION', 'receiptTimeout'));
    expect(call({ onReconnect: [] })).toThrow(coded('INVALID_OPTION', 'onReconnect'));
  });
});
