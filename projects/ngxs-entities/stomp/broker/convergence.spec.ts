import { Add, CreateOrReplace, Remove, SetAll, Update } from 'ngxs-entities';
import { type EntityEvent, withEntityEvents, withTopicActions } from 'ngxs-entities/topics';
import { type Item, ItemState } from '../../topics/testing/bridge-app';
import { startCable } from '../testing/cable';
import { connectClient, startClient, until } from '../testing/client';
import { brokerURL, connectPlainClient } from '../testing/rabbit';

const put = ({ entity }: EntityEvent<Item>) => new CreateOrReplace(ItemState, entity);
const routes = {
  'item.added': put,
  'item.updated': put,
  'item.removed': ({ id }: EntityEvent<Item>) => new Remove(ItemState, id),
};

/** Stands for the application's API: it follows the exchange and knows the collection. */
async function startBackend() {
  const client = await connectPlainClient();
  const rows = new Map<string, Item>();
  const traffic: string[] = [];
  const stamps = new Set<string>();
  const bound = new Promise((resolve) => client.watchForReceipt('bound', resolve));
  client.subscribe(
    '/topic/item.*',
    ({ headers, body }) => {
      // A cut may leave an event unconfirmed, which is then sent again with the same stamp.
      const stamp = `${headers['x-sender']} ${headers['x-sequence']}`;
      if (stamps.has(stamp)) return;
      stamps.add(stamp);
      const { id, entity } = JSON.parse(body);
      const verb = headers['destination'].split('.').pop();
      traffic.push(`${verb} ${id}`);
      if (verb === 'removed') rows.delete(id);
      else rows.set(id, entity);
    },
    { receipt: 'bound' },
  );
  await bound;
  return { rows: () => [...rows.values()], traffic };
}

describe.each([{ remoteOnly: true }, { remoteOnly: true, coalesce: 5 }, { remoteOnly: false }])(
  'two stores with %j',
  (options) => {
    it('converge, also after a cut, and put each change on the exchange once', async () => {
      const backend = await startBackend();
      const cable = await startCable(brokerURL);
      const join = (url: string) =>
        connectClient(
          url,
          {
            subscribe: 'item.*',
            forward: 'item.*',
            onReconnect: () => new SetAll(ItemState, backend.rows()),
          },
          withEntityEvents(ItemState, 'item'),
          withTopicActions(routes, options),
        );
      const [steady, flaky] = [await join(brokerURL), await join(cable.url)];
      const converge = async (expected: Item[]) => {
        const same = (rows: Item[]) => JSON.stringify(rows) === JSON.stringify(expected);
        await until(() => same(steady.items()) && same(flaky.items()) && same(backend.rows()));
      };

      steady.store.dispatch(new Add(ItemState, [{ id: 'a' }, { id: 'b' }]));
      await converge([{ id: 'a' }, { id: 'b' }]);
      flaky.store.dispatch(new Update(ItemState, 'a', { count: 1 }));
      await converge([{ id: 'a', count: 1 }, { id: 'b' }]);

      cable.cut();
      await until(() => flaky.status() !== 'connected');
      steady.store.dispatch([new Remove(ItemState, 'b'), new Add(ItemState, { id: 'missed' })]);
      await until(() => backend.traffic.includes('added missed'));
      expect(flaky.items()).toEqual([{ id: 'a', count: 1 }, { id: 'b' }]);
      cable.restore();
      await converge([{ id: 'a', count: 1 }, { id: 'missed' }]);

      flaky.store.dispatch(new Add(ItemState, { id: 'c' }));
      await converge([{ id: 'a', count: 1 }, { id: 'missed' }, { id: 'c' }]);
      steady.store.dispatch(new Remove(ItemState, 'a'));
      await converge([{ id: 'missed' }, { id: 'c' }]);

      expect(backend.traffic.join(', ')).toBe(
        'added a, added b, updated a, removed b, added missed, added c, removed a',
      );
      expect([steady.errors, flaky.errors]).toEqual([[], []]);
    });
  },
);

describe('a link that is cut', () => {
  it('sends the edits that were made meanwhile', async () => {
    const cable = await startCable(brokerURL);
    const events = withEntityEvents(ItemState, 'item');
    const steady = await connectClient(brokerURL, { subscribe: '#' }, withTopicActions(routes));
    const flaky = await connectClient(cable.url, { forward: 'item.*' }, events);
    cable.cut();
    await until(() => flaky.status() !== 'connected');
    flaky.store.dispatch([
      new Add(ItemState, { id: 'a' }),
      new Update(ItemState, 'a', { count: 1 }),
    ]);
    cable.restore();
    await steady.received('item.updated');
    expect(steady.items()).toEqual([{ id: 'a', count: 1 }]);
  });

  it('loses and repeats nothing of a burst that is cut halfway', async () => {
    const cable = await startCable(brokerURL);
    const receiver = await connectClient(brokerURL, { subscribe: 'n' });
    const sender = await connectClient(cable.url, { forward: 'n' });
    const numbers = Array.from({ length: 3000 }, (_, index) => index);
    receiver.topics.on('n', (n) => n === 1000 && (cable.cut(), cable.restore()));
    numbers.forEach((n) => sender.topics.publish('n', n));
    await until(() => receiver.seen.at(-1)?.[1] === 2999);
    expect([receiver.seen.map(([, n]) => n), sender.errors]).toEqual([numbers, []]);
  });

  it('handles a message once after three reconnects', async () => {
    const cable = await startCable(brokerURL);
    const onReconnect = jest.fn();
    const client = await connectClient(cable.url, { subscribe: ['a.*', '#'], onReconnect });
    for (const count of [1, 2, 3]) {
      cable.cut();
      cable.restore();
      await until(() => onReconnect.mock.calls.length === count);
    }
    const plain = await connectPlainClient();
    plain.publish({ destination: '/topic/a.b', body: '1' });
    plain.publish({ destination: '/topic/end', body: '2' });
    await client.received('end');
    expect(client.seen).toEqual([
      ['a.b', 1],
      ['end', 2],
    ]);
  });

  it('reports an exchange that does not exist, and keeps trying', async () => {
    const options = { exchange: 'absent', subscribe: '#' };
    const client = await startClient(brokerURL, options);
    await until(() => client.errors.length >= 2);
    expect(client.status()).not.toBe('connected');
    expect(client.errors[0].message).toContain("'absent'");
  });

  it('reports a refused login, and gets in with fresh credentials', async () => {
    const passcodes = ['expired', 'guest'];
    const beforeConnect = (stomp: any) =>
      stomp.configure({ connectHeaders: { login: 'guest', passcode: passcodes.shift() } });
    const client = await startClient(brokerURL, { subscribe: '#', config: { beforeConnect } });
    await client.connected();
    expect(client.errors.map(({ code }) => code)).toEqual(['BROKER_ERROR']);
  });
});
