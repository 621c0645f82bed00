import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Idempotency } from './idempotency.mjs';
import { Problem } from './problem.mjs';
import { Shop } from './shop.mjs';

/**
 * A request listener for `node:http` that serves a shop of its own under /api.
 * `writeMs` is how long a write takes, as it would with a real database.
 */
export function createApi({ writeMs = 10 } = {}) {
  const streams = new Set();
  const shop = new Shop((topic, event) => streams.forEach((stream) => push(stream, topic, event)));
  const idempotency = new Idempotency();

  function follow(response) {
    response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
    streams.add(response);
    response.on('close', () => streams.delete(response));
    push(response, 'connected', {});
  }

  function read(name, id, query) {
    if (id !== undefined) return { status: 200, body: shop.get(name, id) };
    const rows = shop.list(name, query);
    const size = query._limit ? positive(query, '_limit') : rows.length;
    const start = query._page ? (positive(query, '_page') - 1) * size : 0;
    const headers = { 'X-Total-Count': rows.length };
    return { status: 200, headers, body: rows.slice(start, start + size) };
  }

  async function write(method, name, id, body) {
    await sleep(writeMs);
    switch (id === undefined ? method : `${method} row`) {
      case 'POST':
        return { status: 201, body: shop.create(name, parse(body)) };
      case 'PATCH row':
        return { status: 200, body: shop.save(name, id, parse(body)) };
      case 'DELETE row':
        shop.destroy(name, id);
        return { status: 204 };
    }
    const headers = { Allow: id === undefined ? 'GET, POST' : 'GET, PATCH, DELETE' };
    throw new Problem(405, `${method} is not allowed here.`, { headers });
  }

  async function answer(request) {
    const { method, url, headers } = request;
    const [, name, digits, search] = /^\/api\/(\w+)(?:\/(-?\d+))?(\?.*)?$/.exec(url) ?? [];
    if (!name) throw new Problem(404, 'There is nothing at this address.');
    const id = digits && Number(digits);
    if (method === 'GET') return read(name, id, Object.fromEntries(new URLSearchParams(search)));

    const body = await text(request);
    return idempotency.once(headers['idempotency-key'], `${method} ${url} ${body}`, () =>
      write(method, name, id, body).catch(replyFor),
    );
  }

  return async (request, response) => {
    if (request.url === '/api/events') return follow(response);
    const { status, headers, body } = await answer(request).catch(replyFor);
    const usual = { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' };
    response.writeHead(status, { ...usual, ...headers }).end(JSON.stringify(body));
  };
}

function push(stream, topic, event) {
  stream.write(`data: ${JSON.stringify({ topic, event })}\n\n`);
}

function positive(query, name) {
  if (/^[1-9]\d*$/.test(query[name])) return Number(query[name]);
  throw new Problem(400, `${name} must be a whole number from 1.`);
}

function parse(body) {
  try {
    if (body.trimStart().startsWith('{')) return JSON.parse(body);
  } catch {
    // Refused below, like any other body that is no object.
  }
  throw new Problem(400, 'The body must be a JSON object.');
}

function replyFor(error) {
  if (error instanceof Problem) return error.reply;
  console.error(error);
  return new Problem(500, 'The server has failed.').reply;
}
