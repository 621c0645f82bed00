import { provideHttpClient } from '@angular/common/http';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createServer, IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { AddressInfo } from 'node:net';
import { Store } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import { syncedStore } from './manual-backend';

/** Serves on a free loopback port. */
async function listen(listener: RequestListener) {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () =>
      new Promise((resolve) => {
        server.close(resolve);
        server.closeAllConnections();
      }),
  };
}

export async function jsonServer(data: object) {
  const child = fork(join(__dirname, 'json-server.cjs'), [JSON.stringify(data)]);
  const [port] = await once(child, 'message');
  return {
    origin: `http://127.0.0.1:${port}`,
    close() {
      child.kill();
      return once(child, 'exit');
    },
  };
}

export interface Exchange {
  line: string;
  body: any;
  headers: IncomingMessage['headers'];
  at: number;
  /** Resolves once the reply is sent or the client hangs up. */
  closed: Promise<unknown>;
  reply(status: number, body?: unknown, headers?: Record<string, string>): void;
  drop(): void;
}

const CORS = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': 'GET, POST, PATCH, DELETE',
  'Access-Control-Allow-Headers': 'Content-Type, Authorization',
  'Access-Control-Expose-Headers': 'X-Total-Count, Retry-After, Total',
};

/** A server that holds each request until the test answers, fails or drops it. */
export async function heldServer() {
  const seen: Exchange[] = [];
  let taken = 0;
  let wake = (): void => undefined;
  const hold = async (request: IncomingMessage, response: ServerResponse) => {
    if (request.method === 'OPTIONS') return void response.writeHead(204, CORS).end();
    let text = '';
    for await (const chunk of request) text += chunk;
    seen.push({
      line: `${request.method} ${request.url}`,
      body: text ? JSON.parse(text) : undefined,
      headers: request.headers,
      at: Date.now(),
      closed: new Promise((resolve) => response.on('close', resolve)),
      reply: (status, body, headers) =>
        void response
          .writeHead(status, { ...CORS, Connection: 'close', ...headers })
          .end(typeof body === 'string' ? body : JSON.stringify(body)),
      drop: () => void request.socket.destroy(),
    });
    wake();
  };
  const next = async () => {
    while (taken === seen.length) await new Promise<void>((resolve) => (wake = resolve));
    return seen[taken++];
  };
  return { ...(await listen(hold)), seen, next };
}

/** Resolves with the error of a dispatch, or with nothing. */
export function settled(store: Store, action: object): Promise<any> {
  return lastValueFrom(store.dispatch(action), { defaultValue: undefined }).then(
    () => undefined,
    (error) => error,
  );
}

/** `syncedStore` on Angular's `HttpClient`. */
export function httpStore(held: any[], options: object, definition: object = {}) {
  const synced = syncedStore(held, options, { providers: [provideHttpClient()], ...definition });
  return { ...synced, send: (action: object) => settled(synced.store, action) };
}
