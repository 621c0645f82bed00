/** @jest-environment node */
import { Outbox } from './outbox';

const TIMEOUT = 10_000;

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function setup(count: number, topicOf = (number: number) => `t${number}`) {
  const errors: string[] = [];
  const sent: number[] = [];
  const connection = {
    send: (_: unknown, sequence: number) => sent.push(sequence),
    probe: jest.fn(),
    caughtUp: jest.fn(),
    stalled: jest.fn(),
  };
  const outbox = new Outbox(TIMEOUT, (error: any) => errors.push(error.message));
  const add = (topic: string) => outbox.add({ topic, destination: '', body: '' });
  const reconnect = () => {
    outbox.pause();
    sent.length = 0;
    outbox.resume(connection);
  };
  const answerProbes = () =>
    connection.probe.mockImplementation(() => setTimeout(() => outbox.probed(), 1));
  for (let number = 1; number <= count; number++) add(topicOf(number));
  return { ...connection, outbox, errors, sent, add, reconnect, answerProbes };
}

describe('Outbox', () => {
  it('has 100 events unread at most, until it is closed', () => {
    const { outbox, sent, reconnect } = setup(250);
    reconnect();
    expect(sent).toHaveLength(100);
    outbox.confirm(30);
    expect(sent).toHaveLength(130);
    outbox.close();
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
    expect(errors).toEqual([expect.stringContaining("'t2'")]);
  });

  it('takes a receipt for its own event alone, and reports one that gets none', () => {
    const { outbox, errors, probe, reconnect } = setup(4);
    reconnect();
    [4, 1].forEach((sequence) => outbox.confirm(sequence));
    jest.advanceTimersByTime(TIMEOUT - 1);
    outbox.confirm(3);
    expect(errors).toEqual([]);
    jest.advanceTimersByTime(1);
    expect(errors).toEqual([expect.stringMatching(/^'t2' was not forwarded: .* no receipt/)]);
    expect([probe.mock.calls, jest.getTimerCount()]).toEqual([[], 0]);
  });

  it('gets past events that the broker reads and ignores, long before it gives them up', () => {
    const { outbox, errors, sent, stalled, add, reconnect, answerProbes } = setup(
      300,
      () => 'full',
    );
    answerProbes();
    add('other');
    reconnect();
    jest.advanceTimersByTime(TIMEOUT / 5);
    expect([sent.length, errors]).toEqual([301, []]);
    outbox.confirm(301);
    jest.advanceTimersByTime(2 * TIMEOUT);
    expect(errors).toEqual(Array(3).fill(expect.stringMatching(/^'full' .*\(100 events\)/)));
    expect(stalled).not.toHaveBeenCalled();
  });

  it('keeps its events when the broker answers nothing, and calls that a stall', () => {
    const { outbox, errors, sent, stalled, reconnect } = setup(2);
    reconnect();
    jest.advanceTimersByTime(2 * TIMEOUT);
    expect(stalled).toHaveBeenCalledTimes(1);
    reconnect();
    outbox.confirm(1);
    expect([sent, errors]).toEqual([[1, 2], []]);
  });

  it('waits for a slow broker as long as receipts keep coming', () => {
    const { outbox, errors, stalled, caughtUp, reconnect } = setup(5);
    reconnect();
    for (const sequence of [1, 2, 3, 4, 5]) {
      jest.advanceTimersByTime(TIMEOUT * 0.9);
      outbox.confirm(sequence);
    }
    expect([errors, stalled.mock.calls.length, caughtUp.mock.calls.length]).toEqual([[], 0, 1]);
  });

  it('repeats together what the broker had read, and never what it confirmed', () => {
    const { outbox, sent, reconnect } = setup(5);
    reconnect();
    outbox.confirm(3);
    reconnect();
    expect(sent).toEqual([1, 2]);
    outbox.confirm(2);
    expect(sent).toEqual([1, 2, 4]);
  });

  it('reports what it could not send when it is closed', () => {
    const { outbox, errors } = setup(2, () => 't');
    outbox.close();
    expect(errors).toEqual([expect.stringMatching(/^'t' .*\(2 events\): the link ended/)]);
  });

  it('refuses an event when 100,000 are waiting', () => {
    const { add } = setup(100_000);
    expect(() => add('late')).toThrow(/'late' was not forwarded: 100000/);
  });
});
