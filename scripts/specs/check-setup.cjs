// Before each spec: a mistake in a resolver would otherwise test the wrong code, and pass.
/* global EXPECTED, expect */
const { VERSION } = require('@angular/core');

expect(require.resolve('ngxs-entities')).toBe(EXPECTED.core);
if (EXPECTED.major) {
  const ngxs = require('@ngxs/store/package.json').version.split('.')[0];
  expect([VERSION.major, ngxs]).toEqual([EXPECTED.major, EXPECTED.major]);
}
