import { provideHttpClient } from '@angular/common/http';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createServer, IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { AddressInfo } from 'node:net';
import { ApplicationRef } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Store } from '@ngxs/store';
import { lastValueFrom } from 'rxjs';
import { EntitySyncFacade, injectEntitySync } from '..';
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

export async function jsonServer(data: object, launcher = 'json-server.cjs') {
  const child = fork(join(__dirname, launcher), [JSON.stringify(data)]);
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
  url: URL;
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
  'Access-Control-Allow-Methods': 'GET, POST, PUT, PATCH, DELETE',
  'Access-Control-Allow-Headers': 'Content-Type, Authorization, If-Match',
  'Access-Control-Expose-Headers': 'X-Total-Count, Retry-After, Total, Link, Location, ETag',
};

/** A server that hands each request to `answer`, and keeps it in `seen`. */
export async function answeringServer(answer: (exchange: Exchange) => void) {
  const seen: Exchange[] = [];
  const receive = async (request: IncomingMessage, response: ServerResponse) => {
    if (request.method === 'OPTIONS') return void response.writeHead(204, CORS).end();
    let text = '';
    for await (const chunk of request) text += chunk;
    const exchange: Exchange = {
      line: `${request.method} ${request.url}`,
      url: new URL(request.url!, `http://${request.headers.host}`),
      body: text ? JSON.parse(text) : undefined,
      headers: request.headers,
      at: Date.now(),
      closed: new Promise((resolve) => response.on('close', resolve)),
      reply: (status, body, headers) =>
        void response
          .writeHead(status, { ...CORS, Connection: 'close', ...headers })
          .end(typeof body === 'string' ? body : JSON.stringify(body)),
      drop: () => void request.socket.destroy(),
    };
    seen.push(exchange);
    answer(exchange);
  };
  return { ...(await listen(receive)), seen };
}

/** A server that holds each request until the test answers, fails or drops it. */
export async function heldServer() {
  let taken = 0;
  let wake = (): void => undefined;
  const server = await answeringServer(() => wake());
  const next = async () => {
    while (taken === server.seen.length) await new Promise<void>((resolve) => (wake = resolve));
    return server.seen[taken++];
  };
  return { ...server, next };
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

/** Gives each test a `heldServer`, and stores that are synced with it. */
export function useHeldServer() {
  let server: Awaited<ReturnType<typeof heldServer>>;
  beforeEach(async () => {
    server = await heldServer();
    // jsdom logs each dropped connection.
    jest.spyOn(console, 'error').mockImplementation(() => undefined);
  });
  afterEach(async () => {
    TestBed.resetTestingModule();
    await server.close();
    jest.restoreAllMocks();
  });

  return (held: any[] = [], { url = '/items', ...options }: any = {}, definition = {}) => {
    const synced = httpStore(
      held,
      { url: server.origin + url, retry: { delay: 1 }, ...options },
      definition,
    );
    const answer = async (status: number, body?: unknown, headers?: any) => {
      const request = await server.next();
      request.reply(status, body, headers);
      return request;
    };
    /** Dispatches an action, and answers its one request. */
    const exchange = async (action: object, status: number, body?: unknown, headers?: any) => {
      const ended = synced.send(action);
      return { ...(await answer(status, body, headers)), error: await ended };
    };
    return { ...synced, server, answer, exchange };
  };
}

/** Makes something of a state's facade, in the TestBed's injection context. */
export function withFacade<V>(S: any, make: (facade: EntitySyncFacade<any, any>) => V): V {
  return TestBed.runInInjectionContext(() => make(injectEntitySync<any, any, never>(S)));
}

/** Resolves when no request is under way or due. */
export function quiet(): Promise<void> {
  TestBed.tick();
  return TestBed.inject(ApplicationRef).whenStable();
}
