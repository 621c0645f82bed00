import { EntityId, EntityStateError } from 'ngxs-entities';
import { isTemporaryId, located, LogEdit, sameId, withId } from 'ngxs-entities/internals';
import { catchError, defer, Observable, of, Subscription } from 'rxjs';
import { confirmCreate, createdRow } from './landing/confirm-create';
import { Confirmation, confirmSave, writeStamp } from './landing/confirm-save';
import { PendingCreates } from './pending-creates';
import { Reads } from './reads';
import { idIn } from './replies';
import { Flight, SERVER, SyncContext, Write } from './sync-context';
import { EntitySyncError, isGone, requestError } from './sync-error';

type Request<T> = Omit<Write<T>, 'outcome'>;

/** Shows each write at once, sends those of one entity one after another, and settles them. */
export class WriteQueue<T> {
  /** The entities whose next write waits to be sent. */
  private readonly due = new Set<string>();
  private sending = false;

  constructor(
    private readonly context: SyncContext<T>,
    private readonly creates: PendingCreates<T>,
    private readonly reads: Reads<T>,
  ) {}

  /** The request for a write. Its URL follows the row of the base, which is what the server has. */
  prepare({ operation, id, body, params, entity: known }: Request<T>): Observable<unknown> {
    const { requests, link } = this.context;
    if (operation === 'create') return requests.prepare({ operation, body, params, entity: body });
    const entity = link.state.base.row(`${id}`)?.entity ?? known;
    return requests.prepare({ operation, id, body, params, entity });
  }

  add(write: Write<T>): void {
    const { link, progress } = this.context;
    link.commit(SERVER, (edit) => {
      this.enqueue(edit, write);
      if (write.pending?.type === 'create') this.creates.add(write, write.pending.entity);
      if (write.operation === 'create' && isTemporaryId(write.id))
        edit.log.temporaryIds.set(`${write.id}`, new Set());
      progress.failures.delete(`${write.id}`);
      return { error: undefined };
    });
    this.sendDue();
  }

  /** After a `Reset` the writes are still sent, but show and land nowhere. */
  detach(): void {
    this.creates.clear();
    for (const writes of this.context.progress.queues.values())
      for (const write of writes) write.pending = undefined;
  }

  /** Takes every write off the queue. Returns the function that aborts their requests. */
  drop(edit: LogEdit<T> | undefined, end: (write: Write<T>) => void): () => void {
    const { link, progress } = this.context;
    const writes = [...progress.queues.values()].flat();
    progress.queues.clear();
    for (const write of writes) {
      if (edit) this.unshow(edit, write);
      edit?.settleTemporaryId(write.id, null);
      link.log.clock.release(write.flight?.sent);
    }
    return () =>
      writes.forEach((write) => {
        write.flight?.subscription.unsubscribe();
        end(write);
      });
  }

  private enqueue(edit: LogEdit<T>, write: Write<T>): void {
    const { queues } = this.context.progress;
    const key = `${write.id}`;
    if (!queues.has(key)) queues.set(key, []);
    queues.get(key)?.push(write);
    this.due.add(key);
    if (write.pending) edit.addPending(write.id, write.pending);
  }

  private unshow(edit: LogEdit<T>, write: Write<T>): void {
    if (write.pending) edit.removePending(write.id, write.pending);
    this.creates.remove(edit, write);
  }

  /** Takes the first writes of an entity off its queue. */
  private take(edit: LogEdit<T>, id: EntityId, count: number): Write<T>[] {
    const { queues } = this.context.progress;
    const writes = queues.get(`${id}`) ?? [];
    const taken = count === 1 ? [writes.shift() as Write<T>] : writes.splice(0, count);
    for (const write of taken) this.unshow(edit, write);
    if (writes.length) this.due.add(`${id}`);
    else queues.delete(`${id}`);
    return taken;
  }

  /** A loop, so that a backend that answers at once does not nest a call for each queued write. */
  private sendDue(): void {
    if (this.sending) return;
    this.sending = true;
    for (const key of this.due) {
      this.due.delete(key);
      const write = this.context.progress.queues.get(key)?.[0];
      if (write && !write.flight) this.send(write);
    }
    this.sending = false;
  }

  private send(write: Write<T>): void {
    const { link } = this.context;
    const flight: Flight<T> = (write.flight = {
      before: link.state.base.row(`${write.id}`)?.entity,
      sent: link.log.clock.hold(),
      subscription: new Subscription(),
      heard: [],
    });
    const reply$ = defer(() => this.prepare(write)).pipe(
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
    const { link, progress } = this.context;
    let finish: (() => void) | undefined;
    link.log.clock.deliverDelayed();
    link.act(
      verb,
      { operation: write.operation, id: write.id },
      () => {
        // A wipe may have come first.
        link.model();
        if (progress.queues.get(`${write.id}`)?.[0] === write) finish = work();
        link.log.clock.release(write.flight?.sent);
      },
      () => {
        finish?.();
        this.sendDue();
      },
    );
  }

  private confirm(write: Write<T>, flight: Flight<T>, reply: unknown): () => void {
    const { link, progress } = this.context;
    const { operation, pending } = write;
    let { id } = write;
    let confirmation: Confirmation<T>;
    try {
      if (operation === 'create') {
        const row = createdRow(link.state, write, reply);
        confirmation = confirmCreate(link.state, write, flight, row, this.creates.isListed(write));
        id = row.id;
      } else if (operation === 'save') confirmation = confirmSave(link.state, write, flight, reply);
      else confirmation = confirmDestroy(id, flight);
    } catch (cause) {
      return this.fail(write, cause);
    }

    // The state may have loaded the row anew since a reset, and without this write.
    let recheck = !pending && operation !== 'create' && this.reads.mayHold(id);
    link.commit(SERVER, (edit) => {
      this.take(edit, write.id, 1);
      if (operation === 'create') this.followId(edit, write, id);
      if (!pending) {
        recheck &&= !progress.queues.has(`${id}`);
        return {};
      }
      recheck = confirmation(edit, link.log.clock.next());
      return { lastUpdated: Date.now() };
    });
    return () => {
      if (recheck) this.reads.recheck(id, write.params, operation === 'destroy');
      write.outcome.succeed();
    };
  }

  /** Gives the writes that wait behind a create the server's id. */
  private followId(edit: LogEdit<T>, create: Write<T>, id: EntityId): void {
    const { setup } = this.context.link;
    const former = create.id;
    create.id = id;
    edit.settleTemporaryId(former, id);
    if (create.params) this.creates.paramsOf.set(`${id}`, create.params);
    if (former === id) return;
    for (const write of this.take(edit, former, Infinity)) {
      write.id = id;
      // Changes that hold the id the row had would undo the server's choice.
      if (write.body && sameId(idIn(write.body, setup), former)) {
        write.body = withId<T>(write.body, setup.idKey, id) as Partial<T>;
        if (write.pending?.type === 'patch')
          write.pending = { ...write.pending, changes: write.body };
      }
      this.enqueue(edit, write);
    }
  }

  private fail(write: Write<T>, cause: unknown): () => void {
    const { link, progress } = this.context;
    const { id, operation, pending } = write;
    const { state } = link.setup;
    const error = requestError(cause, state, isTemporaryId(id) ? undefined : id);
    let doomed: Write<T>[] = [];
    link.commit(SERVER, (edit) => {
      doomed = this.take(edit, id, operation === 'create' ? Infinity : 1).slice(1);
      if (operation === 'create') edit.settleTemporaryId(id, null);
      if (!pending) return {};
      progress.failures.set(`${id}`, error);
      return { error };
    });
    return () => {
      write.outcome.fail(error);
      for (const { outcome } of doomed) outcome.fail(located(createFailed(error), state, id));
    };
  }
}

function confirmDestroy<T>(id: EntityId, flight: Flight<T>): Confirmation<T> {
  return (edit, now) => {
    edit.apply({ type: 'delete', id, write: writeStamp(flight, now) }, now);
    edit.removed.push(id);
    return false;
  };
}

function createFailed(cause: EntityStateError): EntitySyncError {
  const message = 'The write was not sent, because the entity could not be created';
  return new EntitySyncError('CREATE_FAILED', message, cause);
}
