import { EntityId } from 'ngxs-entities';
import {
  checkId,
  checkInteger,
  failure,
  HORIZON,
  isTemporaryId,
  LogEdit,
  Model,
  Stamp,
} from 'ngxs-entities/internals';
import { catchError, defer, map, Observable, of, Subscription } from 'rxjs';
import { Addressed, Paged, Queried } from './actions';
import { landList, landRows } from './landing/land-read';
import { scopeOf } from './landing/list-scope';
import { RetryPolicy } from './options';
import { PendingCreates } from './pending-creates';
import { entityIn, Identified, listIn, pageIn } from './replies';
import { SERVER, SyncContext } from './sync-context';
import { isGone, requestError, statusOf } from './sync-error';
import { Call, SyncParams } from './transport/backend';
import { Outcome } from './transport/requests';
import { retryRead } from './transport/retry';

/** Applies a reply that has been checked. The stamp is that of the attempt that fetched it. */
type Landing<T> = (edit: LogEdit<T>, stamp: Stamp) => void;

interface Read<T> {
  readonly call: Call;
  readonly reply$: Observable<Landing<T>>;
  readonly outcome: Outcome;
  subscription?: Subscription;
  attempt?: { stamp: Stamp; readonly startedAt: number; readonly heard: number };
  isRepeat?: boolean;
}

/** Runs the fetches of one state, and lands their rows underneath the pending writes. */
export class Reads<T> {
  /** Counts the changes that the server and other tabs have made to the base. */
  heard = 0;
  private readonly underWay = new Set<Read<T>>();
  private readonly rechecks = new Map<string, Read<T>>();
  private list?: Read<T>;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly creates: PendingCreates<T>,
    private readonly retry: RetryPolicy,
  ) {}

  get isLoading(): boolean {
    return this.underWay.size > 0;
  }

  fetchAll({ params, query }: Queried): Observable<void> {
    const { creates } = this;
    const call: Call = { operation: 'fetchAll', params, query };
    return this.start(call, (reply) => {
      const rows = listIn(reply, this.context.link.setup);
      const belongs = scopeOf(call, rows.map(entityOf));
      return (edit, stamp) => {
        landList(edit, rows, stamp, (row) =>
          belongs(row.entity, creates.paramsOf.get(`${row.id}`)),
        );
        creates.showOnly(edit, belongs);
      };
    });
  }

  fetchPage({ index, size, params, query }: Paged): Observable<void> {
    const { link, progress } = this.context;
    const page = {
      index: checkInteger(index, 0, 'The page index', link.setup.state),
      size: checkInteger(size, 1, 'The page size', link.setup.state),
    };
    return this.start({ operation: 'fetchPage', params, query, page }, (reply) => {
      const { entities, total } = pageIn(reply, link.setup);
      return (edit, stamp) => {
        progress.page = {
          ids: [...new Map(entities.map(({ id }) => [`${id}`, id])).values()],
          total,
        };
        landRows(edit, entities, stamp);
      };
    });
  }

  fetchOne({ id: given, params }: Addressed & { id: EntityId }): Observable<void> {
    const { setup, state } = this.context.link;
    const id = state.resolve(checkId(given, setup.state));
    if (isTemporaryId(id))
      throw failure('NO_SUCH_ENTITY', 'The server has not created this entity', setup.state, id);
    return this.start(this.callFor(id, params), (reply) => {
      const row = entityIn(reply, setup, { id });
      return (edit, stamp) => landRows(edit, [row], stamp);
    });
  }

  /** Whether the state has this row, or may be about to. */
  mayHold(id: EntityId): boolean {
    return this.isLoading || !!this.context.link.state.base.row(`${id}`);
  }

  /**
   * Reads a row again, where the order of two changes to it cannot be known. It adds no row, and
   * only takes a 404 for a deletion if one is expected: an API need not have this route at all.
   */
  recheck(id: EntityId, params?: SyncParams, expectsGone = false): void {
    const { link, requests } = this.context;
    const call = this.callFor(id, params);
    if (!requests.canMake(call)) return;
    const refresh = (reply: unknown): Landing<T> => {
      const { entity } = entityIn(reply, link.setup, { id });
      const paths = Object.keys(entity as object).map((key) => [key]);
      return (edit, stamp) =>
        edit.log.base.row(`${id}`)
          ? edit.apply({ type: 'patch', id, entity, paths }, stamp)
          : edit.apply({ type: 'wait', id, data: entity as Partial<T> }, stamp);
    };
    const reply$ = requests.prepare(call).pipe(
      map(refresh),
      catchError((error: unknown) => {
        if (!isGone(error) && statusOf(error) !== 405) throw error;
        return of<Landing<T>>((edit, stamp) => {
          if (!expectsGone || !isGone(error)) return;
          edit.apply({ type: 'delete', id }, stamp);
          edit.removed.push(id);
        });
      }),
    );
    const older = this.rechecks.get(`${id}`);
    const read = { call, reply$, outcome: requests.begin() };
    const abortOlder = older && this.end(older);
    this.rechecks.set(`${id}`, read);
    this.underWay.add(read);
    const begin = (): void => link.commit(SERVER, () => ({ loading: this.isLoading }));
    link.act('recheck', { id }, begin, () => {
      abortOlder?.();
      this.send(read);
    });
  }

  /**
   * Has the reads under way count as begun now, since a local `SetAll` is no answer to them. One that
   * would then outrank what the server has said meanwhile is made again.
   */
  renew(edit: LogEdit<T>): void {
    const { clock } = edit.log;
    for (const read of this.underWay) {
      const { attempt } = read;
      if (!attempt) continue;
      clock.release(attempt.stamp);
      if (attempt.heard === this.heard) attempt.stamp = clock.hold();
      else {
        read.attempt = undefined;
        edit.afterwards.push(() => this.send(read));
      }
    }
  }

  /** Ends every read. Returns the function that aborts them. The caller sees to `loading`. */
  cancelAll(): () => void {
    const aborts = Array.from(this.underWay, (read) => this.end(read));
    return () => aborts.forEach((abort) => abort());
  }

  private callFor(id: EntityId, params: SyncParams | undefined): Call {
    const entity = this.context.link.state.base.row(`${id}`)?.entity;
    return { operation: 'fetchOne', id, params, entity };
  }

  private start(call: Call, check: (reply: unknown) => Landing<T>): Observable<void> {
    const { link, requests } = this.context;
    const reply$ = requests.prepare(call).pipe(map(check));
    // A reset from outside must not take this read for one of those that it ends.
    link.model();
    const read: Read<T> = { call, reply$, outcome: requests.begin() };
    const abortOlder = call.id === undefined && this.list && this.end(this.list);
    if (call.id === undefined) this.list = read;
    this.underWay.add(read);
    link.commit(SERVER, () => ({ error: undefined, loading: true }));
    if (abortOlder) abortOlder();
    this.send(read);
    return read.outcome.result$;
  }

  private send(read: Read<T>): void {
    const { link } = this.context;
    const { clock } = link.log;
    read.subscription?.unsubscribe();
    if (!this.underWay.has(read)) return;
    const attempt$ = defer(() => {
      clock.release(read.attempt?.stamp);
      read.attempt = { stamp: clock.hold(), startedAt: Date.now(), heard: this.heard };
      return read.reply$;
    });
    read.subscription = new Subscription();
    read.subscription.add(
      attempt$.pipe(retryRead(this.retry)).subscribe({
        next: (land) => this.succeed(read, land),
        error: (cause: unknown) => {
          const error = requestError(cause, link.setup.state, read.call.id);
          this.settle(
            read,
            'fetchFailed',
            () => ({ error }),
            () => read.outcome.fail(error),
          );
        },
      }),
    );
  }

  private succeed(read: Read<T>, land: Landing<T>): void {
    const { attempt } = read;
    if (!attempt) return;
    // Other tabs have forgotten the rows that they deleted so long ago.
    const isTooOld =
      Date.now() - attempt.startedAt > HORIZON && this.context.link.state.retention.shared;
    if (isTooOld && !read.isRepeat) {
      read.isRepeat = true;
      return this.send(read);
    }
    const work = (edit: LogEdit<T>): Partial<Model<T>> => {
      land(edit, attempt.stamp);
      return { lastUpdated: Date.now() };
    };
    this.settle(read, 'fetched', work, () => read.outcome.succeed());
  }

  private settle(
    read: Read<T>,
    verb: string,
    work: (edit: LogEdit<T>) => Partial<Model<T>>,
    finish: () => void,
  ): void {
    const { link } = this.context;
    const { call, attempt } = read;
    let isSettled = false;
    const commit = (): void =>
      link.commit(SERVER, (edit) => {
        // It may have been canceled or sent again while our action waited for its turn.
        isSettled = this.underWay.has(read) && read.attempt === attempt;
        if (!isSettled) return undefined;
        // Not aborted: that would abort a request that has succeeded.
        this.end(read);
        return { ...work(edit), loading: this.isLoading };
      });
    link.act(verb, { operation: call.operation, id: call.id }, commit, () => isSettled && finish());
  }

  /** Returns the function that aborts the request and cancels its dispatch. */
  private end(read: Read<T>): () => void {
    this.underWay.delete(read);
    if (this.list === read) this.list = undefined;
    if (this.rechecks.get(`${read.call.id}`) === read) this.rechecks.delete(`${read.call.id}`);
    this.context.link.log.clock.release(read.attempt?.stamp);
    return () => {
      read.subscription?.unsubscribe();
      read.outcome.cancel();
    };
  }
}

function entityOf<T>({ entity }: Identified<T>): T {
  return entity;
}
