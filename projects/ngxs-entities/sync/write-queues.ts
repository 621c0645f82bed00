import { EntityId } from 'ngxs-entities';
import { compareStamps, isTemporaryId, LogEdit, sameId, withId } from 'ngxs-entities/internals';
import { PendingCreates } from './pending-creates';
import { idIn } from './replies';
import { SyncContext, Write } from './sync-context';

/** Whether a write that another tab made earlier goes before one that is queued already. */
function overtakes<T>(write: Write<T>, queued: Write<T>): boolean {
  const isFixed = !!queued.flight || queued.operation === 'create';
  return !isFixed && compareStamps(write.stamp, queued.stamp) < 0;
}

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
    if (operation !== 'create' || !isTemporaryId(id)) return;
    edit.log.temporaryIds.set(`${id}`, new Set());
    // A refused create is retried under the id that it had.
    edit.log.successors.delete(`${id}`);
  }

  remove(edit: LogEdit<T>, write: Write<T>): void {
    const { progress } = this.context;
    const key = `${write.id}`;
    const queue = progress.queues.get(key) as Write<T>[];
    if (queue[0] === write) queue.shift();
    else queue.splice(queue.indexOf(write), 1);
    progress.count--;
    this.hide(edit, write);
    if (queue.length) this.due.add(key);
    else progress.queues.delete(key);
  }

  /** Takes every write of an entity off its queue. */
  removeAll(edit: LogEdit<T>, id: EntityId): Write<T>[] {
    const writes = [...(this.context.progress.queues.get(`${id}`) ?? [])];
    for (const write of writes) this.remove(edit, write);
    return writes;
  }

  /** Gives a create, which has left its queue, and the writes behind it the server's id. */
  followId(edit: LogEdit<T>, create: Pick<Write<T>, 'id' | 'params'>, id: EntityId): void {
    const { setup } = this.context.link;
    const former = create.id;
    create.id = id;
    edit.settleTemporaryId(former, id);
    if (create.params) this.creates.paramsOf.set(`${id}`, create.params);
    if (former === id) return;
    for (const write of this.removeAll(edit, former)) {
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

  /** After a `Reset` the writes are still sent, but no longer show or change the state. */
  detach(): void {
    this.creates.clear();
    for (const writes of this.context.progress.queues.values())
      for (const write of writes) write.pending = undefined;
  }

  /** The same for one write, after a `Reset` in another tab. */
  detachOne(edit: LogEdit<T>, write: Write<T>): void {
    this.hide(edit, write);
    write.pending = undefined;
  }

  /** Takes every write off its queue. Returns the function that aborts their requests. */
  drop(edit: LogEdit<T> | undefined, end: (write: Write<T>) => void): () => void {
    const { link, progress } = this.context;
    const writes = [...progress.queues.values()].flat();
    progress.queues.clear();
    progress.count = 0;
    for (const write of writes) {
      if (edit) this.hide(edit, write);
      edit?.settleTemporaryId(write.id, null);
      link.log.clock.release(write.flight?.hold);
    }
    return () =>
      writes.forEach((write) => {
        write.flight?.subscription.unsubscribe();
        end(write);
      });
  }

  private enqueue(edit: LogEdit<T>, write: Write<T>): void {
    const { progress } = this.context;
    const key = `${write.id}`;
    const queue = progress.queues.get(key) ?? [];
    let at = queue.length;
    while (at && overtakes(write, queue[at - 1])) at--;
    queue.splice(at, 0, write);
    progress.queues.set(key, queue);
    progress.count++;
    this.due.add(key);
    for (const { id, pending } of queue.slice(at)) {
      if (!pending) continue;
      edit.removePending(id, pending);
      edit.addPending(id, pending);
    }
  }

  private hide(edit: LogEdit<T>, write: Write<T>): void {
    if (write.pending) edit.removePending(write.id, write.pending);
    this.creates.remove(edit, write);
  }
}
