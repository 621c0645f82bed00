import { DestroyRef, EnvironmentProviders, inject } from '@angular/core';
import { EntityId, EntityStateClass, patchEntityState } from 'ngxs-entities';
import { EntityLink, provideEntityFeature } from 'ngxs-entities/internals';
import { Observable } from 'rxjs';
import { Create, Destroy, FetchAll, FetchOne, FetchPage, Save } from './actions';
import { checkOptions, EntitySyncOptions, RetryPolicy } from './options';
import { Journals } from './pending/journal';
import { Overlay } from './pending/overlay';
import { RecentMap } from './pending/recent-map';
import { TwoTables } from './pending/two-tables';
import { Reads } from './reads';
import { Progress, SERVER } from './sync-context';
import { progressOf } from './sync-selectors';
import { Requests } from './transport/requests';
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
  const tables = new TwoTables<T>(link.setup, options.optimistic ?? true);
  const journals = new Journals();
  const requests = new Requests(options, link.setup.state);
  const progress: Progress<T> = { tables, failures: new RecentMap(), created: new WeakMap() };
  const overlay = new Overlay(tables, journals, () => {
    progress.failures.clear();
    progress.page = undefined;
    reads.cancelAll();
  });
  const context = { link, tables, overlay, journals, requests, progress };
  const reads: Reads<T> = new Reads(context, retry);
  const queue = new WriteQueue(context);
  const writes = new Writes(context, queue);

  // First, so that the pending edits are taken back while the layer is still in place.
  inject(DestroyRef).onDestroy(() => {
    if (reads.cancelAll()) link.write(SERVER, patchEntityState({ loading: false }));
    queue.end();
  });
  link.setPendingLayer(overlay);
  // `store.reset` and plugins pass no handler, so the edits go back on top after the event.
  link.changes$.subscribe(() => link.write(SERVER, (visible) => overlay.onTop(visible)));

  const publish = progressOf.injectSetter(link.setup.stateClass);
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
