import { DestroyRef, EnvironmentProviders, inject } from '@angular/core';
import { EntityId, EntityStateClass } from 'ngxs-entities';
import {
  allowTemporaryIds,
  EntityLink,
  failure,
  isLocal,
  located,
  provideEntityFeature,
  RecentMap,
  VersionField,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from './actions';
import { checkOptions, EntitySyncOptions, RetryPolicy } from './options';
import { PendingCreates } from './pending-creates';
import { Reads } from './reads';
import { Progress, SERVER, SyncContext, Write } from './sync-context';
import { EntitySyncError } from './sync-error';
import { progressOf } from './sync-selectors';
import { Requests } from './transport/requests';
import { watchRows } from './watch-rows';
import { WriteQueue } from './write-queue';
import { Writes } from './writes';

/**
 * Keeps an entity state in step with a server, with writes that show at once and roll back alone.
 *
 * @example provideStore([TodoState], withEntitySync(TodoState, { url: '/api/todos' }))
 */
export function withEntitySync<T, Id extends EntityId>(
  state: EntityStateClass<T, Id>,
  options: NoInfer<EntitySyncOptions<T, Id>>,
): EnvironmentProviders {
  const retry = checkOptions<T>(options, state?.name);
  return provideEntityFeature<T>(state, (link) => start(link, options, retry));
}

function start<T>(
  link: EntityLink<T>,
  options: EntitySyncOptions<T, EntityId>,
  retry: RetryPolicy,
): void {
  const { setup, state: log } = link;
  if (log.isSynced) {
    const message = 'The state is synced already. Provide withEntitySync once for it';
    throw failure('INVALID_ARGUMENT', message, setup.state);
  }
  const progress: Progress<T> = {
    queues: new Map(),
    failures: new RecentMap(),
    created: new WeakMap(),
    resolve: (id) => log.resolve(id),
  };
  const context = { link, requests: new Requests(options, log), progress };
  const creates = new PendingCreates<T>();
  const reads = new Reads(context, creates, retry);
  const queue = new WriteQueue(context, creates, reads);
  const writes = new Writes(context, queue, options.optimistic ?? true);

  log.watcher = watchRows(progress, creates, reads);
  log.version = options.version === undefined ? undefined : new VersionField(options.version);
  allowTemporaryIds(setup, setup.idKey, () => log.baseTable.at(0)?.id);
  link.onCommit((edit) => {
    if (edit.ended) {
      progress.failures.clear();
      progress.page = undefined;
      queue.detach();
      edit.afterwards.push(reads.cancelAll());
      if (edit.ended === 'wipe')
        edit.afterwards.push(queue.drop(edit, ({ outcome }) => outcome.cancel()));
    } else if (edit.clockJumped || (edit.cleared && isLocal(edit.origin))) reads.renew(edit);
  });
  inject(DestroyRef).onDestroy(() => {
    log.watcher = undefined;
    end(context, reads, queue);
  });

  const publish = progressOf.injectSetter(setup.stateClass);
  const handle = <A>(verb: string, handler: (action: A) => Observable<void>): void =>
    link.handleCancelable<A>(verb, (action) => {
      publish(progress as Progress<unknown>);
      return handler(action);
    });
  handle<FetchAll>('fetchAll', ({ payload }) => reads.fetchAll(payload));
  handle<FetchOne>('fetchOne', ({ payload }) => reads.fetchOne(payload));
  handle<FetchPage>('fetchPage', ({ payload }) => reads.fetchPage(payload));
  handle<Create<T>>('create', (action) => writes.create(action));
  handle<Save<T>>('save', ({ payload }) => writes.save(payload));
  handle<Destroy>('destroy', ({ payload }) => writes.destroy(payload));
}

/** Aborts every request, and takes the pending writes back. */
function end<T>({ link, progress }: SyncContext<T>, reads: Reads<T>, queue: WriteQueue<T>): void {
  const fields = reads.isLoading ? { loading: false } : {};
  const isBusy = reads.isLoading || progress.queues.size > 0;
  reads.cancelAll()();
  if (!isBusy) return;

  const message = 'The injector of withEntitySync was destroyed before the server answered';
  const fail = ({ id, outcome }: Write<T>): void =>
    outcome.fail(located(new EntitySyncError('SYNC_ENDED', message), link.setup.state, id));
  let abort: (() => void) | undefined;
  const rollBack = (): void =>
    link.commit(SERVER, (edit) => {
      abort = queue.drop(edit, fail);
      return fields;
    });
  // A store that is destroyed takes no commit.
  link.act('rollBack', undefined, rollBack, () => (abort ?? queue.drop(undefined, fail))());
}
