import fc from 'fast-check';
import { dispatcher } from 'ngxs-entities/topics';
import { anyPattern, anyTopic } from '../../dispatcher/testing/arbitraries';
import { connectClient, until } from '../testing/client';
import { brokerURL, connectPlainClient } from '../testing/rabbit';

const distinct = (arbitrary: fc.Arbitrary<string>, count: number) =>
  [...new Set(fc.sample(arbitrary, { seed: 7, numRuns: count * 10 }))].slice(0, count);

describe('routing through RabbitMQ', () => {
  it('agrees with our matcher on 10,000 generated pairs', async () => {
    const [patterns, topics] = [distinct(anyPattern, 100), distinct(anyTopic, 100)];
    const local = dispatcher();
    const client = await connectPlainClient();
    const ours: string[] = [];
    const theirs: string[] = [];
    let finished = 0;

    patterns.forEach((pattern, index) => {
      local.on(pattern, (_, topic) => ours.push(`'${pattern}' takes '${topic}'`));
      client.subscribe(
        `/exchange/amq.topic/${pattern}`,
        ({ body }) =>
          body === 'end' ? finished++ : theirs.push(`'${pattern}' takes '${topics[+body]}'`),
        { 'x-queue-name': `pattern-${index}` },
      );
    });
    topics.forEach((topic, index) => {
      local.publish(topic);
      client.publish({ destination: `/exchange/amq.topic/${topic}`, body: `${index}` });
    });
    // Straight into each queue, behind whatever was routed there.
    patterns.forEach((_, index) =>
      client.publish({ destination: `/amq/queue/pattern-${index}`, body: 'end' }),
    );
    await until(() => finished === patterns.length);

    expect(patterns.length * topics.length).toBe(10_000);
    expect(theirs.length).toBeGreaterThan(500);
    expect(ours.sort()).toEqual(theirs.sort());
  });

  it('delivers once and in order across overlapping patterns, and never to the sender', async () => {
    const options = { subscribe: ['a.*', '*.b', 'a.#', 'c.*', 'c.*', 'end.*'], forward: '#' };
    const [one, two] = [
      await connectClient(brokerURL, options),
      await connectClient(brokerURL, options),
    ];
    const messages = Array.from({ length: 600 }, (_, n) => [['a.b', 'c.d', 'x.b'][n % 3], n]);
    messages.forEach(([topic, n]) => one.topics.publish(`${topic}`, n));
    one.topics.publish('end.one');
    await two.received('end.one');
    two.topics.publish('end.two');
    await one.received('end.two');
    const expected = [...messages, ['end.one', undefined], ['end.two', undefined]];
    expect([one.seen, two.seen]).toEqual([expected, expected]);
  });

  it('carries odd topics and every JSON value unchanged', async () => {
    const messages: [string, unknown][] = [
      ['a/b', null],
      ['50%.%41.%2f', 0],
      ['é.日本.😀', '😀\0\n'],
      ['a:b\nx-sender:c', false],
      [' a b\\', ''],
      ['a\0b', [1]],
      ['', { a: { b: 1 } }],
      ['é'.repeat(127) + 'x', undefined],
    ];
    const subscribe = messages.map(([topic]) => topic);
    const receiver = await connectClient(brokerURL, { subscribe });
    const sender = await connectClient(brokerURL, { forward: '#' });
    messages.forEach(([topic, event]) => sender.topics.publish(topic, event));
    await until(() => receiver.seen.length === messages.length);
    expect([receiver.seen, receiver.errors, sender.errors]).toEqual([messages, [], []]);
  });

  it('lives on after a malformed body and a topic over 255 bytes', async () => {
    const onReconnect = jest.fn();
    const client = await connectClient(brokerURL, { subscribe: '#', forward: '#', onReconnect });
    const plain = await connectPlainClient();
    client.topics.publish('x'.repeat(256));
    plain.publish({ destination: '/topic/bad', body: '{' });
    plain.publish({ destination: '/topic/good', body: '1' });
    await client.received('good');
    expect(client.errors.map(({ code }) => code)).toEqual(['INVALID_TOPIC', 'MALFORMED_MESSAGE']);
    expect(onReconnect).not.toHaveBeenCalled();
  });

  it('uses another exchange when told to', async () => {
    const options = { exchange: 'amq.direct', subscribe: 'a.b', forward: '#' };
    const [one, two] = [
      await connectClient(brokerURL, options),
      await connectClient(brokerURL, options),
    ];
    (await connectPlainClient()).publish({ destination: '/topic/a.b', body: '"elsewhere"' });
    one.topics.publish('a.b', 'here');
    await two.received('a.b');
    expect(two.seen).toEqual([['a.b', 'here']]);
  });
});
