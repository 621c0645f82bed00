import { HttpClient } from '@angular/common/http';
import { EnvironmentInjector, inject, PendingTasks, runInInjectionContext } from '@angular/core';
import { EntityId } from 'ngxs-entities';
import { failure } from 'ngxs-entities/internals';
import { Observable, ReplaySubject, throwIfEmpty } from 'rxjs';
import { EntitySyncOptions } from '../options';
import { backendTransport, Call, Transport } from './backend';
import { httpTransport } from './http-transport';

/** How one dispatch ends. Until it does, server rendering waits. */
export interface Outcome {
  readonly result$: Observable<void>;
  succeed(): void;
  fail(error: unknown): void;
  cancel(): void;
}

/** Makes the requests of one state. */
export class Requests<T> {
  private readonly injector = inject(EnvironmentInjector);
  private readonly tasks = inject(PendingTasks);
  private transport?: Transport;

  constructor(
    private readonly options: EntitySyncOptions<T, EntityId>,
    private readonly state: string,
  ) {}

  /** Throws if the call cannot be made. Nothing is sent before a subscription. */
  prepare(call: Call): Observable<unknown> {
    // Made late, since an interceptor or a backend may inject the store that is starting us.
    this.transport ??= runInInjectionContext(this.injector, () => this.createTransport());
    return this.transport(call).pipe(throwIfEmpty(() => new Error('it ended without a reply')));
  }

  begin(): Outcome {
    const result$ = new ReplaySubject<void>();
    const release = this.tasks.add();
    // Released last, so that what the caller dispatches next holds rendering in its turn.
    const cancel = (): void => {
      result$.complete();
      release();
    };
    return {
      result$,
      cancel,
      succeed() {
        result$.next();
        cancel();
      },
      fail(error) {
        result$.error(error);
        release();
      },
    };
  }

  private createTransport(): Transport {
    const { options, state } = this;
    if (options.backend) {
      const { backend } = options;
      return backendTransport(typeof backend === 'function' ? backend() : backend, state);
    }
    const http = inject(HttpClient, { optional: true });
    if (http) return httpTransport(http, options, state);
    throw failure('NOT_REGISTERED', 'withEntitySync needs provideHttpClient()', state);
  }
}
