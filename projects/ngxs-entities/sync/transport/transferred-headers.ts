import { HttpHeaders, HttpRequest } from '@angular/common/http';
import {
  ApplicationRef,
  inject,
  Injector,
  makeStateKey,
  PLATFORM_ID,
  TransferState,
} from '@angular/core';

type ByUrl = Record<string, Record<string, string>>;

/** The server may know the API by another origin. */
function withoutOrigin(url: string): string {
  return url.replace(/^\w+:\/\/[^/]+/, '');
}

/** A header that may well be missing. To ask a reply of the transfer cache for one has Angular warn. */
export function headerIn(headers: HttpHeaders, name: string): string | undefined {
  const isPresent = headers.keys().some((key) => key.toLowerCase() === name.toLowerCase());
  return isPresent ? headers.getAll(name)?.join() : undefined;
}

/**
 * Angular's transfer cache leaves headers out, and a request that asks for some replaces those that
 * the app has asked for. So the few that a list needs travel from the server to the browser here.
 */
export class TransferredHeaders {
  private readonly state = inject(TransferState, { optional: true });
  private readonly injector = inject(Injector);
  private readonly onServer = inject(PLATFORM_ID, { optional: true }) === 'server';
  private readonly key = makeStateKey<ByUrl>('ngxs-entities.headers');
  /** The entries of Angular's cache that a reply has been matched with. */
  private readonly matched = new Set<string>();

  constructor(private readonly names: readonly string[]) {}

  /** Call it before sending. It returns what gives the reply the headers that the server saw. */
  follow(request: HttpRequest<unknown>): (headers: HttpHeaders) => HttpHeaders {
    if (request.transferCache === false) return (headers) => headers;
    if (!this.onServer) return (headers) => this.restore(request, headers);
    const earlier = this.entriesFor(request);
    return (headers) => {
      const entry = this.entriesFor(request).find(
        (key) => !earlier.includes(key) && !this.matched.has(key),
      );
      // A reply that Angular keeps out of the page, such as a private one, keeps its headers out too.
      if (entry === undefined) return headers;
      this.matched.add(entry);
      this.save(request, headers);
      return headers;
    };
  }

  /** The keys of the replies that Angular has stored for this path, with any query. */
  private entriesFor({ url }: HttpRequest<unknown>): string[] {
    const [path] = withoutOrigin(url).split('?');
    const stored: Record<string, object | null> = JSON.parse(this.state?.toJson() ?? '{}');
    const isPath = (value: unknown): boolean =>
      typeof value === 'string' && value.split('?')[0].endsWith(path);
    return Object.keys(stored).filter((key) => Object.values(stored[key] ?? {}).some(isPath));
  }

  private save(request: HttpRequest<unknown>, headers: HttpHeaders): void {
    const present = this.names.filter((name) => headerIn(headers, name));
    if (!present.length) return;
    this.state?.set(this.key, {
      ...this.state.get(this.key, {}),
      [withoutOrigin(request.urlWithParams)]: Object.fromEntries(
        present.map((name) => [name, `${headerIn(headers, name)}`]),
      ),
    });
  }

  private restore(request: HttpRequest<unknown>, headers: HttpHeaders): HttpHeaders {
    const { state, key } = this;
    const known = state?.get(key, {})[withoutOrigin(request.urlWithParams)];
    if (!known) return headers;

    // They serve until the app is stable, after which Angular's cache no longer answers.
    void this.injector
      .get(ApplicationRef)
      .whenStable()
      .then(() => state?.remove(key));
    return Object.entries(known).reduce(
      (all, [name, value]) => (headerIn(all, name) ? all : all.set(name, value)),
      headers,
    );
  }
}
