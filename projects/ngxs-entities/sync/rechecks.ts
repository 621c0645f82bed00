import { EntityId } from 'ngxs-entities';
import { sameId, Stamp } from 'ngxs-entities/internals';
import { catchError, EMPTY, finalize, map, Observable, of } from 'rxjs';
import { callForRow } from './fetches';
import { ApplyReply, Read, Reads } from './reads';
import { entityIn } from './replies';
import { SERVER, SyncContext } from './sync-context';
import { isGone, statusOf, SyncError } from './sync-error';
import { SyncParams } from './transport/backend';

export interface Recheck {
  readonly id: EntityId;
  readonly params?: SyncParams;
  readonly expectsGone: boolean;
}

/** Hears how a recheck went, unless it was canceled. */
export type RecheckListener = (error?: SyncError) => void;

/** Reads a row again, where what the server holds cannot be known from what it has said. */
export class Rechecks<T> {
  private readonly underWay = new Map<string, Read<T>>();

  constructor(
    private readonly context: SyncContext<T>,
    private readonly reads: Reads<T>,
  ) {}

  /** Whether the state has this row, or may be about to. */
  mayHold(id: EntityId): boolean {
    return this.reads.isBusy || !!this.context.link.state.base.row(`${id}`);
  }

  /** Whether a row that the state lacks may come from a read that began after this. */
  mayArrive(id: EntityId, since: Stamp): boolean {
    return !this.context.link.state.base.row(`${id}`) && this.reads.hasBegunSince(since);
  }

  /** It adds no row. The result completes when the read has ended, in whichever way. */
  start(id: EntityId, params?: SyncParams, expectsGone = false): Observable<unknown> {
    const recheck = { id, params, expectsGone };
    return this.read(recheck, this.context.offline?.rechecks.store(recheck));
  }

  isUnderWay(key: string): boolean {
    return this.underWay.has(key);
  }

  /** With a listener, a failure goes to that and not to the state's `error`. */
  read({ id, params, expectsGone }: Recheck, listener?: RecheckListener): Observable<unknown> {
    const { context, reads, underWay } = this;
    const { link, requests } = context;
    const key = `${id}`;
    const call = callForRow(context, id, params);
    if (!requests.canMake(call)) {
      listener?.();
      return EMPTY;
    }

    const refresh = (reply: unknown): ApplyReply<T> => {
      const { entity } = entityIn(reply, link.setup, { id });
      const paths = Object.keys(entity as object).map((name) => [name]);
      return (edit, stamp) =>
        edit.log.base.row(key)
          ? edit.apply({ type: 'patch', id, entity, paths }, stamp)
          : edit.apply({ type: 'wait', id, data: entity as Partial<T> }, stamp);
    };
    const remove: ApplyReply<T> = (edit, stamp) => {
      edit.apply({ type: 'delete', id }, stamp);
      edit.removed.push(id);
    };
    const reply$ = requests.prepare(call).pipe(
      map(refresh),
      catchError((error: unknown) => {
        if (statusOf(error) === 405) return of(() => undefined);
        if (!isGone(error)) throw error;
        const isDeleted$ = expectsGone ? of(true) : this.hasRoute(id, params);
        return isDeleted$.pipe(map((isDeleted) => (isDeleted ? remove : () => undefined)));
      }),
    );

    const read = reads.add({ call, reply$, failed: listener });
    const abortOlder = reads.end(underWay.get(key));
    underWay.set(key, read);
    const ended$ = read.outcome.result$.pipe(catchError(() => EMPTY));
    ended$
      .pipe(finalize(() => underWay.get(key) === read && underWay.delete(key)))
      .subscribe(() => listener?.());
    const begin = (): void => link.commit(SERVER, () => ({ loading: reads.isLoading }));
    link.act('recheck', { id }, begin, () => {
      abortOlder();
      reads.send(read);
    });
    return ended$;
  }

  /** An API need not have a route for one row, so a 404 says nothing until another row is found there. */
  private hasRoute(id: EntityId, params: SyncParams | undefined): Observable<boolean> {
    const { context } = this;
    const { baseTable, base } = context.link.state;
    if (context.requests.hasBackend) return of(true);
    const other = [0, 1].map((at) => baseTable.at(at)).find((row) => row && !sameId(row.id, id));
    if (!other || !base.row(`${id}`)) return of(false);
    return context.requests.prepare(callForRow(context, other.id, params)).pipe(
      map(() => true),
      catchError((error: unknown) => {
        if (!isGone(error)) throw error;
        return of(false);
      }),
    );
  }
}
