import { isPlatformServer } from '@angular/common';
import {
  DestroyRef,
  EnvironmentInjector,
  EnvironmentProviders,
  inject,
  PLATFORM_ID,
} from '@angular/core';
import { Store } from '@ngxs/store';
import { EntityId, EntityStateClass } from 'ngxs-entities';
import {
  allowTemporaryIds,
  awaitOutcomesByKey,
  EntityLink,
  failure,
  isLocal,
  located,
  provideEntityFeature,
  VersionField,
} from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from './actions';
import { Failures } from './failures';
import { Fetches } from './fetches';
import { reportStrandedWrites } from './offline/check-setup';
import { Offline } from './offline/offline';
import { checkOptions, EntitySyncOptions, Policies } from './options';
import { PendingCreates } from './pending-creates';
import { Reads } from './reads';
import { Rechecks } from './rechecks';
import { Sender } from './sender';
import { Progress, SERVER, SyncContext, Write } from './sync-context';
import { EntitySyncError } from './sync-error';
import { progressOf } from './sync-selectors';
import { SESSIONS } from './sync-session';
import { Requests } from './transport/requests';
import { Versions } from './versions';
import { watchRows } from './watch-rows';
import { WriteQueues } from './write-queues';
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
  const policies = checkOptions<T>(options, state?.name);
  return provideEntityFeature<T>(state, (link) => start(link, options, policies));
}

function start<T>(
  link: EntityLink<T>,
  options: EntitySyncOptions<T, EntityId>,
  { retry, maxPages }: Policies,
): void {
  const { setup, state: log } = link;
  if (log.isSynced) {
    const message = 'The state is synced already. Provide withEntitySync once for it';
    throw failure('INVALID_ARGUMENT', message, setup.state);
  }
  const context: SyncContext<T> = {
    link,
    maxPages,
    injector: inject(EnvironmentInjector),
    requests: new Requests(options, log),
    progress: {
      queues: new Map(),
      count: 0,
      failures: new Failures(),
      queued: new WeakMap(),
      resolve: (id) => log.resolve(id),
    },
    visibleKeys: () => context.lists?.keys() ?? [],
  };
  const creates = new PendingCreates<T>();
  const reads = new Reads(context, retry);
  const rechecks = new Rechecks(context, reads);
  const queues = new WriteQueues(context, creates);
  const sender = new Sender(context, queues, rechecks, new Versions(log));
  const { optimistic = true, offline, idType } = options;
  const writes = new Writes(context, sender, { optimistic, idType });
  if (offline && !isPlatformServer(inject(PLATFORM_ID)))
    context.offline = new Offline({ context, queues, sender, rechecks, retry, optimistic });
  log.storageListener = context.offline ?? reportStrandedWrites(link);

  log.server = writes;
  log.watcher = watchRows(context, creates, reads, rechecks);
  log.version = options.version === undefined ? undefined : new VersionField(options.version);
  allowTemporaryIds(setup, setup.idKey, () => log.baseTable.at(0)?.id);
  followCommits(context, reads, queues);
  handleActions(context, new Fetches(context, creates, reads), writes);

  const sessions = inject(SESSIONS);
  sessions.set(setup.stateClass, { context, reads, writes });
  // By then the other features of this injector have started, and may be related to older ones.
  queueMicrotask(() => sessions.all().forEach((other) => other.context.offline?.start()));
  inject(DestroyRef).onDestroy(() => {
    log.server = log.watcher = log.storageListener = undefined;
    sessions.set(setup.stateClass, undefined);
    context.offline?.end();
    end(context, reads, queues);
  });
}

function followCommits<T>(context: SyncContext<T>, reads: Reads<T>, queues: WriteQueues<T>): void {
  const { link, progress } = context;
  link.onCommit((edit) => {
    context.offline?.follow(edit);
    if (edit.ended) {
      progress.failures.clear();
      progress.page = undefined;
      queues.detach();
      edit.afterwards.push(reads.cancelAll());
      if (edit.ended === 'wipe')
        edit.afterwards.push(queues.drop(edit, ({ outcome }) => outcome.cancel()));
    } else if (edit.clockJumped || (edit.cleared && isLocal(edit.origin))) reads.renew(edit);
  });
  // The server may have removed or changed rows of ours with one that they refer to.
  link.onAnyCommit(({ writes, cause }) => {
    if (!context.lists || isLocal(cause.origin)) return;
    const parents: unknown[] = [...link.feed.log!.references.values()];
    for (const { edit } of writes.values()) {
      const changes = edit && parents.includes(edit.log) ? [...edit.changes.values()] : [];
      if (changes.some(({ deleted }) => deleted) && cause.origin?.kind !== 'storage')
        context.lists.invalidate(false);
    }
  });
}

function handleActions<T>(context: SyncContext<T>, fetches: Fetches<T>, writes: Writes<T>): void {
  const { link, progress } = context;
  const publish = progressOf.injectSetter(link.setup.stateClass);
  const handle = <A>(verb: string, handler: (action: A) => Observable<void>): void =>
    link.handleCancelable<A>(verb, (action) => {
      publish(progress as Progress<unknown>);
      return handler(action);
    });
  awaitOutcomesByKey(inject(Store), (action) =>
    [Create, Save, Destroy].some((kind) => action instanceof kind),
  );
  handle<FetchAll>('fetchAll', ({ payload }) => fetches.fetchAll(payload));
  handle<FetchOne>('fetchOne', ({ payload }) => fetches.fetchOne(payload));
  handle<FetchPage>('fetchPage', ({ payload }) => fetches.fetchPage(payload));
  handle<Create<T>>('create', (action) => {
    const { entity: body, params } = action.payload;
    return writes.handle(action, { operation: 'create', body, params });
  });
  handle<Save<T>>('save', (action) => {
    const { id, changes: body, params } = action.payload;
    return writes.handle(action, { operation: 'save', id, body, params });
  });
  handle<Destroy>('destroy', (action) =>
    writes.handle(action, { operation: 'destroy', ...action.payload }),
  );
  link.handle('invalidate', () => context.lists?.invalidate(true));
}

/** Aborts every request, and takes the pending writes back. */
function end<T>(
  { link, progress, offline }: SyncContext<T>,
  reads: Reads<T>,
  queues: WriteQueues<T>,
): void {
  const fields = reads.isLoading ? { loading: false } : {};
  const isBusy = reads.isLoading || progress.queues.size > 0;
  reads.cancelAll()();
  if (!isBusy) return;

  const message = `The injector of withEntitySync was destroyed before the server answered${offline ? '. The write stays stored' : ''}`;
  const fail = ({ id, outcome }: Write<T>): void =>
    outcome.fail(located(new EntitySyncError('SYNC_ENDED', message), link.setup.state, id));
  let abort: (() => void) | undefined;
  const rollBack = (): void =>
    link.commit(SERVER, (edit) => {
      abort = queues.drop(edit, fail);
      return fields;
    });
  // A store that is destroyed takes no commit.
  link.act('rollBack', undefined, rollBack, () => (abort ?? queues.drop(undefined, fail))());
}
