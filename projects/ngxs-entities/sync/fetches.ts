import { EntityId } from 'ngxs-entities';
import { checkId, checkInteger, failure, isTemporaryId } from 'ngxs-entities/internals';
import { map, Observable } from 'rxjs';
import { Addressed, Paged, Queried } from './actions';
import { applyList, applyRows } from './apply/apply-read';
import { scopeOf } from './apply/list-scope';
import { PAGE } from './offline/stored-lists';
import { readWhole } from './pages';
import { PendingCreates } from './pending-creates';
import { ApplyReply, Read, Reads } from './reads';
import { entityIn, Identified, pageIn } from './replies';
import { SERVER, SyncContext } from './sync-context';
import { Call, SyncParams } from './transport/backend';

export function checkPage(
  { index, size }: { index: number; size: number },
  state: string,
): Call['page'] {
  return {
    index: checkInteger(index, 0, 'The page index', state),
    size: checkInteger(size, 1, 'The page size', state),
  };
}

export function idsOf(rows: readonly Identified<unknown>[]): EntityId[] {
  return [...new Map(rows.map(({ id }) => [`${id}`, id])).values()];
}

/** The call for one row. Its URL follows the row of the base, which is what the server has. */
export function callForRow<T>({ link }: SyncContext<T>, id: EntityId, params?: SyncParams): Call {
  return { operation: 'fetchOne', id, params, entity: link.state.base.row(`${id}`)?.entity };
}

/** `FetchAll`, `FetchPage` and `FetchOne`. */
export class Fetches<T> {
  /** The last `FetchAll` or `FetchPage`, which the next one cancels. */
  private list?: Read<T>;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly creates: PendingCreates<T>,
    private readonly reads: Reads<T>,
  ) {}

  fetchAll({ url, params, query }: Queried): Observable<void> {
    const { creates, context } = this;
    const call: Call = { operation: 'fetchAll', url, params, query };
    return this.start(call, readWhole(context, call), ({ rows }) => {
      const belongs = scopeOf(
        call,
        rows.map(({ entity }) => entity),
      );
      return (edit, stamp) => {
        applyList(edit, rows, stamp, ({ id, entity }) =>
          belongs(entity, creates.paramsOf.get(`${id}`)),
        );
        creates.showOnly(edit, belongs);
      };
    });
  }

  fetchPage({ url, params, query, ...page }: Paged): Observable<void> {
    const { link, progress, requests, visibleKeys } = this.context;
    const call: Call = {
      operation: 'fetchPage',
      url,
      params,
      query,
      page: checkPage(page, link.setup.state),
    };
    return this.start(call, requests.prepare(call), (reply) => {
      const { rows, total } = pageIn(reply, link.setup);
      return (edit, stamp) => {
        progress.page = { ids: idsOf(rows), total };
        this.context.offline?.lists.store(PAGE, { ...progress.page, stamp, pageCount: 1 });
        applyRows(edit, rows, stamp, visibleKeys);
      };
    });
  }

  fetchOne({ id: given, params }: Addressed & { id: EntityId }): Observable<void> {
    const { link, requests, visibleKeys } = this.context;
    const { setup, state } = link;
    const id = state.resolve(checkId(given, setup.state));
    if (isTemporaryId(id))
      throw failure('NO_SUCH_ENTITY', 'The server has not created this entity', setup.state, id);
    const call = callForRow(this.context, id, params);
    return this.start(call, requests.prepare(call), (reply) => {
      const row = entityIn(reply, setup, { id });
      return (edit, stamp) => applyRows(edit, [row], stamp, visibleKeys);
    });
  }

  private start<R>(
    call: Call,
    reply$: Observable<R>,
    check: (reply: R) => ApplyReply<T>,
  ): Observable<void> {
    const { reads } = this;
    const isList = call.id === undefined;
    const read = reads.add({ call, reply$: reply$.pipe(map(check)) });
    const abortOlder = reads.end(isList ? this.list : undefined);
    if (isList) this.list = read;
    this.context.link.commit(SERVER, () => ({ error: undefined, loading: true }));
    abortOlder();
    reads.send(read);
    return read.outcome.result$;
  }
}
