import { EntityId } from 'ngxs-entities';
import { isTemporaryId, LogEdit, sameId, withId } from 'ngxs-entities/internals';
import { PendingCreates } from './pending-creates';
import { idIn } from './replies';
import { SyncContext, Write } from './sync-context';

/** The unanswered writes of each entity, and what the log shows for them. */
export class WriteQueues<T> {
  /** The entities whose next write waits to be sent. */
  readonly due = new Set<string>();

  constructor(
    private readonly context: SyncContext<T>,
    readonly creates: PendingCreates<T>,
  ) {}

  first(id: EntityId): Write<T> | undefined {
    return this.context.progress.queues.get(`${id}`)?.[0];
  }

  add(edit: LogEdit<T>, write: Write<T>): void {
    const { operation, id, pending } = write;
    this.enqueue(edit, write);
    if (pending?.type === 'create') this.creates.add(write, pending.entity);
    if (operation === 'create' && isTemporaryId(id)) edit.log.temporaryIds.set(`${id}`, new Set());
  }

  /** Takes the first writes of an entity off its queue. */
  take(edit: LogEdit<T>, id: EntityId, count: number): Write<T>[] {
    const { queues } = this.context.progress;
    const writes = queues.get(`${id}`) ?? [];
    const taken = count === 1 ? [writes.shift() as Write<T>] : writes.splice(0, count);
    for (const write of taken) this.hide(edit, write);
    if (writes.length) this.due.add(`${id}`);
    else queues.delete(`${id}`);
    return taken;
  }

  /** Gives the writes that wait behind a create the server's id. */
  followId(edit: LogEdit<T>, create: Write<T>, id: EntityId): void {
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

  /** After a `Reset` the writes are still sent, but show and land nowhere. */
  detach(): void {
    this.creates.clear();
    for (const writes of this.context.progress.queues.values())
      for (const write of writes) write.pending = undefined;
  }

  /** Takes every write off its queue. Returns the function that aborts their requests. */
  drop(edit: LogEdit<T> | undefined, end: (write: Write<T>) => void): () => void {
    const { link, progress } = this.context;
    const writes = [...progress.queues.values()].flat();
    progress.queues.clear();
    for (const write of writes) {
      if (edit) this.hide(edit, write);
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

  private hide(edit: LogEdit<T>, write: Write<T>): void {
    if (write.pending) edit.removePending(write.id, write.pending);
    this.creates.remove(edit, write);
  }
}
