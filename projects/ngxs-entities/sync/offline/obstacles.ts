// Which writes must go before a write. It waits only for older ones, so no ring can form.
import { EntityId } from 'ngxs-entities';
import { asArray, Fields, isId, isTemporaryId, StateLog } from 'ngxs-entities/internals';
import { createFailed } from '../settlement';
import { Write } from '../sync-context';
import { parentFailed, SyncError } from '../sync-error';
import { EndedWrites } from './ended-writes';
import { Entry, Outbox } from './outbox';
import { Awaited } from './records';

/** What the writes of one offline state need to know of another's. */
export interface Neighbour<T = unknown> {
  readonly outbox: Outbox<T>;
  readonly ended: EndedWrites<T>;
}

/** Orders the writes of one state among those of related states. */
export class Obstacles<T> {
  /** @param all Gives every offline state of the store that has started, this one too. */
  constructor(
    private readonly log: StateLog<T>,
    private readonly all: () => Neighbour[],
  ) {}

  /** A write that must be answered first. */
  earlierThan({ write, record }: Entry<T>): Write<unknown> | undefined {
    const all = this.all();
    for (const { id } of record.awaits ?? []) {
      const owner = all.find(({ outbox }) => outbox.log.temporaryIds.has(`${id}`));
      if (owner) return owner.outbox.createOf(id);
    }
    const related = (log: unknown): Outbox<unknown> | undefined =>
      all.find(({ outbox }) => outbox.log === log)?.outbox;
    for (const [field, parent] of this.log.references) {
      const ids = [write.body, write.entity].flatMap((row) => asArray((row as Fields)?.[field]));
      for (const id of ids.filter(isId)) {
        const earlier = related(parent)?.lastBefore(record.stamp, parent.resolve(id));
        if (earlier) return earlier;
      }
    }
    // The server would take along children that an earlier write edits, or moves to another parent.
    if (write.operation !== 'destroy') return undefined;
    return descendantsOf(this.log, all)
      .map((outbox) => outbox.lastBefore(record.stamp))
      .find(Boolean);
  }

  /** Whether a write refers to a temporary id of a state that has yet to load. */
  awaitsState({ record }: Entry<T>): boolean {
    const isKnown = ({ state, id }: Awaited): boolean =>
      this.successorOf(id) !== undefined ||
      this.all().some(({ outbox }) => outbox.isLoaded && outbox.log.setup.state === state);
    return !(record.awaits ?? []).every(isKnown);
  }

  /** Why a write whose turn has come can never be sent, if so. */
  errorFor({ write, record }: Entry<T>): SyncError | undefined {
    const { state } = this.log.setup;
    const { operation, id } = write;
    if (operation !== 'create' && isTemporaryId(id)) return createFailed(undefined, state, id);
    const lacksParent = record.awaits?.some((parent) => this.successorOf(parent.id) == null);
    return lacksParent ? parentFailed(state, operation === 'create' ? undefined : id) : undefined;
  }

  successorOf(id: EntityId): EntityId | null | undefined {
    return this.all()
      .map(({ ended }) => ended.successorOf(id))
      .find((successor) => successor !== undefined);
  }
}

/** The outboxes of the states that refer to one, directly or through others. */
function descendantsOf(log: unknown, all: Neighbour[]): Outbox<unknown>[] {
  const found = new Set<Outbox<unknown>>();
  const parents = new Set([log]);
  for (const parent of parents) {
    for (const { outbox } of all) {
      if (![...outbox.log.references.values()].some((other) => other === parent)) continue;
      found.add(outbox);
      parents.add(outbox.log);
    }
  }
  return [...found];
}
