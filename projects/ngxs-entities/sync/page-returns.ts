import { DOCUMENT, inject } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { EMPTY, filter, fromEvent, map, merge, Observable } from 'rxjs';

/** Tells when the page comes into view or back online, until the injector ends. */
export function injectReturns(): Observable<'visible' | 'online'> {
  const document = inject(DOCUMENT, { optional: true });
  const visible = document?.addEventListener
    ? fromEvent(document, 'visibilitychange').pipe(
        filter(() => document.visibilityState === 'visible'),
        map(() => 'visible' as const),
      )
    : EMPTY;
  const online = document?.defaultView?.addEventListener
    ? fromEvent(document.defaultView, 'online').pipe(map(() => 'online' as const))
    : EMPTY;
  return merge(visible, online).pipe(takeUntilDestroyed());
}
