import { compareStamps, compareVersioned, justAfter } from './stamp';

it('puts any version above none, whatever the clock says', () => {
  const [versioned, plain] = [
    { time: 1, tab: 1, version: -5 },
    { time: 2, tab: 1 },
  ];
  for (const lower of [plain, undefined]) {
    expect(compareVersioned(versioned, lower)).toBeGreaterThan(0);
    expect(compareVersioned(lower, versioned)).toBeLessThan(0);
  }
});

it.each([{}, { version: 3 }])('gives a stamp just after another, with its version: %j', (more) => {
  const stamp = { time: 1, tab: 1, ...more };
  expect(justAfter(stamp)).toStrictEqual({ ...stamp, tab: 2 });
  expect(compareStamps(justAfter(stamp), { time: 2, tab: 0 })).toBeLessThan(0);
});
