/* global XMLHttpRequest */
require('fake-indexeddb/auto');
const { IDBFactory } = require('fake-indexeddb');
const { TextDecoder, TextEncoder } = require('node:util');
const { deserialize, serialize } = require('node:v8');

/**
 * Gives jsdom an empty IndexedDB, and a network that reaches nothing and never answers. Returns the
 * list in which requests are noted.
 */
function silentBrowser() {
  const requests = [];

  class Connection extends EventTarget {
    readyState = 0;
    constructor(url) {
      super();
      requests.push(`the connection to ${url}`);
    }
    send() {}
    close() {}
  }

  XMLHttpRequest.prototype.open = (method, url) => void requests.push(`${method} ${url}`);
  XMLHttpRequest.prototype.setRequestHeader = XMLHttpRequest.prototype.send = () => {};
  Object.assign(globalThis, {
    WebSocket: Connection,
    EventSource: Connection,
    fetch: (url, { method = 'GET' } = {}) => new Promise(() => requests.push(`${method} ${url}`)),
    indexedDB: new IDBFactory(),
    structuredClone: (value) => deserialize(serialize(value)),
    TextDecoder,
    TextEncoder,
  });
  return requests;
}

module.exports = { silentBrowser };
