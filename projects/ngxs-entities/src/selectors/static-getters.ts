import { staticSelectors } from './static-selectors';

/**
 * A class with a static getter for each static selector, which reads the state that it is got from.
 * A loop in `EntityState` itself would be a side effect, and keep that class in every bundle.
 */
export const StaticGetters: new () => object = /* @__PURE__ */ (() => {
  class Getters {}
  for (const name in staticSelectors(Getters)) {
    Object.defineProperty(Getters, name, {
      configurable: true,
      get(this: object) {
        return staticSelectors(this)[name as keyof ReturnType<typeof staticSelectors>];
      },
    });
  }
  return Getters;
})();
