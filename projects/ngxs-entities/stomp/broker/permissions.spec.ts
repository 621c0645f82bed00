import { coded } from '../../topics/testing/bridge-app';
import { connectClient, startClient, until } from '../testing/client';
import {
  addUser,
  brokerURL,
  connectPlainClient,
  declareExchange,
  rabbitmqctl,
} from '../testing/rabbit';

const QUEUES = '^stomp-subscription-';
const QUEUES_AND_EXCHANGE = `${QUEUES}|^amq\\.topic$`;
const refusal = (exchange: string) => coded('BROKER_ERROR', `may publish to '${exchange}'`);

/** Starts a link, and waits until it has a connection that lasts after a refused check. */
async function startRefused(options: Parameters<typeof startClient>[1]) {
  const onReconnect = jest.fn();
  const client = await startClient(brokerURL, { ...options, onReconnect });
  await until(() => onReconnect.mock.calls.length || client.status() === 'connected');
  return client;
}

describe('a link that forwards', () => {
  it('checks that it may publish with no message, and leaves no queue behind', async () => {
    const listener = await connectClient(brokerURL, { subscribe: '#' });
    const sender = await connectClient(brokerURL, { forward: '#' });
    const both = await connectClient(brokerURL, { subscribe: 'a', forward: '#' });
    sender.topics.publish('first');
    await listener.received('first');
    expect(listener.seen).toEqual([['first', undefined]]);
    expect([listener.errors, sender.errors, both.errors]).toEqual([[], [], []]);
    const queues = await rabbitmqctl('list_queues', 'name');
    expect(queues.match(/stomp-subscription-\S+/g)).toHaveLength(2);
  });

  it('is not connected while its exchange is missing, and loses nothing once it is there', async () => {
    const options = { exchange: 'late', forward: 'a' };
    const sender = await startRefused(options);
    expect([sender.status(), sender.errors]).toEqual(['connecting', [refusal('late')]]);

    await declareExchange('late');
    const listener = await connectClient(brokerURL, { exchange: 'late', subscribe: '#' });
    sender.topics.publish('a', 1);
    await Promise.all([sender.connected(), listener.received('a')]);
    expect(listener.seen).toEqual([['a', 1]]);
  });

  it('is not connected after it has given up an event for a missing exchange', async () => {
    const { topics, errors, status } = await startRefused({ exchange: 'absent', forward: 'a' });
    topics.publish('a');
    await until(() => errors.some(({ code }) => code === 'NOT_FORWARDED'));
    expect(status()).toBe('connecting');
  });

  it('is not connected for a user who may only read, and still receives', async () => {
    const may = { configure: QUEUES, write: QUEUES, read: QUEUES_AND_EXCHANGE };
    const config = await addUser('reader', may);
    const sender = await startRefused({ config, forward: 'a' });
    const both = await startRefused({ config, subscribe: 'a', forward: 'a' });
    const listener = await connectClient(brokerURL, { config, subscribe: 'a' });
    (await connectPlainClient()).publish({ destination: '/topic/a', body: '1' });
    await Promise.all([both.received('a'), listener.received('a')]);
    for (const { status, errors } of [sender, both]) {
      expect([status(), errors]).toEqual(['connecting', [refusal('amq.topic')]]);
    }
    expect(listener.errors).toEqual([]);
  });

  it('delivers for a user who may only write, and is connected from then on', async () => {
    const config = await addUser('writer', { configure: '^$', write: '^amq\\.topic$', read: '^$' });
    const listener = await connectClient(brokerURL, { subscribe: 'a' });
    const sender = await startClient(brokerURL, { config, forward: 'a' });
    sender.topics.publish('a', 1);
    await Promise.all([sender.connected(), listener.received('a')]);
    expect(sender.errors).toEqual([refusal('amq.topic')]);
  });

  it('connects under topic permissions, and reports an event that they forbid', async () => {
    const may = { configure: QUEUES, write: QUEUES_AND_EXCHANGE, read: QUEUES_AND_EXCHANGE };
    const config = await addUser('member', may);
    const [write, read] = ['^todo\\.added$', '^todo\\.'];
    await rabbitmqctl('set_topic_permissions', 'member', 'amq.topic', write, read);
    const listener = await connectClient(brokerURL, { config, subscribe: 'todo.*', forward: '#' });
    const sender = await connectClient(brokerURL, { config, forward: 'todo.*' });
    expect([listener.errors, sender.errors]).toEqual([[], []]);

    sender.topics.publish('todo.removed');
    sender.topics.publish('todo.added');
    await listener.received('todo.added');
    expect(sender.errors).toEqual([coded('NOT_FORWARDED', "'todo.removed'")]);
  });
});

describe('a link that subscribes', () => {
  it('is not connected for a user who may not read', async () => {
    const config = await addUser('stranger', { configure: QUEUES, write: QUEUES, read: QUEUES });
    const { errors, status } = await startClient(brokerURL, { config, subscribe: 'a' });
    await until(() => errors.length >= 2);
    expect(errors[0]).toEqual(coded('BROKER_ERROR', 'may the user read'));
    expect(status()).not.toBe('connected');
  });
});
