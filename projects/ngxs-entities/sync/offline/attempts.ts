import { Subscription } from 'rxjs';
import { Sender } from '../sender';
import { SyncError, statusOf } from '../sync-error';
import { HoldUp, holdUpIn } from './hold-ups';
import { LEASE, Leases } from './leases';
import { Entry } from './outbox';
import { FixedRequest } from './records';
import { Timers } from './timers';

/** How often a repeat is tried again after a 409 that may mean "still in progress", but does not say so. */
const MAX_CONFLICTS = 3;

export interface AttemptListener {
  /** Whether it is still this write's turn. */
  isDue(): boolean;
  /** Why it must not be sent, if so. */
  error(): SyncError | undefined;
  /** Another tab has it, or its turn has passed. */
  declined(): void;
  heldUp(reason: HoldUp, cause: unknown): void;
}

/** Makes single attempts: takes the lease, sends, and settles the write if the answer is final. */
export class Attempts<T> {
  constructor(
    private readonly sender: Sender<T>,
    private readonly leases: Leases<T>,
    private readonly timers: Timers,
  ) {}

  /** The caller closes `attempt` when the write has ended, or when the listener has heard. */
  async make(entry: Entry<T>, attempt: Subscription, listener: AttemptListener): Promise<void> {
    const { sender, leases } = this;
    const { key: idempotencyKey, write } = entry;
    const isOpen = (): boolean => !attempt.closed;
    const isOurs = await leases.claim(entry, () => isOpen() && listener.isDue());
    if (!isOpen()) return;
    if (!isOurs || !listener.isDue()) {
      if (isOurs) leases.release(entry);
      return listener.declined();
    }
    const error = listener.error();
    if (error) return sender.settler.refuse(write, error);

    /** A tab that was frozen may have been replaced, and its answer be long outdated. */
    const settle = async (work: () => void): Promise<void> => {
      const isStillOurs = leases.isHeld(entry) || (await leases.claim(entry, isOpen));
      if (!isOpen()) return;
      if (isStillOurs) return work();
      sender.abort(write);
      listener.declined();
    };
    const failed = (cause: unknown): void => {
      const reason = holdUpIn(cause) ?? (mayBeInProgress(entry, cause) ? 'retrying' : undefined);
      if (!reason) return void settle(() => sender.settler.refuse(write, cause));
      entry.isRepeat = true;
      sender.abort(write);
      leases.release(entry);
      listener.heldUp(reason, cause);
    };

    const { sent, body, params, entity } = entry.request as FixedRequest;
    const { operation } = write;
    const id = operation === 'create' ? undefined : write.id;
    attempt.add(this.timers.every(LEASE / 3, () => void leases.claim(entry, isOpen)));
    sender.request(
      write,
      { operation, id, body, params, entity, idempotencyKey },
      {
        failed,
        replied: (reply, flight) =>
          void settle(() => {
            flight.isDoubtful = entry.isRepeat || !!write.unmigrated;
            sender.settler.confirm(write, flight, reply);
          }),
      },
      entry.isRepeat ? sent : undefined,
    );
  }
}

function mayBeInProgress<T>(entry: Entry<T>, cause: unknown): boolean {
  if (!entry.isRepeat || statusOf(cause) !== 409) return false;
  entry.conflicts = (entry.conflicts ?? 0) + 1;
  return entry.conflicts <= MAX_CONFLICTS;
}
