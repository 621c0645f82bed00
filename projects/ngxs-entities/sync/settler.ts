import { StateSetup } from 'ngxs-entities/internals';
import { Rechecks } from './rechecks';
import { mergedOver } from './replies';
import { confirmationOf, createFailed, writeError } from './settlement';
import { Flight, SERVER, SyncContext, Write } from './sync-context';
import { Versions } from './versions';
import { WriteQueues } from './write-queues';

/** Ends the dispatches of settled writes, which must not happen inside our action. */
type Finish = () => void;

/** Confirms or rolls back each write that the server has answered. */
export class Settler<T> {
  /** The entities whose next write waits until their version has been read. */
  private readonly unversioned = new Set<string>();

  constructor(
    private readonly context: SyncContext<T>,
    private readonly queues: WriteQueues<T>,
    private readonly rechecks: Rechecks<T>,
    private readonly versions: Versions<T>,
    private readonly sendDue: () => void,
  ) {}

  awaitsVersion(key: string): boolean {
    return this.unversioned.has(key);
  }

  confirm(write: Write<T>, flight: Flight<T>, reply: unknown): void {
    this.settle(write, 'confirm', () => this.accept(write, flight, reply));
  }

  refuse(write: Write<T>, cause: unknown): void {
    this.settle(write, 'rollBack', () => this.rollBack(write, cause));
  }

  private settle(write: Write<T>, verb: string, work: () => Finish): void {
    const { link } = this.context;
    let finish: Finish | undefined;
    const commit = (): void => {
      // A wipe may have come first.
      link.model();
      if (this.queues.first(write.id) === write) finish = work();
      link.log.clock.release(write.flight?.hold);
    };
    link.log.clock.deliverDelayed();
    link.act(verb, { operation: write.operation, id: write.id }, commit, () => {
      finish?.();
      this.sendDue();
    });
  }

  private accept(write: Write<T>, flight: Flight<T>, reply: unknown): Finish {
    const { context, queues, rechecks } = this;
    const { link } = context;
    const { operation, pending, params } = write;
    let checked: ReturnType<typeof confirmationOf<T>>;
    try {
      checked = confirmationOf(link.state, write, flight, reply, queues.creates.isListed(write));
    } catch (cause) {
      return this.rollBack(write, cause);
    }

    const { id, confirm } = checked;
    let isDoubtful = false;
    link.commit(SERVER, (edit) => {
      queues.remove(edit, write);
      context.offline?.confirmed(write, id);
      if (operation === 'create') queues.followId(edit, write, id);
      if (operation === 'destroy') edit.removed.push(id);
      // After a reset, the state may have loaded the row anew, and without this write.
      if (!pending)
        isDoubtful = operation !== 'create' && rechecks.mayHold(id) && !queues.first(id);
      else
        isDoubtful =
          confirm(edit, link.log.clock.next()) ||
          !!flight.isDoubtful ||
          (operation === 'save' && rechecks.mayArrive(id, flight.sent));
      return pending ? { lastUpdated: Date.now() } : {};
    });
    context.lists?.invalidate(false);
    const lacksVersion =
      operation === 'save'
        ? this.versions.confirmed(`${id}`, flight.body)
        : operation === 'create' && this.versions.isMissing(`${id}`);
    if (lacksVersion) this.unversioned.add(`${id}`);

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
        this.unversioned.delete(key);
        this.queues.due.add(key);
        this.sendDue();
      },
    });
  }

  private rollBack(write: Write<T>, cause: unknown): Finish {
    const { link, progress, lists, offline } = this.context;
    const { id, operation, pending, params } = write;
    const error = writeError(link.state, write, cause);
    const { state } = link.setup;
    const unsent = createFailed(error, state, id);
    let doomed: Write<T>[] = [];
    link.commit(SERVER, (edit) => {
      this.queues.remove(edit, write);
      if (operation === 'create') {
        doomed = this.queues.removeAll(edit, id);
        edit.settleTemporaryId(id, null);
      }
      const changes = entered([write, ...doomed], link.setup);
      const failure = pending && { state, operation, id, changes, params, error };
      offline?.refused(write, error, failure);
      for (const other of doomed) offline?.refused(other, unsent);
      if (failure) progress.failures.add(failure);
      return failure ? { error } : {};
    });
    // The server may have made it all the same, if only its reply was lost or could not be used.
    lists?.invalidate(false);

    return () => {
      if (error.code === 'CONFLICT' && pending) this.rechecks.start(id, params);
      write.outcome.fail(error);
      for (const { outcome } of doomed) outcome.fail(unsent);
    };
  }
}

/** What the user had entered for a row: a refused create takes the saves behind it along. */
function entered<T>(writes: Write<T>[], setup: StateSetup<T>): Partial<T> | undefined {
  const [first, ...rest] = writes.map(({ body, unmigrated }) => (body ?? unmigrated) as Partial<T>);
  return rest.reduce((all, changes = {}) => {
    try {
      return mergedOver(all, changes as T, setup) as Partial<T>;
    } catch {
      // `onUpdate` may need a whole row of today's shape, and a rollback must not fail.
      return { ...all, ...changes };
    }
  }, first);
}
