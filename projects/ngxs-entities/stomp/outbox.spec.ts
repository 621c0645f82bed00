/** @jest-environment node */
import { Outbox } from './outbox';

function setup(count: number) {
  const errors: any[] = [];
  const sent: number[] = [];
  const caughtUp = jest.fn();
  const outbox = new Outbox((error) => errors.push(error));
  const add = (topic: string) => outbox.add({ topic, destination: '', body: '' });
  const reconnect = () => {
    outbox.pause();
    sent.length = 0;
    outbox.resume((_, sequence) => sent.push(sequence), caughtUp);
  };
  for (let number = 1; number <= count; number++) add(`t${number}`);
  return { outbox, errors, sent, caughtUp, add, reconnect };
}

describe('Outbox', () => {
  it('has 100 events unconfirmed at most, until it is flushed', () => {
    const { outbox, sent, reconnect } = setup(250);
    reconnect();
    expect(sent).toHaveLength(100);
    outbox.confirm(30);
    expect(sent).toHaveLength(130);
    outbox.flush();
    expect(sent).toHaveLength(250);
  });

  it('has caught up once the old events are confirmed, though new ones keep coming', () => {
    const { outbox, caughtUp, add, reconnect } = setup(2);
    reconnect();
    add('new');
    outbox.confirm(1);
    expect(caughtUp).not.toHaveBeenCalled();
    outbox.confirm(2);
    outbox.confirm(3);
    expect(caughtUp).toHaveBeenCalledTimes(1);
  });

  it('gives up on the one event that the broker keeps hanging up on', () => {
    const { outbox, errors, sent, reconnect } = setup(3);
    reconnect();
    reconnect();
    expect(sent).toEqual([1]);
    outbox.confirm(1);
    reconnect();
    expect([sent, errors]).toEqual([[2], []]);
    reconnect();
    expect(sent).toEqual([3]);
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining("'t2'")]);
  });

  it('refuses an event when 100,000 are waiting', () => {
    const { add } = setup(100_000);
    expect(() => add('late')).toThrow(/'late' was not forwarded: 100000/);
  });
});
