import {
  HttpClient,
  HttpErrorResponse,
  HttpHeaders,
  HttpParameterCodec,
  HttpParams,
  HttpRequest,
  HttpResponse,
} from '@angular/common/http';
import { failure } from 'ngxs-entities/internals';
import { catchError, defer, filter, map, Observable, of, take } from 'rxjs';
import { HttpOptions } from '../options';
import { invalidReply, messageOf, statusOf } from '../sync-error';
import { Call, Created, Operation, SyncQuery, Transport } from './backend';
import { HttpPages } from './http-pages';
import { TransferredHeaders } from './transferred-headers';
import { lastSegment, urlFor } from './url-template';

const METHODS: Record<Operation, string> = {
  fetchAll: 'GET',
  fetchOne: 'GET',
  fetchPage: 'GET',
  create: 'POST',
  save: 'PATCH',
  destroy: 'DELETE',
};

/** Angular's own codec leaves `;` and `=` as they are, and some servers split on them. */
const encoder: HttpParameterCodec = {
  encodeKey: encodeURIComponent,
  encodeValue: encodeURIComponent,
  decodeKey: decodeURIComponent,
  decodeValue: decodeURIComponent,
};

function paramsOf(query: SyncQuery): HttpParams {
  const given = Object.entries(query).filter(([, value]) => value != null);
  return new HttpParams({
    encoder,
    fromObject: Object.fromEntries(given) as Record<string, string>,
  });
}

interface Answer {
  readonly body: unknown;
  readonly headers: HttpHeaders;
  readonly status: number;
}

/**
 * Angular reports a body that it cannot parse as an error with the status of a success. So does an
 * interceptor that finds a refusal in a 200, and that one stands.
 */
function isUnparsed(error: unknown): boolean {
  const { error: reason } = error as HttpErrorResponse;
  return (reason?.error ?? reason)?.name === 'SyntaxError';
}

/** Where a create has put its entity. The `Location` of a 202 is that of a job. */
function locationIn({ headers, status }: Answer, { url }: HttpRequest<unknown>): string | null {
  const location = status === 202 ? null : headers.get('Location');
  return location && lastSegment(location) !== lastSegment(url) ? location : null;
}

/** Makes calls over `HttpClient`. Call it in an injection context. */
export function httpTransport<T>(
  http: HttpClient,
  options: HttpOptions<T>,
  state: string,
): Transport {
  const pages = new HttpPages(options, state);
  const transferred = new TransferredHeaders([pages.totalHeader, 'Link']);

  const requestFor = (call: Call): HttpRequest<unknown> => {
    const { operation, body = null, query, url = options.url, idempotencyKey } = call;
    const link = pages.linkOf(call);
    const params = paramsOf(link?.query ?? { ...query, ...pages.queryOf(call) });
    const path = link?.path ?? urlFor(url, call, state);
    // The header is a structured field, in which a string has quotes.
    const headers = new HttpHeaders(
      idempotencyKey ? { 'Idempotency-Key': `"${idempotencyKey}"` } : undefined,
    );
    return new HttpRequest(METHODS[operation], path, body, { params, headers });
  };

  const adapted = (
    request: HttpRequest<unknown>,
    { operation, entity, id }: Call,
  ): HttpRequest<unknown> => {
    if (!options.request) return request;
    const about = { operation, id, entity: entity as Partial<T> | undefined };
    const own = options.request(request as HttpRequest<Partial<T>>, about);
    if (own instanceof HttpRequest) return own;
    throw failure('INVALID_ARGUMENT', 'The "request" option must return an HttpRequest', state, id);
  };

  const send = (request: HttpRequest<unknown>, { operation, id }: Call): Observable<Answer> =>
    http.request(request).pipe(
      filter((event) => event instanceof HttpResponse),
      take(1),
      catchError((error: unknown) => {
        const status = statusOf(error) ?? 0;
        if (status < 200 || status >= 300) throw error;
        if (operation !== 'destroy' && !isUnparsed(error)) throw error;
        if (operation.startsWith('fetch')) throw invalidReply('is not JSON', state, id, error);
        const { headers = new HttpHeaders() } = error as Partial<HttpErrorResponse>;
        return of({ body: null, headers, status });
      }),
    );

  /** @param isMade Whether the reply has confirmed a write, whatever its body says. */
  const unwrap = ({ body, headers }: Answer, { operation, id }: Call, isMade = false): unknown => {
    if (operation === 'destroy') return undefined;
    try {
      return options.read ? options.read(body, { operation, headers }) : body;
    } catch (cause) {
      // `read` need not expect an empty body, or a mere receipt.
      if (body == null || isMade) return undefined;
      throw invalidReply(`made "read" throw: ${messageOf(cause)}`, state, id, cause);
    }
  };

  return (call) => {
    const plain = requestFor(call);
    const isList = call.operation === 'fetchAll' || call.operation === 'fetchPage';
    return defer(() => {
      const request = adapted(plain, call);
      const completed = isList && transferred.follow(request);
      return send(request, call).pipe(
        map((answer) => {
          if (completed) {
            const full = { ...answer, headers: completed(answer.headers) };
            return pages.pageIn(unwrap(full, call), { ...full, url: plain.urlWithParams }, call);
          }
          const location = call.operation === 'create' && locationIn(answer, request);
          const value = unwrap(answer, call, call.operation === 'save' || !!location);
          return location ? new Created(location, value) : value;
        }),
      );
    });
  };
}
