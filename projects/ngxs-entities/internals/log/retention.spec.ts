import { Clock, HORIZON } from './clock';
import { RecentMap } from './recent-map';
import { MAX_RETAINED, Retention } from './retention';

beforeEach(() => jest.useFakeTimers({ now: 1e12 }));
afterEach(() => jest.useRealTimers());

function setup(settings: Partial<Retention> = {}) {
  const clock = new Clock();
  const retention = Object.assign(new Retention(clock), settings);
  const forgotten: unknown[] = [];
  const keep = (name: unknown) => retention.keep(clock.next(), () => forgotten.push(name));
  const sweep = () => (retention.sweep(), forgotten.splice(0));
  return { clock, retention, keep, sweep };
}

describe('a tombstone', () => {
  it('is kept while something older is on its way, and forgotten once', () => {
    const { clock, keep, sweep } = setup();
    keep('a');
    const request = clock.hold();
    ['b', 'c'].forEach(keep);
    expect([sweep(), sweep()]).toEqual([['a'], []]);
    clock.release(request);
    expect([sweep(), sweep()]).toEqual([['b', 'c'], []]);
  });

  it('is kept until the stored rows have loaded', () => {
    const { retention, keep, sweep } = setup({ awaitsStorage: true });
    keep('a');
    expect(sweep()).toEqual([]);
    retention.awaitsStorage = false;
    expect(sweep()).toEqual(['a']);
  });

  it('of a stored state is kept for the requests of other tabs, up to the horizon', () => {
    const { keep, sweep } = setup({ shared: true });
    keep('a');
    jest.advanceTimersByTime(HORIZON - 1);
    keep('b');
    expect(sweep()).toEqual([]);
    jest.advanceTimersByTime(1);
    expect(sweep()).toEqual(['a']);
  });

  it('of a stored state goes sooner if there are too many, the oldest first', () => {
    const { keep, sweep } = setup({ shared: true });
    for (let n = 0; n < MAX_RETAINED + 2; n++) keep(n);
    expect(sweep()).toEqual([0, 1]);
  });
});

it('a map of recent entries forgets the oldest past 10,000', () => {
  const map = new RecentMap<number>();
  for (let n = 0; n <= 10_000; n++) map.set(`${n}`, n);
  expect([map.size, map.has('0'), map.has('1')]).toEqual([10_000, false, true]);
});
