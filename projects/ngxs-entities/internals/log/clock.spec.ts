import { Clock } from './clock';

describe('the clock', () => {
  it('awaits what is older than a stamp, until that is released', () => {
    const clock = new Clock();
    const held = clock.hold();
    const later = clock.next();
    expect([held, later].map((stamp) => clock.awaitsOlderThan(stamp))).toEqual([false, true]);
    clock.release(held);
    expect(clock.awaitsOlderThan(later)).toBe(false);
  });

  it('delivers and awaits delayed events until their delay has ended', () => {
    const clock = new Clock();
    const deliver = jest.fn();
    const end = clock.delay(deliver);
    const later = clock.next();
    clock.deliverDelayed();
    expect(clock.awaitsOlderThan(later)).toBe(true);
    end();
    clock.deliverDelayed();
    expect([deliver.mock.calls.length, clock.awaitsOlderThan(later)]).toEqual([1, false]);
  });
});
