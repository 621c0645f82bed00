import { HttpClient, HttpParameterCodec, HttpParams, HttpResponse } from '@angular/common/http';
import { catchError, map, of, take } from 'rxjs';
import { HttpOptions } from '../options';
import { invalidReply, messageOf, statusOf } from '../sync-error';
import { Call, Operation, SyncQuery, Transport } from './backend';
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

export function httpTransport(http: HttpClient, options: HttpOptions, state: string): Transport {
  const {
    pageQuery = (index, size) => ({ _page: index + 1, _limit: size }),
    totalHeader = 'X-Total-Count',
  } = options;

  const unwrap = ({ body, headers }: HttpResponse<unknown>, call: Call): unknown => {
    const { operation, id } = call;
    if (operation === 'destroy' || body == null) return undefined;
    let value: unknown = body;
    try {
      if (options.read) value = options.read(body, { operation, headers });
    } catch (cause) {
      throw invalidReply(`made "read" throw: ${messageOf(cause)}`, state, id, cause);
    }
    const total = call.page && headers.get(totalHeader);
    return total && Array.isArray(value) ? { entities: value, total: Number(total) } : value;
  };

  return (call) => {
    const { operation, id, body, query, page } = call;
    return http
      .request(METHODS[operation], urlFor(options.url, call, state), {
        body,
        params: paramsOf({ ...query, ...(page && pageQuery(page.index, page.size)) }),
        observe: 'response',
        // A page that was rendered on the server must find its total when it hydrates.
        ...(page && { transferCache: { includeHeaders: [totalHeader] } }),
      })
      .pipe(
        take(1),
        map((response) => unwrap(response, call)),
        catchError((error: unknown) => {
          // Angular reports a body that it cannot parse as an error with the status of a success.
          const status = statusOf(error) ?? 0;
          if (status < 200 || status >= 300) throw error;
          if (operation === 'destroy') return of(undefined);
          throw invalidReply('is not JSON', state, id, error);
        }),
      );
  };
}
