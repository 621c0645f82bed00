import { HttpHeaders } from '@angular/common/http';
import {
  ApplicationRef,
  inject,
  Injector,
  makeStateKey,
  PLATFORM_ID,
  TransferState,
} from '@angular/core';

type ByUrl = Record<string, Record<string, string>>;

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
  complete(url: string, headers: HttpHeaders): HttpHeaders {
    const { state, key, names } = this;
    // The server may know the API by another origin.
    const path = url.replace(/^\w+:\/\/[^/]+/, '');
    const { [path]: known = {}, ...others } = state?.get(key, {}) ?? {};
    const present = names.filter((name) => headers.has(name));
    if (this.onServer && present.length)
      state?.set(key, {
        ...others,
        [path]: Object.fromEntries(present.map((name) => [name, `${headers.get(name)}`])),
      });
    if (this.onServer || !Object.keys(known).length) return headers;

    // They serve until the app is stable, after which Angular's cache no longer answers.
    void this.injector
      .get(ApplicationRef)
      .whenStable()
      .then(() => state?.remove(key));
    return Object.entries(known).reduce(
      (all, [name, value]) => (all.has(name) ? all : all.set(name, value)),
      headers,
    );
  }
}
