import { HttpErrorResponse, HttpInterceptorFn } from '@angular/common/http';
import { inject, Injectable, signal } from '@angular/core';
import { switchMap, throwError, timer } from 'rxjs';

/** Long enough to see an edit before it is confirmed or taken back. */
const DELAY_MS = 2000;

/** The switch on the Server page. */
@Injectable({ providedIn: 'root' })
export class Network {
  readonly mode = signal<'normal' | 'slow' | 'failing'>('normal');
}

/** Holds a request back, or fails it, as the switch stood when the request was made. */
export const networkInterceptor: HttpInterceptorFn = (request, next) => {
  switch (inject(Network).mode()) {
    case 'normal':
      return next(request);
    case 'slow':
      return timer(DELAY_MS).pipe(switchMap(() => next(request)));
    case 'failing': {
      const failure = { url: request.url, status: 503, statusText: 'Service Unavailable' };
      return timer(DELAY_MS).pipe(
        switchMap(() => throwError(() => new HttpErrorResponse(failure))),
      );
    }
  }
};
