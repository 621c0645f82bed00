/** @jest-environment node */
import { dispatcher } from './dispatcher';

const coded = (code: string, text = '') =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });
const pause = () => new Promise((resolve) => setTimeout(resolve));

function setup(options = {}) {
  const errors: unknown[] = [];
  const log: unknown[] = [];
  const topics = dispatcher({ onError: (error) => errors.push(error), ...options });
  return { topics, errors, log, note: (name: unknown) => () => void log.push(name) };
}

describe('subscribing', () => {
  it('hands over event and topic, once however many patterns match', () => {
    const { topics } = setup();
    const handler = jest.fn();
    topics.on(['a.*', '#', 'a.b', 'a.b'], handler);
    expect(topics.publish('a.b', 1)).toBe(1);
    expect(handler.mock.calls).toEqual([[1, 'a.b']]);
  });

  it('runs A, B, C and then B, C when A removes itself', () => {
    const { topics, log, note } = setup();
    const a = topics.on('t', () => (log.push('A'), a.off()));
    topics.on('t', note('B'));
    topics.on('t', note('C'));
    expect([topics.publish('t'), topics.publish('t')]).toEqual([3, 2]);
    expect(log.join('')).toBe('ABCBC');
  });

  it('skips one removed during delivery, and has one added wait for the next event', () => {
    const { topics, log, note } = setup();
    topics.once('t', () => (removed.remove(), topics.on('t', note('added'))));
    const removed = topics.on('t', note('removed'));
    expect(topics.publish('t')).toBe(1);
    expect(log).toEqual([]);
    topics.publish('t');
    expect(log).toEqual(['added']);
  });

  it('runs a once handler once, though it emits its own topic', () => {
    const { topics, log } = setup();
    topics.once('t', () => (log.push(1), topics.publish('t')));
    topics.publish('t');
    expect(log).toEqual([1]);
    expect(topics.isQuiet()).toBe(true);
  });

  it('ends the subscription that off belongs to, when a handler has two', () => {
    const { topics, log, note } = setup();
    const handler = note('twice');
    topics.on('t', handler);
    topics.on('t', note('between'));
    const second = topics.on('t', handler);
    second.off();
    second.off();
    topics.publish('t');
    expect(log).toEqual(['twice', 'between']);
  });

  it('removes one listener at a time, those of once too', () => {
    const { topics, note } = setup();
    const handler = note(1);
    topics.once('t', handler);
    topics.on('t', handler);
    topics.removeListener('other', handler);
    topics.removeListener('t', handler);
    expect([topics.publish('t'), topics.publish('t')]).toEqual([1, 1]);
    topics.removeListener('t', handler);
    expect(topics.isQuiet()).toBe(true);
  });

  it('removes by exact pattern, and leaves a subscription its other patterns', () => {
    const { topics, note } = setup({ wildcards: 'segment' });
    topics.on(['a.#', 'a.*'], note(1));
    topics.on('a.#', note(2));
    topics.on('a.b', note(3));
    topics.removeAllListeners('a.#');
    expect(topics.publish('a.b')).toBe(2);
    expect(topics.isQuiet()).toBe(false);
    topics.removeAllListeners();
    expect(topics.isQuiet()).toBe(true);
  });

  it('ends on abort, and lets go of the signal when it ends otherwise', () => {
    const { topics, note } = setup();
    const controller = new AbortController();
    const { signal } = controller;
    const released = jest.spyOn(signal, 'removeEventListener');
    topics.on('t', note(0), { signal }).off();
    expect(released).toHaveBeenCalledTimes(1);
    topics.on('t', note(1), { signal });
    expect(topics.publish('t')).toBe(1);
    controller.abort();
    topics.on('t', note(2), { signal });
    expect(topics.isQuiet()).toBe(true);
  });

  it('delivers and keeps nothing after destroy', async () => {
    const { topics, note } = setup();
    topics.on('t', note(1));
    topics.publish('t', 1, { retain: true });
    topics.destroy();
    topics.on('t', note(2));
    expect(topics.publish('t', 2, { retain: true })).toBe(0);
    expect(await topics.emit('t')).toEqual([]);
    expect(topics.last('t')).toBeUndefined();
  });

  it('resolves next with one event, and rejects it when none can come', async () => {
    const { topics } = setup();
    const first = topics.next('a.*');
    topics.publish('a.b', 0);
    expect(await first).toBe(0);
    expect(topics.isQuiet()).toBe(true);
    await expect(topics.next('t', { signal: AbortSignal.abort('late') })).rejects.toBe('late');
    const never = topics.next('t');
    topics.destroy();
    await expect(never).rejects.toEqual(coded('SUBSCRIPTION_ENDED', "'t'"));
  });
});

describe('order', () => {
  it('goes by priority, then by subscription, across patterns', () => {
    const { topics, log, note } = setup();
    topics.on('#', note('c'));
    topics.on('a', note('e'), { priority: -Infinity });
    topics.on('a', note('d'));
    topics.on('*', note('a'), { priority: Infinity });
    topics.on('a', note('b'), { priority: Infinity });
    topics.publish('a');
    expect(log.join('')).toBe('abcde');
  });

  it('puts a handler behind those it names, whatever its priority', () => {
    const { topics, log, note } = setup();
    topics.on('t', note('d'), { priority: 9, after: ['second', 'absent'] });
    topics.on('t', note('c'), { priority: 5, id: 'second', after: ['first'] });
    topics.on('t', note('a'), { id: 'first' });
    topics.on('t', note('b'), { id: 'first' });
    topics.on('t', note('e'));
    topics.publish('t');
    expect(log.join('')).toBe('abcde');
  });

  it('refuses a cycle and keeps what was there', () => {
    const { topics, note } = setup();
    topics.on('t', note(1), { id: 'a', after: ['b'] });
    const b = topics.on('u', note(2), { id: 'b', after: ['c'] });
    const close = () => topics.on('t', note(3), { id: 'c', after: ['a'] });
    expect(close).toThrow(coded('ORDER_CYCLE', "'c'"));
    expect(() => topics.on('t', note(4), { id: 'x', after: ['x'] })).toThrow(coded('ORDER_CYCLE'));
    expect(topics.publish('t')).toBe(1);
    b.off();
    close();
    expect(topics.publish('t')).toBe(2);
  });
});

describe('results and errors', () => {
  it('resolves with all results but undefined, in call order', async () => {
    const { topics } = setup();
    const seen: unknown[] = [];
    const results = [pause().then(() => 'slow'), 0, undefined, false, Promise.resolve(), null, []];
    results.forEach((result) => topics.on('t', () => result).then((value) => seen.push(value)));
    expect(await topics.emit('t')).toEqual(['slow', 0, false, null, []]);
    expect(seen).toEqual([0, false, null, [], 'slow']);
  });

  it('does not wait for a subscription that a handler returns', async () => {
    const { topics, note } = setup();
    topics.on('t', () => topics.on('u', note(1)));
    expect(await topics.emit('t')).toHaveLength(1);
  });

  it("sends a failure to the subscription's catch, else to onError, and goes on", async () => {
    const { topics, errors, log } = setup();
    const raise = (error: string) => () => {
      throw error;
    };
    topics.on('t', raise('thrown'));
    topics.on('t', () => Promise.reject('rejected'));
    topics.on('t', raise('caught')).catch((error) => log.push(error));
    topics.on('t', () => Promise.reject('caught late')).catch((error) => log.push(error));
    topics.on('t', raise('lost')).catch(raise('in catch'));
    topics.on('t', () => 1).then(raise('in then'));
    topics.on('t', () => 'fine');
    expect(await topics.emit('t')).toEqual(['fine']);
    expect(errors).toEqual(['thrown', 'in catch', 'in then', 'rejected']);
    expect(log).toEqual(['caught', 'caught late']);
  });

  it('falls back on the console without onError, or when onError throws', () => {
    const logged = jest.spyOn(console, 'error').mockImplementation();
    for (const topics of [dispatcher(), dispatcher({ onError: () => JSON.parse('{') })]) {
      topics.on('t', () => JSON.parse('{'));
      topics.on('t', () => 1);
      expect(topics.publish('t')).toBe(2);
    }
    expect(logged).toHaveBeenCalledTimes(2);
    logged.mockRestore();
  });

  it("tells topic-dispatch's callback whether any handler ran", () => {
    const { topics, log, note } = setup();
    topics.on('t', note('ran'));
    topics.emit('t', 1, (handled) => log.push(handled));
    topics.emit('u', 1, (handled) => log.push(handled));
    expect(log).toEqual(['ran', true, false]);
  });

  it.each([1, 2])('stops a loop with %i branches at 100 deep, and recovers', (branches) => {
    const { topics, errors } = setup();
    let deepest = 0;
    for (let i = 0; i < branches; i++) {
      topics.on('loop', (depth) => {
        deepest = Math.max(deepest, depth);
        topics.publish('loop', depth + 1);
      });
    }
    topics.publish('loop', 1);
    expect(deepest).toBe(100);
    expect(errors[0]).toEqual(coded('NESTED_TOO_DEEP', "'loop'"));
    topics.on('outer', () => topics.publish('inner'));
    return expect(topics.emit('outer')).resolves.toEqual([0]);
  });

  it('refuses bad input by name', () => {
    const topics: any = setup().topics;
    const handler = () => undefined;
    expect(() => topics.on('t')).toThrow(/^Cannot attach undefined to 't'/);
    expect(() => topics.once('t', {})).toThrow(/^Cannot attach object/);
    expect(() => topics.use(null)).toThrow(/^Cannot attach null/);
    expect(() => topics.on(['t', 1], handler)).toThrow(coded('INVALID_TOPIC', 'number'));
    expect(() => topics.on('x'.repeat(1025), handler)).toThrow(coded('INVALID_TOPIC', '1024'));
    expect(() => topics.publish(null)).toThrow(coded('INVALID_TOPIC', 'null'));
    expect(() => topics.emit('x'.repeat(1025))).toThrow(coded('INVALID_TOPIC', '1024'));
    expect(() => topics.on('t', handler, { priority: NaN })).toThrow(/'priority'/);
    expect(() => topics.on('t', handler, { after: 'a' })).toThrow(/'after'/);
    expect(() => setup({ wildcards: 'mqtt' })).toThrow(coded('INVALID_OPTION', 'wildcards'));
    expect(() => setup({ maxRetained: -1 })).toThrow(coded('INVALID_OPTION', 'maxRetained'));
    expect(topics.isQuiet()).toBe(true);
  });
});

describe('middleware', () => {
  it('logs, changes and drops, in order, until removed', () => {
    const { topics, log } = setup();
    topics.use(({ topic }, next) => (log.push(topic), next()));
    const remove = topics.use(({ topic, event }, next) => {
      if (topic !== 'secret') next({ topic: `v2.${topic}`, event: event + 1 });
    });
    topics.on('#', (event, topic) => log.push([topic, event]));
    expect(topics.publish('a', 1, { retain: true })).toBe(1);
    expect(topics.publish('secret', 1, { retain: true })).toBe(0);
    remove();
    topics.publish('b', 1);
    expect(log).toEqual(['a', ['v2.a', 2], 'secret', 'b', ['b', 1]]);
    expect(['a', 'v2.a', 'secret'].map(topics.last)).toEqual([undefined, 2, undefined]);
  });

  it('has emit wait for a delayed message, behind middleware that returns nothing', async () => {
    const { topics } = setup();
    topics.use((message, next) => void next(message));
    topics.use((message, next) => pause().then(() => (next(message), 'no result')));
    topics.on('t', async () => 'late');
    expect(await topics.emit('t')).toEqual(['late']);
  });

  it('reports a throw, a rejection and a bad topic, and drops that message', async () => {
    const { topics, errors } = setup();
    topics.use(({ event }, next) => event(next));
    topics.on('#', () => 'delivered');
    expect(await topics.emit('t', () => JSON.parse('{'))).toEqual([]);
    expect(await topics.emit('t', () => Promise.reject('rejected'))).toEqual([]);
    expect(await topics.emit('t', (next: any) => next({}))).toEqual([]);
    expect(errors).toEqual([expect.anything(), 'rejected', coded('INVALID_TOPIC')]);
  });
});

describe('retained events', () => {
  it('replays the last of each matching topic, oldest first, to those who ask', () => {
    const { topics, log, note } = setup();
    topics.publish('a.x', 1, { retain: true });
    topics.publish('a.y', 2, { retain: true });
    topics.publish('b', 3, { retain: true });
    topics.publish('a.x', 4, { retain: true });
    topics.publish('a.x', 5);
    topics.on('a.*', note('not asked'));
    topics.on('a.*', (event) => log.push(event), { replay: true });
    topics.once('#', (event) => log.push(`once ${event}`), { replay: true });
    expect(log).toEqual([2, 4, 'once 2']);
    return expect(topics.next('b', { replay: true })).resolves.toBe(3);
  });

  it('drops the oldest past maxRetained', () => {
    const { topics } = setup({ maxRetained: 2 });
    ['a', 'b', 'a', 'c'].forEach((topic, index) => topics.publish(topic, index, { retain: true }));
    expect(['a', 'b', 'c'].map(topics.last)).toEqual([2, undefined, 3]);
  });
});
