import { untracked } from '@angular/core';
import { compareStamps, HORIZON, LogEdit, Model, Stamp } from 'ngxs-entities/internals';
import { defer, Observable, Subscription } from 'rxjs';
import { RetryPolicy } from './options';
import { SERVER, SyncContext } from './sync-context';
import { requestError, SyncError } from './sync-error';
import { Call } from './transport/backend';
import { Outcome } from './transport/outcome';
import { retryRead } from './transport/retry';

/** Applies a reply that has been checked. The stamp is that of the attempt that fetched it. */
export type ApplyReply<T> = (edit: LogEdit<T>, stamp: Stamp) => void;

export interface ReadRequest<T> {
  readonly call: Call;
  readonly reply$: Observable<ApplyReply<T>>;
  /** Takes its failure. Such a read shows neither in the state's `error` nor in its `loading`. */
  readonly failed?: (error: SyncError, edit: LogEdit<T>, stamp: Stamp) => void;
}

export interface Read<T> extends ReadRequest<T> {
  readonly outcome: Outcome;
  subscription?: Subscription;
  attempt?: { stamp: Stamp; readonly startedAt: number; readonly heard: number };
  isRepeat?: boolean;
}

/** Runs the reads of one state, and puts their rows underneath the pending writes. */
export class Reads<T> {
  /** Counts the changes that the server and other tabs have made to the base. */
  heard = 0;
  private readonly underWay = new Set<Read<T>>();
  private loading = 0;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly retry: RetryPolicy,
  ) {}

  get isLoading(): boolean {
    return this.loading > 0;
  }

  get isBusy(): boolean {
    return this.underWay.size > 0;
  }

  /** Whether an attempt is under way that began after this. */
  hasBegunSince(stamp: Stamp): boolean {
    return [...this.underWay].some(({ attempt }) => compareStamps(attempt?.stamp, stamp) > 0);
  }

  /** Notes a read, which `send` starts. The caller sees to `loading`. */
  add(request: ReadRequest<T>): Read<T> {
    const { link, requests } = this.context;
    // A reset from outside must not take this read for one of those that it ends.
    link.model();
    const read = { ...request, outcome: requests.begin() };
    this.underWay.add(read);
    if (!read.failed) this.loading++;
    return read;
  }

  send(read: Read<T>): void {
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
    // An effect that dispatches must not come to depend on what an interceptor or a backend reads.
    read.subscription.add(
      untracked(() =>
        attempt$.pipe(retryRead(this.retry)).subscribe({
          next: (apply) => this.succeed(read, apply),
          error: (cause: unknown) =>
            this.fail(read, requestError(cause, link.setup.state, read.call.id)),
        }),
      ),
    );
  }

  /** Returns the function that aborts the request and cancels its dispatch. */
  end(read: Read<T> | undefined): () => void {
    if (!read || !this.underWay.delete(read)) return () => undefined;
    if (!read.failed) this.loading--;
    this.context.link.log.clock.release(read.attempt?.stamp);
    return () => {
      read.subscription?.unsubscribe();
      read.outcome.cancel();
    };
  }

  /** Ends every read. Returns the function that aborts them. The caller sees to `loading`. */
  cancelAll(): () => void {
    const aborts = Array.from(this.underWay, (read) => this.end(read));
    return () => aborts.forEach((abort) => abort());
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

  private succeed(read: Read<T>, apply: ApplyReply<T>): void {
    // Other tabs have forgotten the rows that they deleted so long ago.
    const isTooOld = Date.now() - (read.attempt?.startedAt ?? NaN) > HORIZON;
    if (isTooOld && !read.isRepeat && this.context.link.state.retention.shared) {
      read.isRepeat = true;
      return this.send(read);
    }
    const work = (edit: LogEdit<T>, stamp: Stamp): Partial<Model<T>> => {
      apply(edit, stamp);
      return { lastUpdated: Date.now() };
    };
    this.settle(read, 'fetched', work, () => read.outcome.succeed());
  }

  private fail(read: Read<T>, error: SyncError): void {
    const work = (edit: LogEdit<T>, stamp: Stamp): Partial<Model<T>> => {
      read.failed?.(error, edit, stamp);
      return read.failed ? {} : { error };
    };
    this.settle(read, 'fetchFailed', work, () => read.outcome.fail(error));
  }

  private settle(
    read: Read<T>,
    verb: string,
    work: (edit: LogEdit<T>, stamp: Stamp) => Partial<Model<T>>,
    finish: () => void,
  ): void {
    const { link } = this.context;
    const { call, attempt } = read;
    let isSettled = false;
    const commit = (): void =>
      link.commit(SERVER, (edit) => {
        // It may have been canceled or sent again while our action waited for its turn.
        if (!attempt || read.attempt !== attempt || !this.underWay.has(read)) return undefined;
        isSettled = true;
        // Not aborted: that would abort a request that has succeeded.
        this.end(read);
        return { ...work(edit, attempt.stamp), ...(!read.failed && { loading: this.isLoading }) };
      });
    link.act(verb, { operation: call.operation, id: call.id }, commit, () => isSettled && finish());
  }
}
