import { untracked } from '@angular/core';
import { Commit } from 'ngxs-entities/internals';
import { catchError, defer, Observable, of, Subscription } from 'rxjs';
import { Rechecks } from './rechecks';
import { confirmationOf, createFailed, writeError } from './settlement';
import { Flight, SERVER, SyncContext, Write } from './sync-context';
import { isGone } from './sync-error';
import { Versions } from './versions';
import { WriteQueues } from './write-queues';

/** Shows each write at once, sends those of one entity one after another, and settles them. */
export class Sender<T> {
  /** The entities whose next write waits until their version has been read. */
  private readonly held = new Set<string>();
  private sending = false;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly queues: WriteQueues<T>,
    private readonly rechecks: Rechecks<T>,
    readonly versions: Versions<T>,
  ) {}

  /** The request for a write. Its URL follows the row of the base, which is what the server has. */
  prepare({
    operation,
    id,
    body,
    params,
    entity: known,
  }: Omit<Write<T>, 'outcome'>): Observable<unknown> {
    const { requests, link } = this.context;
    if (operation === 'create') return requests.prepare({ operation, body, params, entity: body });
    const entity = link.state.base.row(`${id}`)?.entity ?? known;
    return requests.prepare({ operation, id, body, params, entity });
  }

  add(commit: Commit, write: Write<T>): void {
    const { link, progress } = this.context;
    const { operation, id, body: changes } = write;
    const edit = commit.edit(link.feed);
    this.queues.add(edit, write);
    progress.failures.supersede({ operation, id, changes });
    edit.issued.push(write);
    edit.afterwards.push(() => this.sendDue());
    commit.setFields(link.feed, { error: undefined });
  }

  /** A loop, so that a backend that answers at once does not nest a call for each queued write. */
  private sendDue(): void {
    if (this.sending) return;
    this.sending = true;
    for (const key of this.queues.due) {
      this.queues.due.delete(key);
      const write = this.queues.first(key);
      if (write && !write.flight && !this.held.has(key)) untracked(() => this.send(write));
    }
    this.sending = false;
  }

  private send(write: Write<T>): void {
    const { link } = this.context;
    const flight: Flight<T> = (write.flight = {
      before: link.state.base.row(`${write.id}`)?.entity,
      body: this.versions.bodyOf(write),
      sent: link.log.clock.hold(),
      subscription: new Subscription(),
      heard: [],
    });
    const reply$ = defer(() => this.prepare({ ...write, body: flight.body })).pipe(
      catchError((error: unknown) => {
        // To roll back would bring back a row that the server does not have.
        if (write.operation === 'destroy' && isGone(error)) return of(undefined);
        throw error;
      }),
    );
    flight.subscription.add(
      reply$.subscribe({
        next: (reply) => this.settle(write, 'confirm', () => this.confirm(write, flight, reply)),
        error: (cause: unknown) => this.settle(write, 'rollBack', () => this.fail(write, cause)),
      }),
    );
  }

  /** `work` returns the function that ends the dispatches, which must not run inside our action. */
  private settle(write: Write<T>, verb: string, work: () => () => void): void {
    const { link } = this.context;
    let finish: (() => void) | undefined;
    const commit = (): void => {
      // A wipe may have come first.
      link.model();
      if (this.queues.first(write.id) === write) finish = work();
      link.log.clock.release(write.flight?.sent);
    };
    link.log.clock.deliverDelayed();
    link.act(verb, { operation: write.operation, id: write.id }, commit, () => {
      finish?.();
      this.sendDue();
    });
  }

  private confirm(write: Write<T>, flight: Flight<T>, reply: unknown): () => void {
    const { context, queues, rechecks } = this;
    const { link } = context;
    const { operation, pending, params } = write;
    let checked: ReturnType<typeof confirmationOf<T>>;
    try {
      checked = confirmationOf(link.state, write, flight, reply, queues.creates.isListed(write));
    } catch (cause) {
      return this.fail(write, cause);
    }

    const { id, confirm } = checked;
    let isDoubtful = false;
    link.commit(SERVER, (edit) => {
      queues.take(edit, write.id, 1);
      if (operation === 'create') queues.followId(edit, write, id);
      if (operation === 'destroy') edit.removed.push(id);
      // After a reset, the state may have loaded the row anew, and without this write.
      if (!pending)
        isDoubtful = operation !== 'create' && rechecks.mayHold(id) && !queues.first(id);
      else isDoubtful = confirm(edit, link.log.clock.next());
      return pending ? { lastUpdated: Date.now() } : {};
    });
    context.lists?.invalidate(false);
    const lacksVersion =
      operation === 'save'
        ? this.versions.confirmed(`${id}`, flight.body)
        : operation === 'create' && this.versions.isMissing(`${id}`);
    if (lacksVersion) this.held.add(`${id}`);

    return () => {
      if (lacksVersion) this.readVersion(write, flight);
      else if (isDoubtful) rechecks.start(id, params, operation === 'destroy');
      write.outcome.succeed();
    };
  }

  /** The reply did not say which version the write made, and the next one would be refused without it. */
  private readVersion({ id, params }: Write<T>, { body }: Flight<T>): void {
    const key = `${id}`;
    this.rechecks.start(id, params).subscribe({
      complete: () => {
        this.versions.confirmed(key, body);
        this.held.delete(key);
        this.queues.due.add(key);
        this.sendDue();
      },
    });
  }

  private fail(write: Write<T>, cause: unknown): () => void {
    const { link, progress, lists } = this.context;
    const { id, operation, pending, params } = write;
    const error = writeError(link.state, write, cause);
    let doomed: Write<T>[] = [];
    link.commit(SERVER, (edit) => {
      doomed = this.queues.take(edit, id, operation === 'create' ? Infinity : 1).slice(1);
      if (operation === 'create') edit.settleTemporaryId(id, null);
      if (!pending) return {};
      progress.failures.errors.set(`${id}`, error);
      progress.failures.add({ operation, id, changes: entered(write, doomed), params, error });
      return { error };
    });
    // The server may have made it all the same, if only its reply was lost or could not be used.
    lists?.invalidate(false);

    return () => {
      if (error.code === 'CONFLICT' && pending) this.rechecks.start(id, params);
      write.outcome.fail(error);
      for (const { outcome } of doomed) outcome.fail(createFailed(error, link.setup.state, id));
    };
  }
}

/** What the user had entered for a row: a refused create takes the saves behind it along. */
function entered<T>({ body }: Write<T>, behind: Write<T>[]): Partial<T> | undefined {
  return behind.reduce((all, write) => ({ ...all, ...write.body }) as Partial<T>, body);
}
