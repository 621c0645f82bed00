import { HttpClient } from '@angular/common/http';
import { EnvironmentInjector, inject, PendingTasks, runInInjectionContext } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { failure, located, StateLog } from 'ngxs-entities/internals';
import { defer, Observable, switchMap, throwError, throwIfEmpty, timeout } from 'rxjs';
import { EntitySyncOptions } from '../options';
import { EntitySyncError } from '../sync-error';
import { backendTransport, Call, Transport } from './backend';
import { httpTransport } from './http-transport';
import { newOutcome, Outcome } from './outcome';
import { withRealIds } from './real-ids';

/** Makes the requests of one state. */
export class Requests<T> {
  private readonly injector = inject(EnvironmentInjector);
  private readonly tasks = inject(PendingTasks);
  private transport?: Transport;

  constructor(
    private readonly options: EntitySyncOptions<T, EntityId>,
    private readonly log: StateLog<T>,
  ) {}

  /** A backend has a method only for what it can do, where a URL may lead nowhere. */
  get hasBackend(): boolean {
    return !!this.options.backend;
  }

  /** Throws if the call cannot be made. Nothing is sent before a subscription. */
  prepare(call: Call): Observable<unknown> {
    // Made late, since an interceptor or a backend may inject the store that is starting us.
    this.transport ??= runInInjectionContext(this.injector, () => this.createTransport());
    const { transport, log } = this;
    const reply$ = transport(call);
    return defer(() => withRealIds(log, call)).pipe(
      switchMap((real) => this.inTime(real === call ? reply$ : transport(real), call)),
      throwIfEmpty(() => new Error('it ended without a reply')),
    );
  }

  /** Whether the backend has the method, and the URL its parameters. */
  canMake(call: Call): boolean {
    try {
      return !!this.prepare(call);
    } catch {
      return false;
    }
  }

  /** Server rendering waits for this outcome, and then for what its caller dispatches next. */
  begin(): Outcome {
    return newOutcome(this.tasks.add());
  }

  private inTime(reply$: Observable<unknown>, { id }: Call): Observable<unknown> {
    const { timeout: first } = this.options;
    // Like a network error, it has the status 0: the server may or may not have had the request.
    const error = (): Error =>
      located(
        new EntitySyncError('TIMEOUT', `No reply came in ${first} ms`, { status: 0 }),
        this.log.setup.state,
        id,
      );
    return first === undefined
      ? reply$
      : reply$.pipe(timeout({ first, with: () => throwError(error) }));
  }

  private createTransport(): Transport {
    const { options } = this;
    const { state } = this.log.setup;
    if (options.backend) {
      const { backend } = options;
      return backendTransport(typeof backend === 'function' ? backend() : backend, state);
    }
    const http = inject(HttpClient, { optional: true });
    if (http) return httpTransport(http, options, state);
    throw failure('NOT_REGISTERED', 'withEntitySync needs provideHttpClient()', state);
  }
}
