/** @jest-environment node */
import fc from 'fast-check';
import { anyPattern, anyTopic } from '../testing/arbitraries';
import { naiveMatch } from '../testing/naive-match';
import { dispatcher } from './dispatcher';

function matches(pattern: string, topic: string, wildcards: 'amqp' | 'segment' = 'amqp') {
  const topics = dispatcher({ wildcards });
  topics.on(pattern, () => undefined);
  return topics.publish(topic) === 1;
}

describe('matching', () => {
  it.each([
    ['account.#', 'account', true],
    ['account.#', 'account.a.b', true],
    ['account.#', 'accounting.x', false],
    ['#.created', 'created', true],
    ['#.created', 'uncreated', false],
    ['order.#.paid', 'order.paid', true],
    ['order.#.paid', 'order.1.2.paid', true],
    ['*', 'a', true],
    ['*', 'a.b', false],
    ['*', '', false],
    ['#', '', true],
    ['a.*', 'a.', true],
    ['a+b', 'a+b', true],
    ['a+b', 'aab', false],
    ['a(', 'a(', true],
    ['Aa', 'BB', false],
    ['a*', 'ab', false],
    ['a.b', 'a.*', false],
    ['constructor', 'constructor', true],
    ['__proto__', '__proto__', true],
    ['a', 'constructor', false],
    ['a', '__proto__', false],
  ])("'%s' against '%s' is %s", (pattern, topic, expected) => {
    expect(matches(pattern, topic)).toBe(expected);
  });

  it.each([
    ['*', 'a.b.c', true],
    ['#', 'a.b.c', true],
    ['a.#', 'a.b', true],
    ['a.#', 'a', false],
    ['a.#', 'a.b.c', false],
    ['#.#', 'a.b', true],
    ['#.#', 'a.b.c', false],
    ['a.#b', 'a.xb', false],
  ])("by segment, '%s' against '%s' is %s", (pattern, topic, expected) => {
    expect(matches(pattern, topic, 'segment')).toBe(expected);
  });

  it('agrees with a naive matcher while subscriptions come and go', () => {
    const step = fc.oneof(
      fc.record({ on: fc.array(anyPattern, { minLength: 1, maxLength: 3 }), priority: fc.nat(2) }),
      fc.record({ off: fc.nat() }),
    );
    const steps = fc.array(step, { minLength: 5, maxLength: 25 });
    fc.assert(
      fc.property(steps, fc.array(anyTopic, { minLength: 4, maxLength: 8 }), (script, probes) => {
        const topics = dispatcher();
        const live: { name: number; on: string[]; priority: number; off(): void }[] = [];
        let called: number[];
        script.forEach((next, name) => {
          if ('on' in next) {
            const { off } = topics.on(next.on, () => called.push(name), next);
            live.push({ ...next, name, off });
          } else {
            live.splice(next.off % live.length, 1)[0]?.off();
          }
          const actual = probes.map((topic) => {
            called = [];
            topics.publish(topic);
            return called;
          });
          const expected = probes.map((topic) =>
            live
              .filter(({ on }) => on.some((pattern) => naiveMatch(pattern, topic)))
              .sort((a, b) => b.priority - a.priority)
              .map((entry) => entry.name),
          );
          expect(actual).toEqual(expected);
        });
      }),
      { seed: 3, numRuns: 300 },
    );
  });

  it('keeps apart segments that hash alike, in whatever order they come and go', () => {
    const words = ['AaAa', 'AaBB', 'BBAa', 'BBBB', 'C#C#'];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...words), { minLength: 20 }), (toggles) => {
        const topics = dispatcher();
        const live = new Map<string, () => void>();
        for (const word of toggles) {
          live.get(word)?.();
          if (!live.delete(word)) live.set(word, topics.on(word, () => undefined).off);
          expect(words.map((topic) => topics.publish(topic))).toEqual(
            words.map((topic) => Number(live.has(topic))),
          );
        }
      }),
      { seed: 3 },
    );
  });

  it('forgets a cached topic when a subscription begins or ends', () => {
    const topics = dispatcher();
    const ran = () => Array.from({ length: 50 }, () => topics.publish('a.b'));
    expect(ran()).toEqual(Array(50).fill(0));
    const { off } = topics.on('a.*', () => undefined);
    expect(ran()).toEqual(Array(50).fill(1));
    off();
    expect(ran()).toEqual(Array(50).fill(0));
  });

  it('finishes on a pattern that would make a backtracking matcher run for ever', () => {
    const pattern = '#.a.'.repeat(250) + 'b';
    expect(matches(pattern, 'a.'.repeat(500) + 'c')).toBe(false);
    expect(matches(pattern, 'a.'.repeat(500) + 'b')).toBe(true);
    expect(matches('.'.repeat(1024), '.'.repeat(1024))).toBe(true);
  });

  it('stays right when there are more topics than the cache holds', () => {
    const topics = dispatcher();
    topics.on('*.even', () => undefined);
    let ran = 0;
    for (let i = 0; i < 140_000; i++) {
      ran += topics.publish(`${i % 70_000}.${i % 2 ? 'odd' : 'even'}`);
    }
    expect(ran).toBe(70_000);
  });
});
