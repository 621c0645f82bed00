import { coded } from '../../topics/testing/bridge-app';
import { startCable } from '../testing/cable';
import { connectClient, until } from '../testing/client';
import {
  brokerURL,
  connectPlainClient,
  declareExchange,
  deleteExchange,
  rabbitmqctl,
  replaceExchange,
} from '../testing/rabbit';

const numbers = (count: number) => Array.from({ length: count }, (_, index) => index);

/** Binds a queue that takes five messages and rejects the rest. */
async function bindSmallQueue(topic: string) {
  await rabbitmqctl(
    'set_policy',
    'small',
    '^small',
    '{"max-length":4,"overflow":"reject-publish"}',
  );
  const consumer = await connectPlainClient();
  const bound = new Promise((resolve) => consumer.watchForReceipt('bound', resolve));
  consumer.subscribe(`/topic/${topic}`, () => undefined, {
    'x-queue-name': `small-${topic}`,
    ack: 'client',
    'prefetch-count': '1',
    receipt: 'bound',
  });
  await bound;
}

describe('a full queue that rejects what is published', () => {
  it('blocks no event, and those that it rejects are reported', async () => {
    await bindSmallQueue('n');
    const onReconnect = jest.fn();
    const receiver = await connectClient(brokerURL, { subscribe: '#' });
    const options = { forward: '#', receiptTimeout: 2000, onReconnect };
    const { topics, errors, status } = await connectClient(brokerURL, options);
    const reported = () =>
      errors.reduce((sum, { message }) => sum + Number(/(\d+) events/.exec(message)?.[1] ?? 1), 0);

    numbers(300).forEach((n) => topics.publish('n', n));
    await until(() => reported() >= 295);
    topics.publish('other', 'fine');
    await receiver.received('other');

    expect(receiver.seen.map(([, event]) => event)).toEqual([...numbers(300), 'fine']);
    expect(errors).toEqual(errors.map(() => coded('NOT_FORWARDED', "'n' was not forwarded")));
    expect([reported(), status(), onReconnect.mock.calls]).toEqual([295, 'connected', []]);
  });

  it('is reported though a later event is confirmed', async () => {
    await bindSmallQueue('m');
    const options = { forward: '#', receiptTimeout: 2000 };
    const receiver = await connectClient(brokerURL, { subscribe: 'm' });
    const { topics, errors } = await connectClient(brokerURL, options);
    numbers(6).forEach((n) => topics.publish('m', n));
    await until(() => receiver.seen.length === 6);
    topics.publish('other');
    await until(() => errors.length);
    expect(errors).toEqual([coded('NOT_FORWARDED', "'m' was not forwarded: ")]);
  });
});

describe('a link that cannot deliver', () => {
  it('reconnects when its queue is deleted', async () => {
    const onReconnect = jest.fn();
    const config = { reconnectDelay: 500 };
    const client = await connectClient(brokerURL, { subscribe: ['a', 'b'], onReconnect, config });
    const [queue] = /stomp-subscription-\S+/.exec(await rabbitmqctl('list_queues', 'name'))!;
    await Promise.all([
      rabbitmqctl('delete_queue', queue),
      until(() => client.status() === 'disconnected'),
    ]);
    await client.connected();
    (await connectPlainClient()).publish({ destination: '/topic/a', body: '1' });
    await client.received('a');
    expect(onReconnect).toHaveBeenCalledTimes(1);
    expect(client.errors).toEqual([coded('BROKER_ERROR', 'cancelled subscription')]);
  });

  it('is not connected while its exchange is deleted, and reconnects when that is back', async () => {
    await declareExchange('deleted');
    const onReconnect = jest.fn();
    const options = { exchange: 'deleted', subscribe: 'a', receiptTimeout: 1000, onReconnect };
    const client = await connectClient(brokerURL, { ...options, config: { reconnectDelay: 200 } });
    await deleteExchange('deleted');
    await until(() => client.errors.some(({ message }) => /'deleted' exist/.test(message)));
    expect(client.status()).not.toBe('connected');

    await declareExchange('deleted');
    await client.connected();
    (await connectPlainClient()).publish({ destination: '/exchange/deleted/a', body: '1' });
    await client.received('a');
    expect(onReconnect).toHaveBeenCalledTimes(1);
  });

  it('binds its queue again when its exchange has been replaced', async () => {
    await declareExchange('replaced');
    const options = { exchange: 'replaced', subscribe: ['a', 'b'], receiptTimeout: 1000 };
    const client = await connectClient(brokerURL, options);
    const publisher = await connectPlainClient();
    const publish = (topic: string, n: number) =>
      publisher.publish({ destination: `/exchange/replaced/${topic}`, body: `${n}` });
    await replaceExchange('replaced');
    const knocking = setInterval(() => publish('b', -1), 200);
    await client.received('b').finally(() => clearInterval(knocking));

    numbers(50).forEach((n) => publish('a', n));
    await until(() => client.seen.at(-1)?.[1] === 49);
    expect(client.seen.filter(([topic]) => topic === 'a').map(([, n]) => n)).toEqual(numbers(50));
    expect([client.status(), client.errors]).toEqual(['connected', []]);
    expect(await rabbitmqctl('list_consumers', 'consumer_tag')).not.toContain('renewed');
  });

  it('loses nothing when the network goes silent', async () => {
    const cable = await startCable(brokerURL);
    const onReconnect = jest.fn();
    const receiver = await connectClient(brokerURL, { subscribe: 'n' });
    const options = { forward: 'n', receiptTimeout: 2000, onReconnect };
    const sender = await connectClient(cable.url, options);
    cable.freeze();
    numbers(150).forEach((n) => sender.topics.publish('n', n));
    await until(() => onReconnect.mock.calls.length && receiver.seen.length >= 150);
    expect(receiver.seen.map(([, n]) => n)).toEqual(numbers(150));
    expect(sender.errors).toEqual([coded('BROKER_ERROR', 'has not answered')]);
  });
});
