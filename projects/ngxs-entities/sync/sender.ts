import { untracked } from '@angular/core';
import { Commit, Stamp } from 'ngxs-entities/internals';
import { catchError, defer, Observable, of, Subscription } from 'rxjs';
import { Rechecks } from './rechecks';
import { Settler } from './settler';
import { Flight, SyncContext, Write } from './sync-context';
import { isGone } from './sync-error';
import { Call } from './transport/backend';
import { Versions } from './versions';
import { WriteQueues } from './write-queues';

export interface ReplyListener<T> {
  replied(reply: unknown, flight: Flight<T>): void;
  failed(cause: unknown): void;
}

/** Shows each write at once, and sends those of one entity one after another. */
export class Sender<T> {
  readonly settler: Settler<T>;
  private sending = false;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly queues: WriteQueues<T>,
    rechecks: Rechecks<T>,
    readonly versions: Versions<T>,
  ) {
    this.settler = new Settler(context, queues, rechecks, versions, () => this.sendDue());
  }

  /** The call for a write. Its URL follows the row of the base, which is what the server has. */
  callFor({ operation, id, body, params, entity: known }: Omit<Write<T>, 'outcome'>): Call {
    if (operation === 'create') return { operation, body, params, entity: body };
    const entity = this.context.link.state.base.row(`${id}`)?.entity ?? known;
    return { operation, id, body, params, entity };
  }

  add(commit: Commit, write: Write<T>): void {
    const { link, progress, offline } = this.context;
    const { operation, id, body: changes } = write;
    const edit = commit.edit(link.feed);
    offline?.store(write);
    this.queues.add(edit, write);
    progress.failures.supersede({ operation, id, changes });
    edit.issued.push(write);
    edit.afterwards.push(() => this.sendDue());
    commit.setFields(link.feed, { error: undefined });
  }

  /** A loop, so that a backend that answers at once does not nest a call for each queued write. */
  sendDue(): void {
    if (this.sending) return;
    this.sending = true;
    for (const key of this.queues.due) {
      this.queues.due.delete(key);
      const write = this.queues.first(key);
      if (write && !write.flight && !this.settler.awaitsVersion(key))
        untracked(() => this.send(write));
    }
    this.context.offline?.sendMore();
    this.sending = false;
  }

  /** @param firstSent When an earlier attempt left, if there was one. */
  request(write: Write<T>, call: Call, listener: ReplyListener<T>, firstSent?: Stamp): void {
    const { link, requests } = this.context;
    const before = link.state.base.row(`${write.id}`)?.entity;
    const hold = link.log.clock.hold();
    const flight: Flight<T> = (write.flight = {
      before,
      body: call.body,
      hold,
      sent: firstSent ?? hold,
      subscription: new Subscription(),
      heard: [],
    });
    const reply$: Observable<unknown> = defer(() => requests.prepare(call)).pipe(
      catchError((error: unknown) => {
        // To roll back would bring back a row that the server does not have.
        if (write.operation === 'destroy' && isGone(error)) return of(undefined);
        throw error;
      }),
    );
    flight.subscription.add(
      reply$.subscribe({
        next: (reply) => listener.replied(reply, flight),
        error: (cause: unknown) => listener.failed(cause),
      }),
    );
  }

  /** Ends a write's request, and leaves the write in its queue. */
  abort(write: Write<T>): void {
    const { flight } = write;
    write.flight = undefined;
    this.context.link.log.clock.release(flight?.hold);
    flight?.subscription.unsubscribe();
  }

  private send(write: Write<T>): void {
    const { offline } = this.context;
    if (offline) return offline.send(write);
    this.request(write, this.callFor({ ...write, body: this.versions.bodyOf(write) }), {
      replied: (reply, flight) => this.settler.confirm(write, flight, reply),
      failed: (cause) => this.settler.refuse(write, cause),
    });
  }
}
