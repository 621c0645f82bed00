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
import { urlFor } from './url-template';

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
    const { operation, body = null, query, url = options.url } = call;
    const link = pages.linkOf(call);
    const params = link ? undefined : paramsOf({ ...query, ...pages.queryOf(call) });
    return new HttpRequest(METHODS[operation], link ?? urlFor(url, call, state), body, { params });
  };

  const adapted = (
    request: HttpRequest<unknown>,
    { operation, entity, id }: Call,
  ): HttpRequest<unknown> => {
    if (!options.request) return request;
    const own = options.request(request, { operation, entity: entity as Partial<T> | undefined });
    if (own instanceof HttpRequest) return own;
    throw failure('INVALID_ARGUMENT', 'The "request" option must return an HttpRequest', state, id);
  };

  const send = (request: HttpRequest<unknown>, { operation, id }: Call): Observable<Answer> =>
    http.request(request).pipe(
      filter((event) => event instanceof HttpResponse),
      take(1),
      catchError((error: unknown) => {
        // Angular reports a body that it cannot parse as an error with the status of a success.
        const status = statusOf(error) ?? 0;
        if (status < 200 || status >= 300) throw error;
        if (operation.startsWith('fetch')) throw invalidReply('is not JSON', state, id, error);
        return of({
          body: null,
          headers: (error as HttpErrorResponse).headers ?? new HttpHeaders(),
        });
      }),
    );

  const unwrap = ({ body, headers }: Answer, { operation, id }: Call): unknown => {
    if (operation === 'destroy') return undefined;
    try {
      return options.read ? options.read(body, { operation, headers }) : body;
    } catch (cause) {
      // `read` need not expect an empty body, and the server has made the write whatever it says.
      if (
        body == null ||
        operation === 'save' ||
        (operation === 'create' && headers.has('Location'))
      )
        return undefined;
      throw invalidReply(`made "read" throw: ${messageOf(cause)}`, state, id, cause);
    }
  };

  return (call) => {
    const plain = requestFor(call);
    const isList = call.operation === 'fetchAll' || call.operation === 'fetchPage';
    return defer(() => {
      const request = adapted(plain, call);
      return send(request, call).pipe(
        map(({ body, headers: own }) => {
          const headers = isList ? transferred.complete(request.urlWithParams, own) : own;
          const value = unwrap({ body, headers }, call);
          if (isList)
            return pages.pageIn(value, { body, headers, url: request.urlWithParams }, call);
          const location = call.operation === 'create' && headers.get('Location');
          return location ? new Created(location, value) : value;
        }),
      );
    });
  };
}
