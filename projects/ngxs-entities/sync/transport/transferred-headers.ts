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

  constructor(private readonly names: readonly string[]) {}

  /** The headers of a reply, with those that it had when the server fetched it. */
  complete(request: HttpRequest<unknown>, headers: HttpHeaders): HttpHeaders {
    if (request.transferCache === false) return headers;
    const { state, key, names } = this;
    // The server may know the API by another origin.
    const path = request.urlWithParams.replace(/^\w+:\/\/[^/]+/, '');
    const { [path]: known = {}, ...others } = state?.get(key, {}) ?? {};
    const present = names.filter((name) => headerIn(headers, name));
    if (this.onServer && present.length)
      state?.set(key, {
        ...others,
        [path]: Object.fromEntries(present.map((name) => [name, `${headerIn(headers, name)}`])),
      });
    if (this.onServer || !Object.keys(known).length) return headers;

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
