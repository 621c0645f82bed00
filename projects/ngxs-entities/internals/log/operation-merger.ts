import { appliesWhole, RowOperation, Stamping, versionOf } from './operation';
import { RowVersion } from './rows/row-version';
import { compareStamps, earliest, later, Stamp } from './rows/stamp';
import type { StateLog } from './state-log';

export interface Merged<T> {
  /** What the operation says of its row. */
  readonly incoming: RowVersion<T>;
  /** That, merged with what the log knows. */
  readonly version: RowVersion<T>;
  /** Whether it is the draft of a pending create, and no row of the base. */
  readonly isDraft: boolean;
  /** Whether the operation takes effect just as it was given. */
  readonly isAsGiven: boolean;
}

/** Works out what the operations of one commit make of their rows. It changes nothing in the log. */
export class OperationMerger<T> {
  /** The stamps of the last put, for the next to share. */
  private lastPut?: { stamping: Stamping; version: RowVersion<T> };

  constructor(private readonly log: StateLog<T>) {}

  /** It gives nothing for an operation that needs a row which is not there. */
  merge(operation: RowOperation<T>, stamp: Stamp, local: boolean): Merged<T> | undefined {
    const { log } = this;
    const key = `${operation.id}`;
    const draft = local ? log.draftOf(key) : undefined;
    let known = draft ?? log.base.versions.get(key);
    let held = draft ? log.rowOf(key) : log.base.row(key);
    if (held && log.version) known = held = log.version.stamped(held);

    const absentSince = held ? undefined : later(known?.stamps.deleted, log.base.floor);
    // The values that a write confirms are as old as its request.
    const sent = earliest(stamp) as Stamp;
    const stamping: Stamping = {
      stamp,
      values:
        log.version && 'entity' in operation
          ? log.version.stampOf(operation, held, sent, local)
          : sent,
      deleted: compareStamps(absentSince, sent) < 0 ? absentSince : undefined,
    };
    const incoming = versionOf(operation, held, stamping, () => log.endPositions(1, false)[0]);
    if (!incoming) return undefined;
    if (held && 'paths' in operation && appliesWhole(operation, held, stamping.values))
      known = { ...held, entity: operation.entity };
    const version = log.base.merged(known, this.sharing(operation, stamping, incoming));

    const isAsGiven =
      version.entity === incoming.entity &&
      version.position === (('position' in operation && operation.position) || incoming.position) &&
      (!version.entity || log.base.isLive(version));
    return { incoming, version, isDraft: !!draft, isAsGiven };
  }

  /** Has the rows of one read or `SetAll` share their stamps, in memory and in storage. */
  private sharing(
    operation: RowOperation<T>,
    stamping: Stamping,
    version: RowVersion<T>,
  ): RowVersion<T> {
    if (operation.type !== 'put' || operation.write) return version;
    const last = this.lastPut;
    const isAlike =
      last?.stamping.values === stamping.values &&
      last.stamping.deleted === stamping.deleted &&
      last.version.stamps.placed === version.stamps.placed;
    if (isAlike) return { ...version, stamps: last.version.stamps };
    this.lastPut = { stamping, version };
    return version;
  }
}
