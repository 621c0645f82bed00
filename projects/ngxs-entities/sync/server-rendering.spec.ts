/** @jest-environment node */
import { provideHttpClient, withFetch } from '@angular/common/http';
import { Component, inject, provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { provideStore, select, Store } from '@ngxs/store';
import { Create, FetchAll, FetchOne, withEntitySync } from '.';
import { defineState, items } from '../testing/store';
import { heldServer } from './testing/servers';

const S = defineState();

function render(options: any, load: (store: Store) => unknown) {
  @Component({ selector: 'app-root', template: '[{{ ids() }}]' })
  class Page {
    ids = select(S.keys);
    constructor() {
      load(inject(Store));
    }
  }
  const providers = [
    provideZonelessChangeDetection(),
    provideServerRendering(),
    provideHttpClient(withFetch()),
    provideStore([S], withEntitySync(S, options)),
  ];
  return renderApplication((context) => bootstrapApplication(Page, { providers }, context), {
    document: '<app-root></app-root>',
  });
}

const later = <V>(value: V) => new Promise<V>((resolve) => setTimeout(resolve, 50, value));

describe('server rendering', () => {
  beforeAll(() => jest.spyOn(console, 'log').mockImplementation(() => undefined));

  it('waits for a fetch through its retries', async () => {
    const server = await heldServer();
    const options = { url: `${server.origin}/items`, retry: { delay: 100 } };
    const html = render(options, (store) => store.dispatch(new FetchAll(S)));
    (await server.next()).reply(503);
    void server.next().then((request) => request.reply(200, items('a', 'b')));
    await expect(html.finally(server.close)).resolves.toContain('[a,b]');
  });

  it('takes a 201 that is not JSON for a success under fetch, too', async () => {
    const server = await heldServer();
    const html = render({ url: `${server.origin}/items` }, (store) =>
      store.dispatch(new Create(S, {})),
    );
    (await server.next()).reply(201, 'Created', { Location: '/items/a' });
    await expect(html.finally(server.close)).resolves.toContain('[a]');
  });

  it('waits for a backend and for what is dispatched next, and keeps two requests apart', async () => {
    const page = (name: string) =>
      render(
        {
          backend: {
            fetchOne: (id: string) => later({ id }),
            create: () => later({ id: `${name}2` }),
          },
        },
        (store) =>
          store.dispatch(new FetchOne(S, name)).subscribe(() => store.dispatch(new Create(S, {}))),
      );
    expect(await Promise.all([page('a'), page('b')])).toEqual([
      expect.stringContaining('[a,a2]'),
      expect.stringContaining('[b,b2]'),
    ]);
  });

  it('finishes after a fetch that is canceled and one that fails', async () => {
    const replies = [() => new Promise(() => undefined), () => later('no list')];
    const html = await render({ backend: { fetchAll: () => replies.shift()!() } }, (store) => {
      store.dispatch(new FetchAll(S));
      store.dispatch(new FetchAll(S)).subscribe({ error: () => undefined });
    });
    expect(html).toContain('[]');
  });
});
