/**
 * @jest-environment node
 * @jest-environment-options {"globalsCleanup": "off"}
 */
import { HttpResponse, provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { Component, provideZonelessChangeDetection } from '@angular/core';
import {
  bootstrapApplication,
  provideClientHydration,
  withHttpTransferCacheOptions,
} from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { provideStore } from '@ngxs/store';
import { tap } from 'rxjs';
import { injectEntitySync, withEntitySync } from '.';
import { defineState, items } from '../testing/store';
import { answeringServer } from './testing/servers';

const S = defineState();

@Component({
  selector: 'app-root',
  template: `
    @for (id of page.ids(); track id) {
      <i>{{ id }}</i>
    }
    <p>of {{ page.total() }}|{{ feed.ids() }}|{{ feed.hasMore() }}|{{ one.value()?.id }}</p>
  `,
})
class Page {
  sync = injectEntitySync(S);
  page = this.sync.list(() => ({ page: { index: 1, size: 2 } }));
  feed = this.sync.infinite(() => ({ query: { feed: true }, size: 3 }));
  // It can be asked for only when the page has come.
  one = this.sync.one(() => this.page.ids()[0]);
}

it('keeps the headers of a private reply out of the page, beside those of a public one', async () => {
  const server = await answeringServer(({ url: { pathname, searchParams: query }, reply }) => {
    if (pathname === '/items/c') return reply(200, { id: 'c' });
    const name = query.has('feed') ? 'secret' : 'public';
    reply(200, items('c', 'd'), { Link: `</items?after=${name}>; rel="next"` });
  });
  const signIn = (request: any, next: any) =>
    next(
      request.params.has('feed') ? request.clone({ setHeaders: { Authorization: 'a' } }) : request,
    );
  const providers = [
    provideServerRendering(),
    provideZonelessChangeDetection(),
    provideClientHydration(),
    provideHttpClient(withFetch(), withInterceptors([signIn])),
    provideStore([S], withEntitySync(S, { url: `${server.origin}/items` })),
  ];
  try {
    jest.spyOn(console, 'log').mockImplementation();
    Object.assign(globalThis, { ngServerMode: true });
    const html = await renderApplication(
      (context) => bootstrapApplication(Page, { providers }, context),
      { document: '<html><head></head><body><app-root></app-root></body></html>' },
    );
    expect(html).toContain('after=public');
    expect(html).not.toContain('after=secret');
  } finally {
    await server.close();
  }
});

it('renders lists on the server, and hydrates them without a second request', async () => {
  jest.spyOn(console, 'log').mockImplementation();
  const warn = jest.spyOn(console, 'warn');
  const server = await answeringServer(({ url: { pathname, searchParams: query }, reply }) => {
    if (pathname === '/items/c') return reply(200, { id: 'c' }, { ETag: 'e' });
    if (query.has('after')) return reply(200, items('z'));
    const Link = '</items?after=y>; rel="next"';
    if (query.has('feed')) return reply(200, items('x', 'y'), { ETag: 'e', Link });
    reply(200, items('c', 'd'), { ETag: 'e', 'X-Total-Count': '9' });
  });
  let tags: unknown[] = [];
  const noteTag = tap<any>(
    (event) => event instanceof HttpResponse && tags.push(event.headers.get('ETag')),
  );
  const providers = () => [
    provideZonelessChangeDetection(),
    provideClientHydration(withHttpTransferCacheOptions({ includeHeaders: ['ETag'] })),
    provideHttpClient(
      withFetch(),
      withInterceptors([(request, next) => next(request).pipe(noteTag)]),
    ),
    provideStore([S], withEntitySync(S, { url: `${server.origin}/items` })),
  ];

  try {
    Object.assign(globalThis, { ngServerMode: true });
    const html = await renderApplication(
      (context) =>
        bootstrapApplication(Page, { providers: [provideServerRendering(), providers()] }, context),
      { document: '<html><head></head><body><app-root></app-root></body></html>' },
    );
    const { window } = new (jest.requireActual('jsdom').JSDOM)(html, { url: server.origin });
    const { document } = window;
    const shown = () => document.querySelector('app-root').textContent;
    const rendered = document.querySelector('i');
    expect([shown(), server.seen.length]).toEqual(['cdof 9|x,y|true|c', 3]);

    tags = [];
    Object.assign(globalThis, { ngServerMode: false, window, document });
    const app = await bootstrapApplication(Page, { providers: providers() });
    await app.whenStable();
    expect([shown(), server.seen.length, tags]).toEqual(['cdof 9|x,y|true|c', 3, ['e', 'e', 'e']]);
    expect(document.querySelector('i') === rendered).toBe(true);

    app.components[0].instance.feed.loadMore();
    await app.whenStable();
    expect([shown(), server.seen[3].line]).toEqual(['cdof 9|x,y,z|false|c', 'GET /items?after=y']);
    expect(warn).not.toHaveBeenCalled();
    app.destroy();
  } finally {
    await server.close();
  }
});
