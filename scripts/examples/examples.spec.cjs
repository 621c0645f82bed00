// Runs the compiled examples. CONTRIBUTING.md has the rules.
/* global EXAMPLES, PROJECT, afterEach, beforeEach, describe, expect, it, jest */
const { InjectionToken, reflectComponentType } = require('@angular/core');
const { join } = require('node:path');
const { holdsStore, isProviders, isState, runApp } = require('./run-app.cjs');
const { silentBrowser } = require('./silent-browser.cjs');

const load = (module) => require(join(PROJECT, `${module}.js`));
const note = (text) => process.stdout.write(`${text}.\n`);

/** What an export gives to an app: itself if it is a provider, or those of a config or of routes. */
const providersOf = (value) =>
  [value].flat().flatMap((item) => (isProviders(item) ? item : (item?.providers ?? [])));
const isComponent = (value) => typeof value === 'function' && !!reflectComponentType(value);
const isInjectFunction = (name, value) => /^inject[A-Z]/.test(name) && value.length === 0;

let requests;
beforeEach(() => {
  requests = silentBrowser();
  jest.spyOn(console, 'error');
  for (const level of ['log', 'warn']) jest.spyOn(console, level).mockImplementation();
});
afterEach(() => {
  const errors = console.error.mock.calls;
  jest.restoreAllMocks();
  expect(errors).toEqual([]);
});

/** The providers of the latest export on each page that sets up a store. */
const appOfPage = new Map();

for (const { page, line, module, imports } of EXAMPLES) {
  const place = `${page}:${line}`;

  describe(place, () => {
    let exported;
    try {
      // This also declares the example's own `it` blocks.
      exported = Object.entries(load(module));
    } catch (error) {
      it('loads', () => Promise.reject(error));
      return;
    }

    const [token] = exported.find(([, value]) => value instanceof InjectionToken) ?? [];
    if (token) {
      note(`${place} is loaded, but not started: the app has to provide ${token}`);
      return;
    }

    const states = [...imports, module]
      .flatMap((name) => Object.values(load(name)))
      .filter(isState);
    const start = (title, parts) =>
      it(title, async () => {
        await runApp({ states, ...parts });
        if (requests.length > 0) note(`${place} needs a server: it ran up to ${requests[0]}`);
      });

    for (const [name, value] of exported) {
      const providers = providersOf(value);
      if (holdsStore(providers)) appOfPage.set(page, providers);
      if (providers.length > 0) start(`${name} boots`, { providers });
    }
    const providers = appOfPage.get(page) ?? [];
    for (const [name, value] of exported) {
      if (isComponent(value)) start(`${name} renders`, { providers, component: value });
      else if (isInjectFunction(name, value)) start(`${name} runs`, { providers, call: value });
    }
  });
}
