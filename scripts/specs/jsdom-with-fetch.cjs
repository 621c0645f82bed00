// Angular 22's HttpClient uses `fetch`, which jsdom lacks. This lends it Node's.
const { TestEnvironment } = require('jest-environment-jsdom');

module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    const { global: window } = this;
    window.TextDecoder ??= TextDecoder;
    // HttpClient reads a reply's headers only if they are an instance of this.
    window.Headers = Headers;
    window.fetch = (url, { signal, ...init } = {}) => {
      // Node takes no signal of jsdom's.
      const controller = new AbortController();
      if (signal?.aborted) controller.abort();
      signal?.addEventListener('abort', () => controller.abort());
      return fetch(new URL(url, window.location.href), { ...init, signal: controller.signal });
    };
  }
};
